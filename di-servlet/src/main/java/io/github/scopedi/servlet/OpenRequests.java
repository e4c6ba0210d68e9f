package io.github.scopedi.servlet;

import io.github.scopedi.Container;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one web application whose containers are open. It finds a request's life again on a later dispatch,
 * and knows what is left when the application stops. The set is striped by thread, so requests do not contend.
 */
final class OpenRequests {
    private static final int STRIPES = 64;
    private static final long DRAIN_POLL_MILLIS = 10;
    private static final Duration DROPPED_PERIOD = Duration.ofSeconds(1);

    private final Container application;
    private final Engine engine;
    private final Closer closer;
    private final @Nullable Sweeper dropped;
    private final boolean suppliesRequest;
    private final boolean suppliesResponse;
    private final Stripe[] stripes = new Stripe[STRIPES];

    /** Unique to this application, since a cross-context dispatch shares the request's attributes with another. */
    private final String attribute = RequestLife.class.getName()
            + '.'
            + Long.toHexString(ThreadLocalRandom.current().nextLong());

    private volatile boolean stopping;

    OpenRequests(Container application, Engine engine, Closer closer, ClassLoader loader) {
        this.dropped = engine.dropsRequests()
                ? new Sweeper("scoped-di-dropped", loader, DROPPED_PERIOD, this::endDropped)
                : null;
        this.application = application;
        this.engine = engine;
        this.closer = closer;
        this.suppliesRequest = ServletModule.awaits(application, ServletModule.REQUEST);
        this.suppliesResponse = ServletModule.awaits(application, ServletModule.RESPONSE);
        Arrays.setAll(stripes, index -> new Stripe());
    }

    Container application() {
        return application;
    }

    Engine engine() {
        return engine;
    }

    Closer closer() {
        return closer;
    }

    /**
     * Returns the request's life, held for one {@linkplain RequestLife#pass pass}.
     *
     * @return null for a new request to an application that is stopping
     */
    @Nullable
    RequestLife enter(HttpServletRequest request, HttpServletResponse response) {
        if (request.getAttribute(attribute) instanceof RequestLife known && known.tryEnter()) {
            return known;
        }
        Stripe stripe = stripes[System.identityHashCode(Thread.currentThread()) & (STRIPES - 1)];
        RequestLife life = new RequestLife(
                this,
                stripe,
                request,
                suppliesRequest ? new InjectedRequest(new Relay<>(request)) : null,
                suppliesResponse ? new InjectedResponse(new Relay<>(response)) : null);
        // In this order, either the request sees that stopping has begun or stopping sees the request.
        stripe.add(life);
        if (stopping) {
            stripe.remove(life);
            return null;
        }
        if (dropped != null) {
            dropped.request();
        }
        request.setAttribute(attribute, life);
        return life;
    }

    /** Refuses new requests, gives the others and their background work time to end, and closes what is left. */
    void drain(Duration limit) {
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
        remaining().forEach(RequestLife::abort);
        closer.stop();
        if (dropped != null) {
            dropped.stop();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Ends the requests that the engine has dropped, and returns whether others are left. */
    private boolean endDropped() {
        remaining().forEach(RequestLife::endIfDropped);
        return !remaining().isEmpty();
    }

    private List<RequestLife> remaining() {
        List<RequestLife> all = new ArrayList<>();
        for (Stripe stripe : stripes) {
            stripe.copyTo(all);
        }
        return all;
    }

    /** The requests that a few of the engine's threads have begun. */
    static final class Stripe {
        private final Set<RequestLife> lives = Collections.newSetFromMap(new IdentityHashMap<>(4));

        synchronized void add(RequestLife life) {
            lives.add(life);
        }

        synchronized void remove(RequestLife life) {
            lives.remove(life);
        }

        synchronized void copyTo(List<RequestLife> target) {
            target.addAll(lives);
        }
    }
}
