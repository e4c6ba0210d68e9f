package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LifecycleErrors;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Times one creation for the listeners, and tells them how the creation has ended.
 *
 * <p>The reported time leaves out the dependencies. Each thread has a counter of the time that its finished creations
 * and its waits for other threads have taken. The amount by which that counter grows during a creation was spent on
 * dependencies, and is subtracted from the creation's time.
 */
final class CreationTimer {
    private final Instance instance;
    private final AtomicLong accounted;
    private final long accountedAtStart;
    private final long start = System.nanoTime();

    private @Nullable Throwable failure;

    private CreationTimer(Instance instance) {
        this.instance = instance;
        this.accounted = instance.container.threads().accountedNanos();
        this.accountedAtStart = accounted.getPlain();
    }

    /** Starts a timer, or returns null if no listener needs the events of creations. */
    static @Nullable CreationTimer start(Instance instance) {
        Listeners listeners = instance.container.config.listeners;
        return listeners != null && listeners.hearsCreations ? new CreationTimer(instance) : null;
    }

    void fail(Throwable thrown) {
        failure = thrown;
    }

    /**
     * Reports the end of a creation. Call this method after the threads that were waiting for the object have been
     * woken.
     */
    void report(boolean hasObject) {
        long end = System.nanoTime();
        Listeners listeners = listeners();
        if (listeners != null && failure != null) {
            listeners.creationFailed(instance.container, instance.node().definition(), causeOf(failure));
        } else if (listeners != null && hasObject) {
            long nanos = ownNanos(end) + earlierStagesNanos();
            listeners.created(instance.container, instance.node().definition(), Duration.ofNanos(nanos));
        }
        account(end);
    }

    /** Ends an early stage of a component, and returns the stage's own time. */
    long endStage() {
        long end = System.nanoTime();
        long nanos = ownNanos(end);
        account(end);
        return nanos;
    }

    /** Ends the timer without a report. The elapsed time does not count for the enclosing creation either. */
    void discard() {
        account(System.nanoTime());
    }

    private long ownNanos(long end) {
        return Math.max(0, end - start - (accounted.getPlain() - accountedAtStart));
    }

    private void account(long end) {
        accounted.setPlain(accountedAtStart + end - start);
    }

    private long earlierStagesNanos() {
        return instance.node().origin instanceof Origin.Component
                ? requireNonNull(instance.container.startup).components.nanosOfEarlyStages(instance.node())
                : 0;
    }

    private @Nullable Listeners listeners() {
        return instance.state.isReported ? instance.container.listeners() : null;
    }

    private static Throwable causeOf(Throwable failure) {
        return failure instanceof DIException wrapper && LifecycleErrors.wrapsApplicationsException(wrapper)
                ? requireNonNull(wrapper.getCause())
                : failure;
    }
}
