package io.github.scopedi.internal.support;

import io.github.scopedi.Action;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.types.Types;
import io.github.scopedi.internal.wiring.Recipes;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Shuts an executor down. This action waits for the tasks, interrupts the tasks that are still running, and then waits
 * again so that they can roll back.
 */
public final class ExecutorShutdown implements Action<Object> {
    private static final Duration GRACE = Duration.ofSeconds(5);
    private static final long FIRST_POLL_NANOS = 5_000_000;
    private static final long LONGEST_POLL_NANOS = 500_000_000;

    private final ExecutorService executor;
    private final PoolThreads threads;
    private final Log log;

    private ExecutorShutdown(ExecutorService executor, Log log) {
        this.executor = executor;
        this.threads = new PoolThreads(executor);
        this.log = log;
    }

    /**
     * Returns the action that closes this executor, or null for the common pool. The common pool cannot be shut down,
     * and a thread that waits for it runs the tasks of other code.
     */
    public static @Nullable Action<Object> of(ExecutorService executor, Log log) {
        boolean common = executor instanceof ForkJoinPool && executor == ForkJoinPool.commonPool();
        return common ? null : new ExecutorShutdown(executor, log);
    }

    @Override
    public void run(Object sameExecutor) throws Exception {
        // From Java 19 every executor inherits a close() that waits without limit. So close() is called only if the
        // executor's class has its own implementation.
        AutoCloseable own = Recipes.hasOwnClose(executor.getClass()) ? (AutoCloseable) executor : null;
        try (own) {
            shutDown();
        }
    }

    private void shutDown() throws InterruptedException {
        try {
            BooleanSupplier onlyThisTaskIsLeft = threads.testForOwnTask();
            executor.shutdown();
            if (await(onlyThisTaskIsLeft) && executor.isTerminated()) {
                return;
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            interruptTasks();
            throw e;
        }
        interruptTasks();
        // If shutdownNow() has interrupted this thread, this thread is certainly running one of the executor's tasks.
        boolean isOwnTask = Thread.interrupted() || ForkJoinTask.getPool() == executor;
        if (!await(isOwnTask ? threads::reportsNoOtherBusyThread : () -> false)) {
            log.warn(() -> LifecycleErrors.executorStillRuns(Types.name(executor.getClass()), GRACE));
        }
    }

    private void interruptTasks() {
        for (Runnable dropped : executor.shutdownNow()) {
            if (dropped instanceof Future<?> future) {
                future.cancel(false); // otherwise a thread that waits for the future would wait for ever
            }
        }
    }

    /**
     * Waits for at most the grace period. Returns true once the executor has terminated, or once its only remaining
     * task is the task that is closing the executor.
     */
    private boolean await(BooleanSupplier onlyThisTaskIsLeft) throws InterruptedException {
        long left = GRACE.toNanos();
        for (long poll = FIRST_POLL_NANOS; left > 0; poll = Math.min(2 * poll, LONGEST_POLL_NANOS)) {
            if (executor.awaitTermination(Math.min(poll, left), TimeUnit.NANOSECONDS)
                    || onlyThisTaskIsLeft.getAsBoolean()) {
                return true;
            }
            left -= poll;
        }
        return false;
    }
}
