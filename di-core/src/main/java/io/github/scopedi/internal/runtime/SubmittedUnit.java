package io.github.scopedi.internal.runtime;

import io.github.scopedi.UnitOfWork;
import io.github.scopedi.internal.errors.TransactionErrors;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Unit} that waits in an executor's queue. The unit's container is already open, and has to be closed even if
 * the task never runs. Each of the following events can end the wait, on different threads, and only the first thread
 * that sets {@link #claimed} goes on:
 *
 * <ul>
 *   <li>the executor runs the task, or rejects it;
 *   <li>the application cancels the future, or lets it time out;
 *   <li>the container is closed from outside, because its application, session or tenant closes;
 *   <li>the executor has discarded the task silently, which shows only when the task is garbage collected.
 * </ul>
 */
final class SubmittedUnit<T extends @Nullable Object> {
    /**
     * Detects that the executor has discarded a task. That works because the executor has the only strong reference to
     * the task.
     */
    private static final class TaskReference extends WeakReference<Runnable> {
        final SubmittedUnit<?> owner;

        TaskReference(Runnable task, SubmittedUnit<?> owner, ReferenceQueue<Runnable> queue) {
            super(task, queue);
            this.owner = owner;
        }
    }

    private final Unit unit;
    private final UnitOfWork.Work<T, ?> work;
    private final CompletableFuture<T> future = new CompletableFuture<>();
    private final AtomicBoolean claimed = new AtomicBoolean();

    /**
     * Whether the unit itself has failed the future. The exception's type cannot tell that from a cancellation, because
     * the work may throw a {@code CancellationException} too.
     */
    private volatile boolean reported;

    private SubmittedUnit(Unit unit, UnitOfWork.Work<T, ?> work) {
        this.unit = unit;
        this.work = work;
    }

    static <T extends @Nullable Object> CompletableFuture<T> submit(
            Unit unit, Executor executor, UnitOfWork.Work<T, ?> work) {
        SubmittedUnit<T> submitted = new SubmittedUnit<>(unit, work);
        try {
            closeDiscarded(unit.container.config.services);
            submitted.handTo(executor);
        } catch (Throwable thrown) {
            if (submitted.claim()) {
                unit.abandon(thrown);
            }
            throw thrown;
        }
        return submitted.future;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the action does not throw
    private void handTo(Executor executor) {
        Runnable task = new Task();
        TaskReference reference = new TaskReference(task, this, unit.container.config.services.discardedTasks);
        // The callback also keeps the reference reachable for as long as the container is open.
        unit.container.afterClose(() -> {
            reference.clear();
            if (claim()) {
                report(TransactionErrors.neverStarted(unit.label).at(List.of(), unit.container.failedWith()));
            }
        });
        future.whenComplete((result, failure) -> {
            if (failure != null && !reported) {
                stop(failure);
            }
        });
        executor.execute(task);
    }

    private boolean claim() {
        return claimed.compareAndSet(false, true);
    }

    private final class Task implements Runnable {
        @Override
        @SuppressWarnings("ReachabilityFenceUsage") // claim() does not throw
        public void run() {
            boolean mayRun = claim();
            // The task must stay reachable until claim() has returned, or closeDiscarded could take it for discarded.
            Reference.reachabilityFence(this);
            if (!mayRun) {
                return;
            }
            T result;
            try {
                result = unit.call(work);
            } catch (Throwable thrown) {
                report(thrown);
                return;
            }
            future.complete(result);
        }
    }

    /**
     * Handles a future that the application has cancelled, failed or let time out. If the unit is already running, a
     * time-out ends only the caller's wait.
     */
    private void stop(Throwable failure) {
        boolean neverRuns = claim();
        if (future.isCancelled()) {
            unit.cancel(failure);
        }
        if (neverRuns) {
            unit.abandon(failure);
            report(failure);
        }
    }

    private void report(Throwable failure) {
        reported = true;
        boolean stored = unit.hasFinishedWork();
        if (!unit.wasCancelledCleanly()) {
            unit.container.log().error(() -> TransactionErrors.submittedUnitFailed(unit.label, stored), failure);
        }
        future.completeExceptionally(failure);
    }

    /** Closes the units whose tasks have been garbage collected without having run. */
    static void closeDiscarded(SharedServices services) {
        for (Reference<?> next = services.discardedTasks.poll(); next != null; next = services.discardedTasks.poll()) {
            SubmittedUnit<?> discarded = ((TaskReference) next).owner;
            if (discarded.claim()) {
                RuntimeException failure =
                        TransactionErrors.dropped(discarded.unit.label).exception();
                discarded.unit.abandon(failure);
                discarded.report(failure);
            }
        }
    }
}
