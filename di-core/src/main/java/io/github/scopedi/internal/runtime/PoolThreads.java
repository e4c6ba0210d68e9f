package io.github.scopedi.internal.runtime;

import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;

/**
 * Finds out whether the only task that keeps an executor from ending is the one that is closing it.
 *
 * <p>A {@link ThreadPoolExecutor} does not tell which threads are its own, so this goes by elimination. If it has not
 * ended, some thread runs a task of it. If no other thread that could be its own runs a task of any pool, this one does.
 */
final class PoolThreads {
    private final ExecutorService executor;
    private final long threadsBefore;

    PoolThreads(ExecutorService executor, long threadsBefore) {
        this.executor = executor;
        this.threadsBefore = threadsBefore;
    }

    /** Returns a number that the ids of all later threads exceed, so that earlier ones can be ruled out. */
    static long mark() {
        return new Thread(null, null, "scoped-di-mark", 0, false).getId();
    }

    /** Returns false if it cannot be told. */
    boolean isOnlyThisOneBusy() {
        if (executor instanceof ForkJoinPool pool) {
            return ForkJoinTask.getPool() == pool && isNoOtherKnownBusy();
        }
        Thread self = Thread.currentThread();
        boolean ofTheJdk = executor instanceof ThreadPoolExecutor
                || executor.getClass().getName().startsWith(Executors.class.getName() + "$");
        return ofTheJdk
                && mayRunItsTask(self, self.getStackTrace())
                && isNoOtherKnownBusy()
                && Thread.getAllStackTraces().entrySet().stream()
                        .noneMatch(other -> other.getKey() != self && mayRunItsTask(other.getKey(), other.getValue()))
                && !executor.isTerminated();
    }

    /** Given that this thread is one of its own, returns true unless the executor says that another one is at work. */
    boolean isNoOtherKnownBusy() {
        if (executor instanceof ForkJoinPool pool) {
            return pool.getActiveThreadCount() <= 1;
        }
        return !(executor instanceof ThreadPoolExecutor pool) || pool.getPoolSize() <= 1;
    }

    /** An idle thread would have ended at the shutdown, unless it waits for the time of a scheduled task. */
    private boolean mayRunItsTask(Thread thread, StackTraceElement[] stack) {
        boolean idle = isIn(stack, ThreadPoolExecutor.class, "getTask")
                && isIn(stack, LockSupport.class, "park")
                && !(executor instanceof ScheduledExecutorService
                        && isIn(stack, ScheduledThreadPoolExecutor.class, "take"));
        return thread.getId() > threadsBefore && isIn(stack, ThreadPoolExecutor.class, "runWorker") && !idle;
    }

    private static boolean isIn(StackTraceElement[] stack, Class<?> outermost, String method) {
        return Arrays.stream(stack)
                .anyMatch(frame -> frame.getClassName().startsWith(outermost.getName())
                        && frame.getMethodName().startsWith(method));
    }
}
