package io.github.scopedi.internal.runtime;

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

/** Closes an executor: a wait for its tasks, an interrupt, and a second wait in which they can roll back. */
final class ExecutorShutdown implements Action<Object> {
    private static final Duration GRACE = Duration.ofSeconds(5);
    private static final long FIRST_LOOK_NANOS = 5_000_000;
    private static final long LAST_LOOK_NANOS = 500_000_000;

    private final long threadsBefore;
    private final Log log;

    private ExecutorShutdown(long threadsBefore, Log log) {
        this.threadsBefore = threadsBefore;
        this.log = log;
    }

    /**
     * Returns null for the common pool, which is everybody's: it cannot be shut down, and to wait for it is to run other
     * people's tasks.
     *
     * @param threadsBefore the {@link PoolThreads#mark} from before the executor was made, or zero
     */
    static @Nullable Action<Object> of(Object executor, long threadsBefore, Log log) {
        boolean common = executor instanceof ForkJoinPool && executor == ForkJoinPool.commonPool();
        return common ? null : new ExecutorShutdown(threadsBefore, log);
    }

    @Override
    public void run(Object object) throws Exception {
        // From Java 19 every executor has a close(), which waits without limit. Only one that its class wrote is run.
        AutoCloseable own = Recipes.hasOwnClose(object.getClass()) ? (AutoCloseable) object : null;
        try (own) {
            shutDown((ExecutorService) object);
        }
    }

    private void shutDown(ExecutorService executor) throws InterruptedException {
        PoolThreads threads = new PoolThreads(executor, threadsBefore);
        try {
            executor.shutdown();
            if (await(executor, threads::isOnlyThisOneBusy) && executor.isTerminated()) {
                return;
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            interruptTasks(executor);
            throw e;
        }
        interruptTasks(executor);
        // Its own interrupt tells for sure what could only be inferred until now.
        boolean isOwnTask = Thread.interrupted() || ForkJoinTask.getPool() == executor;
        if (!await(executor, isOwnTask ? threads::isNoOtherKnownBusy : () -> false)) {
            log.warn(() -> LifecycleErrors.executorStillRuns(Types.name(executor.getClass()), GRACE));
        }
    }

    private static void interruptTasks(ExecutorService executor) {
        for (Runnable dropped : executor.shutdownNow()) {
            if (dropped instanceof Future<?> future) {
                future.cancel(false); // or whoever waits for it would wait for ever
            }
        }
    }

    /** Returns whether, within the grace, it ended or only the task that is closing it was left. */
    private static boolean await(ExecutorService executor, BooleanSupplier onlyThisTaskIsLeft)
            throws InterruptedException {
        long left = GRACE.toNanos();
        for (long look = FIRST_LOOK_NANOS; left > 0; look = Math.min(2 * look, LAST_LOOK_NANOS)) {
            if (executor.awaitTermination(Math.min(look, left), TimeUnit.NANOSECONDS)
                    || onlyThisTaskIsLeft.getAsBoolean()) {
                return true;
            }
            left -= look;
        }
        return false;
    }
}
