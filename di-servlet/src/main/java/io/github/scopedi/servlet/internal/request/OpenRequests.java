package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import io.github.scopedi.servlet.internal.server.ServerAdapter;
import io.github.scopedi.servlet.internal.server.ServerDetection;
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
 * The requests of one web application whose containers are open. A later dispatch finds its request here by a key that
 * the {@link ServerAdapter} provides, because the application may remove or hide attributes. When the application
 * stops, this class closes the containers of the remaining requests.
 */
public final class OpenRequests {
    /** The context attribute that holds this object. It is used for a request that has lost its container attribute. */
    public static final String ATTRIBUTE = OpenRequests.class.getName();

    private static final long DRAIN_POLL_MILLIS = 10;
    private static final Duration DROPPED_PERIOD = Duration.ofSeconds(1);

    public final Container application;

    final ServerAdapter server;
    final ContainerCloser closer;

    /** Null in an application that has no session scope. */
    final @Nullable SessionObserver sessions;

    /** Null if no request can have anything to commit. */
    final ResponseChannel.@Nullable Factory channels;

    final boolean hasParticipants;

    private final Map<Object, RequestLifecycle> lifecycles = new ConcurrentHashMap<>(256);
    private final Sweeper dropped;
    private volatile boolean stopping;

    public OpenRequests(
            Container application,
            ServletContext context,
            ServerAdapter server,
            ContainerCloser closer,
            ClassLoader loader,
            @Nullable SessionObserver sessions) {
        this.sessions = sessions;
        this.application = application;
        this.server = server;
        this.closer = closer;
        this.channels = ServletSupport.hasSuccessActions(application) ? ServerDetection.channelsOf(context) : null;
        this.hasParticipants = ServletSupport.hasParticipants(application);
        this.dropped = new Sweeper("scoped-di-dropped", loader, DROPPED_PERIOD, this::endDropped);
    }

    /**
     * Returns the container of a request that has passed through a {@code DIFilter}, or null. If later filters have
     * wrapped the request, the injected request delegates to those wrappers from now on.
     */
    public static @Nullable Container containerOf(ServletRequest request) {
        // The wrapper is asked first, because the attributes of a recycled request belong to another request.
        RequestLifecycle wrapped = ScopedRequest.lifecycleOf(request);
        if (wrapped != null) {
            return containerOf(wrapped, request);
        }
        Container attribute = request.getAttribute(DI.REQUEST_ATTRIBUTE) instanceof Container found ? found : null;
        RequestLifecycle lifecycle =
                attribute == null || request instanceof ServletRequestWrapper ? findByKey(request) : null;
        Container container = lifecycle == null ? null : containerOf(lifecycle, request);
        return attribute != null ? attribute : container;
    }

    private static Container containerOf(RequestLifecycle lifecycle, ServletRequest request) {
        Container container = lifecycle.container();
        CurrentDispatch current = lifecycle.currentDispatch();
        if (current != null) {
            current.adoptWrappers(request);
        }
        return container;
    }

    private static @Nullable RequestLifecycle findByKey(ServletRequest request) {
        ServletContext context = request.getServletContext();
        RequestLifecycle lifecycle = context != null && context.getAttribute(ATTRIBUTE) instanceof OpenRequests open
                ? open.lifecycles.get(open.server.keyOf(request))
                : null;
        return lifecycle == null || lifecycle.hasEnded() ? null : lifecycle;
    }

    /** Runs the rest of a filter chain while the injected request and response delegate to the given wrappers. */
    public static void runWithWrappers(ServletRequest request, ServletResponse response, FilterChain rest)
            throws IOException, ServletException {
        RequestLifecycle wrapped = ScopedRequest.lifecycleOf(request);
        RequestLifecycle lifecycle = wrapped != null ? wrapped : findByKey(request);
        CurrentDispatch current = lifecycle == null ? null : lifecycle.currentDispatch();
        if (current != null
                && request instanceof HttpServletRequest httpRequest
                && response instanceof HttpServletResponse httpResponse) {
            current.runWithWrappers(httpRequest, httpResponse, rest);
        } else {
            rest.doFilter(request, response);
        }
    }

    /**
     * Returns whether a request is passed on without a {@link ScopedRequest}. An application with external sessions
     * always needs that wrapper, which watches those sessions.
     */
    boolean staysUnwrapped(HttpServletRequest request) {
        return server.needsUnwrappedRequest(request) && (sessions == null || !sessions.hasExternalSessions());
    }

    /**
     * Runs the rest of the chain with the request's container. Returns false for a new request while the application
     * stops.
     */
    public boolean dispatch(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        RequestLifecycle lifecycle = enter(request);
        if (lifecycle != null) {
            Dispatches.run(lifecycle, request, response, chain);
        }
        return lifecycle != null;
    }

    private @Nullable RequestLifecycle enter(HttpServletRequest request) {
        if (ScopedRequest.nearest(request) instanceof ScopedRequest scoped
                && scoped.lifecycle().owner == this
                && scoped.lifecycle().beginDispatch()) {
            return scoped.lifecycle();
        }
        Object key = server.keyOf(request);
        RequestLifecycle lifecycle = new RequestLifecycle(this, key, request);
        // The request is registered before the stopping flag is read. So either this thread sees the flag, or the
        // thread that stops the application sees the request.
        RequestLifecycle known = lifecycles.putIfAbsent(key, lifecycle);
        if (known != null) {
            if (known.beginDispatch()) {
                return known;
            }
            lifecycles.put(key, lifecycle);
        }
        if (stopping) {
            forget(key, lifecycle);
            return null;
        }
        return lifecycle;
    }

    void forget(Object key, RequestLifecycle lifecycle) {
        lifecycles.remove(key, lifecycle);
    }

    /**
     * Starts the thread that looks for requests that the server has dropped. That thread runs while any request is
     * open.
     */
    void lookForDropped() {
        dropped.request();
    }

    /**
     * Makes the thread of {@link #lookForDropped} check soon, if it is running. A server is most likely to drop a
     * request after an async error.
     */
    void hurryForDropped() {
        dropped.hurry();
    }

    /**
     * Refuses new requests, and waits up to the limit for the running requests, their background work and the units of
     * work. Then closes the containers that are still open.
     */
    public void drain(Duration limit) {
        stopping = true;
        long start = System.nanoTime();
        long limitNanos = TimeUnit.NANOSECONDS.convert(limit);
        boolean interrupted = false;
        try {
            while (isBusy() && System.nanoTime() - start < limitNanos) {
                Thread.sleep(DRAIN_POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        closer.forEach(lifecycles.values(), RequestLifecycle::abort);
        closer.stopLingering();
        dropped.stop();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Checks in the order in which work is passed on, so that no work is missed. A request leaves a lingering
     * container, and a callback of that container starts a unit of work.
     */
    private boolean isBusy() {
        return endDropped() || closer.hasLingering() || ServletSupport.hasOpenUnits(application);
    }

    /** Ends the requests that the server has dropped, and returns whether others are left. */
    private boolean endDropped() {
        closer.forEach(
                lifecycles.values().stream()
                        .filter(RequestLifecycle::wasDropped)
                        .toList(),
                RequestLifecycle::endDropped);
        return lifecycles.values().iterator().hasNext(); // the map's count may lag behind
    }
}
