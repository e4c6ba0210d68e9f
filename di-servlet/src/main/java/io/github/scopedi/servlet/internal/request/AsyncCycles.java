package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Listens to the async cycles of one request. This class retains the request (see {@link RequestLifecycle#retain})
 * until the newest of its listeners is told that the last cycle is complete. The monitor is never held during a call to
 * the server or the container.
 */
final class AsyncCycles {
    private final RequestLifecycle lifecycle;

    /** The listener that was added last. While this field is not null, this object retains the request. */
    private @Nullable Listener newest;

    private @Nullable AsyncContext lastSeen;
    private boolean startedInDispatch;

    AsyncCycles(RequestLifecycle lifecycle) {
        this.lifecycle = lifecycle;
    }

    /** Starts to listen to a cycle that has just begun. */
    void watch(AsyncContext context) {
        Listener listener = new Listener(context);
        Listener previous;
        synchronized (this) {
            previous = newest;
            if (previous == null && !lifecycle.retain()) {
                return;
            }
            newest = listener;
            lastSeen = context;
            startedInDispatch = lifecycle.runningDispatches() > 0;
        }
        try {
            context.addListener(listener);
        } catch (IllegalStateException e) {
            // The cycle accepts no more listeners, so this listener would never release the request.
            replace(listener::equals, previous);
        }
    }

    /**
     * Adds another listener when a dispatch returns. The new listener runs after the application's listeners, which may
     * still need the container.
     *
     * @return whether a cycle is running
     */
    boolean watchAgain() {
        Listener current;
        boolean started;
        synchronized (this) {
            current = newest;
            started = startedInDispatch;
        }
        if (current != null && started) {
            watch(current.context);
        }
        synchronized (this) {
            startedInDispatch = false;
        }
        return current != null;
    }

    synchronized boolean isRunning() {
        return newest != null;
    }

    synchronized boolean hasSeen(AsyncContext context) {
        return lastSeen == context;
    }

    /** Releases the request, because the server will call no listener any more. */
    void giveUp() {
        replace(any -> true, null);
    }

    private void replace(Predicate<Listener> ifNewestIs, @Nullable Listener next) {
        synchronized (this) {
            if (newest == null || !ifNewestIs.test(newest)) {
                return;
            }
            newest = next;
        }
        if (next == null) {
            lifecycle.release();
        }
    }

    private synchronized boolean isNewest(Listener listener) {
        return newest == listener;
    }

    private final class Listener implements AsyncListener {
        final AsyncContext context;

        Listener(AsyncContext context) {
            this.context = context;
        }

        @Override
        public void onStartAsync(AsyncEvent event) {
            // A new cycle drops the listeners of the previous cycle.
            if (isNewest(this)) {
                watch(event.getAsyncContext());
            }
        }

        @Override
        public void onTimeout(AsyncEvent event) {
            lifecycle.asyncTimedOut();
        }

        @Override
        public void onError(AsyncEvent event) {
            lifecycle.asyncFailed(Objects.requireNonNullElseGet(event.getThrowable(), Problems::asyncFailed));
        }

        @Override
        public void onComplete(AsyncEvent event) {
            try {
                lifecycle.asyncCompleted();
            } finally {
                // During a dispatch, the cycle's newest listener may have been added too late to get this event.
                replace(
                        last -> last == this || (lifecycle.runningDispatches() > 0 && last.context.equals(context)),
                        null);
            }
        }
    }
}
