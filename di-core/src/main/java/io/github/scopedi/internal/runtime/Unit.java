package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.errors.TransactionErrors;
import io.github.scopedi.internal.support.Failures;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One run of a {@link UnitOfWork}. A unit has an open container, runs the work in that container, commits or fails the
 * container, and then closes it.
 */
final class Unit {
    private static final Object COMMITTING = new Object();

    final ScopeContainer container;
    final @Nullable String label;

    /**
     * The container's completion. The unit keeps its own reference, because the container drops the completion when it
     * closes.
     */
    private final @Nullable Completion completion;

    /**
     * Decides the race between the thread that begins the commit and a thread that cancels the unit. Holds null at
     * first, and then either {@link #COMMITTING} or the exception of the cancellation.
     */
    private final AtomicReference<@Nullable Object> outcome = new AtomicReference<>();

    private volatile boolean finishedWork;
    private volatile boolean closingFailed;

    Unit(ScopeContainer container, @Nullable String label) {
        this.container = container;
        this.label = label;
        this.completion = Completion.of(container);
    }

    @SuppressWarnings("try") // the frames only have to be closed
    <T extends @Nullable Object, E extends Exception> T call(UnitOfWork.Work<T, E> work) throws E {
        // The closers run while the unit is still entered. Otherwise a closer would see the request that has started
        // this unit as the entered container.
        try (Container.Entered frame = container.threads().enterUnit(container);
                Container.Entered entered = container.enterListeners()) {
            T result;
            try {
                result = work.call(container);
                commit();
            } catch (Throwable thrown) {
                abandon(thrown);
                throw thrown;
            }
            finishedWork = true;
            close();
            return result;
        }
    }

    private void commit() {
        if (outcome.compareAndExchange(null, COMMITTING) instanceof Throwable cancellation) {
            container.fail(cancellation); // the cancelling thread may not have called fail yet
        }
        if (!Completion.succeed(container, true)) {
            throw TransactionErrors.returnedAfterFailure(label).at(List.of(), container.failedWith());
        }
    }

    /** Fails the container, unless the commit has begun. */
    void cancel(Throwable cancellation) {
        if (outcome.compareAndSet(null, cancellation)) {
            container.fail(cancellation);
        }
    }

    /** Returns whether the unit was cancelled before its commit began, and no closer or callback has failed since. */
    boolean wasCancelledCleanly() {
        return outcome.get() instanceof Throwable && !closingFailed;
    }

    /** Returns whether the work has returned, and has been committed or rolled back on purpose. */
    boolean hasFinishedWork() {
        return finishedWork;
    }

    /**
     * Fails and closes the container. Whatever the closing throws is added to {@code cause} as a suppressed exception.
     */
    void abandon(Throwable cause) {
        container.fail(cause);
        Failures failures = new Failures();
        Closing.close(container, null, failures);
        closingFailed = !failures.isEmpty();
        failures.addSuppressedTo(cause);
        markIfCommitted(cause);
    }

    private void close() {
        try {
            container.close();
        } catch (RuntimeException | Error e) {
            markIfCommitted(e);
            throw e;
        }
    }

    private void markIfCommitted(Throwable failure) {
        if (completion != null) {
            completion.markIfCommitted(failure);
        }
    }
}
