package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows the async cycles of one request, and holds its container until the newest of its listeners hears that the
 * last is complete. The monitor is never held around a call to the engine or the container.
 */
final class AsyncCycles {
    private final Holds holds;
    private final Consumer<Throwable> onFailure;
    private final Runnable onComplete;

    /** While there is one, this has a hold. */
    private @Nullable Watch newest;

    private @Nullable AsyncContext lastSeen;
    private boolean startedInPass;

    AsyncCycles(Holds holds, Consumer<Throwable> onFailure, Runnable onComplete) {
        this.onComplete = onComplete;
        this.holds = holds;
        this.onFailure = onFailure;
    }

    /** Holds the container for a cycle that has just begun. */
    void watch(AsyncContext context) {
        Watch watch = new Watch(context);
        Watch previous;
        synchronized (this) {
            previous = newest;
            if (previous == null && !holds.take(Holds.WORK)) {
                return;
            }
            newest = watch;
            lastSeen = context;
            startedInPass = holds.passes() > 0;
        }
        try {
            context.addListener(watch);
        } catch (IllegalStateException e) {
            // Too late to listen, so this watch would never let go.
            replace(watch::equals, previous);
        }
    }

    /**
     * Listens once more as a dispatch returns, behind the application's listeners, which may need the container.
     *
     * @return whether a cycle is going on
     */
    boolean watchAgain() {
        Watch current;
        boolean started;
        synchronized (this) {
            current = newest;
            started = startedInPass;
        }
        if (current != null && started) {
            watch(current.context);
        }
        synchronized (this) {
            startedInPass = false;
        }
        return current != null;
    }

    synchronized boolean isGoingOn() {
        return newest != null;
    }

    synchronized boolean hasSeen(AsyncContext context) {
        return lastSeen == context;
    }

    /** Lets go, as no listener will be called any more. */
    void giveUp() {
        replace(any -> true, null);
    }

    private void replace(Predicate<Watch> ifNewestIs, @Nullable Watch next) {
        synchronized (this) {
            if (newest == null || !ifNewestIs.test(newest)) {
                return;
            }
            newest = next;
        }
        if (next == null) {
            holds.release(Holds.WORK);
        }
    }

    private synchronized boolean isNewest(Watch watch) {
        return newest == watch;
    }

    private final class Watch implements AsyncListener {
        final AsyncContext context;

        Watch(AsyncContext context) {
            this.context = context;
        }

        @Override
        public void onStartAsync(AsyncEvent event) {
            // A new cycle drops the listeners of the last one.
            if (isNewest(this)) {
                watch(event.getAsyncContext());
            }
        }

        @Override
        public void onTimeout(AsyncEvent event) {
            onFailure.accept(Problems.asyncTimedOut());
        }

        @Override
        public void onError(AsyncEvent event) {
            onFailure.accept(Objects.requireNonNullElseGet(event.getThrowable(), Problems::asyncFailed));
        }

        @Override
        public void onComplete(AsyncEvent event) {
            try {
                onComplete.run();
            } finally {
                // During a pass, the cycle's newest watch may have been added too late to hear this.
                replace(last -> last == this || (holds.passes() > 0 && last.context.equals(context)), null);
            }
        }
    }
}
