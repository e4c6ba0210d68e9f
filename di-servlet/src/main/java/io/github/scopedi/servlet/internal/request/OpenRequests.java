package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.engine.Engine;
import io.github.scopedi.servlet.internal.engine.Engines;
import io.github.scopedi.servlet.internal.engine.ResponseChannel;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one web application whose containers are open. It finds a request's life again on a later dispatch,
 * by the engine's own key rather than by an attribute, and knows what is left when the application stops.
 */
public final class OpenRequests {
    /** The context attribute under which it is found for a request that has lost its own attribute. */
    public static final String ATTRIBUTE = OpenRequests.class.getName();

    private static final long DRAIN_POLL_MILLIS = 10;
    private static final Duration DROPPED_PERIOD = Duration.ofSeconds(1);

    public final Container application;

    final Engine engine;
    final Closer closer;

    /** Null in an application that has no session scope. */
    final @Nullable SessionObserver sessions;

    /** Null if no request can have anything to commit. */
    final ResponseChannel.@Nullable Factory channels;

    private final Map<Object, RequestLife> lives = new ConcurrentHashMap<>(256);
    private final Sweeper dropped;
    private volatile boolean stopping;

    public OpenRequests(
            Container application,
            ServletContext context,
            Engine engine,
            Closer closer,
            ClassLoader loader,
            @Nullable SessionObserver sessions) {
        this.sessions = sessions;
        this.application = application;
        this.engine = engine;
        this.closer = closer;
        this.channels = ServletSupport.hasSuccessActions(application) ? Engines.channelsOf(context) : null;
        this.dropped = new Sweeper("scoped-di-dropped", loader, DROPPED_PERIOD, this::endDropped);
    }

    /**
     * Returns the container of a request that has passed a filter, or null. If later filters have wrapped the request, the
     * injected request delegates to those wrappers from now on.
     */
    public static @Nullable Container containerOf(ServletRequest request) {
        // The wrapper comes first: the attributes of a recycled request are those of somebody else's.
        if (ScopedRequest.lifeOf(request) instanceof RequestLife wrapped) {
            return containerOf(wrapped, request);
        }
        Container attribute = request.getAttribute(DI.REQUEST_ATTRIBUTE) instanceof Container found ? found : null;
        RequestLife life = attribute == null || request instanceof ServletRequestWrapper ? lifeByKey(request) : null;
        Container container = life == null ? null : containerOf(life, request);
        return attribute != null ? attribute : container;
    }

    private static Container containerOf(RequestLife life, ServletRequest request) {
        Container container = life.container();
        CurrentDispatch latest = life.latest();
        if (latest != null) {
            latest.adoptWrappers(request);
        }
        return container;
    }

    private static @Nullable RequestLife lifeByKey(ServletRequest request) {
        ServletContext context = request.getServletContext();
        RequestLife life = context != null && context.getAttribute(ATTRIBUTE) instanceof OpenRequests open
                ? open.lives.get(open.engine.keyOf(request))
                : null;
        return life == null || life.hasEnded() ? null : life;
    }

    /** Runs the rest of a filter chain while the injected request and response delegate to the given wrappers. */
    public static void runWithWrappers(ServletRequest request, ServletResponse response, FilterChain rest)
            throws IOException, ServletException {
        RequestLife life = ScopedRequest.lifeOf(request) instanceof RequestLife wrapped ? wrapped : lifeByKey(request);
        CurrentDispatch latest = life == null ? null : life.latest();
        if (latest != null
                && request instanceof HttpServletRequest httpRequest
                && response instanceof HttpServletResponse httpResponse) {
            latest.runWithWrappers(httpRequest, httpResponse, rest);
        } else {
            rest.doFilter(request, response);
        }
    }

    /** Returns whether a request goes on without a {@link ScopedRequest}. External sessions are watched through that wrapper. */
    boolean passesBare(HttpServletRequest request) {
        return engine.needsBareRequest(request) && (sessions == null || !sessions.hasExternalSessions());
    }

    /** Runs the rest of the chain with the request's container. Returns false for a new request while it is stopping. */
    public boolean pass(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        RequestLife life = enter(request);
        if (life != null) {
            life.pass(request, response, chain);
        }
        return life != null;
    }

    private @Nullable RequestLife enter(HttpServletRequest request) {
        if (ScopedRequest.nearest(request) instanceof ScopedRequest scoped
                && scoped.life() instanceof RequestLife known
                && known.belongsTo(this)
                && known.take(Holds.PASS)) {
            return known;
        }
        Object key = engine.keyOf(request);
        RequestLife life = new RequestLife(this, key, request);
        // In this order, either the request sees that stopping has begun or stopping sees the request.
        RequestLife known = lives.putIfAbsent(key, life);
        if (known != null) {
            if (known.take(Holds.PASS)) {
                return known;
            }
            lives.put(key, life);
        }
        if (stopping) {
            forget(key, life);
            return null;
        }
        return life;
    }

    void forget(Object key, RequestLife life) {
        lives.remove(key, life);
    }

    /** Has a thread look, from time to time and while any request is open, for those that the engine has dropped. */
    void lookForDropped() {
        dropped.request();
    }

    /** After an async error, that thread should look soon, if it runs at all. */
    void hurryForDropped() {
        dropped.hurry();
    }

    /** Refuses new requests, gives the others and their background work time to end, and closes what is left. */
    public void drain(Duration limit) {
        stopping = true;
        long start = System.nanoTime();
        long limitNanos = TimeUnit.NANOSECONDS.convert(limit);
        boolean interrupted = false;
        try {
            while ((endDropped() || closer.hasLingering()) && System.nanoTime() - start < limitNanos) {
                Thread.sleep(DRAIN_POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        closer.forEach(lives.values(), RequestLife::abort);
        closer.stopLingering();
        dropped.stop();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Ends the requests that the engine has dropped, and returns whether others are left. */
    private boolean endDropped() {
        closer.forEach(lives.values().stream().filter(RequestLife::wasDropped).toList(), RequestLife::endDropped);
        return lives.values().iterator().hasNext(); // the map's count may lag behind
    }
}
