package io.github.scopedi.internal.support;

import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Finds out whether the task that is closing an executor is the only task that keeps the executor from terminating.
 * Such a task must not wait for itself.
 *
 * <p>The JDK does not say which executor a thread belongs to, so this class works by elimination. If the executor is
 * busy, and no other thread that could belong to the executor is running a task of any pool, then the busy thread is
 * the current thread. Whenever that cannot be shown, the result is false. A wrong false only costs the grace period,
 * but a wrong true would interrupt another task at once.
 */
final class PoolThreads {
    /** This many polls, about 150 ms in all, give a thread that has just been woken enough time to start its task. */
    private static final int POLLS_FOR_WRAPPED_POOL = 5;

    private final ExecutorService executor;

    /** No thread with an id up to this number belongs to the executor. Zero if no thread can be ruled out. */
    private final long newestUnrelatedThreadId;

    PoolThreads(ExecutorService executor) {
        this.executor = executor;
        // A factory may return an executor that was created long ago. So the existing threads can be ruled out only if
        // the executor reports that it has never had a thread.
        long newest = executor instanceof ThreadPoolExecutor ? newThreadId() : 0;
        this.newestUnrelatedThreadId =
                executor instanceof ThreadPoolExecutor pool && pool.getLargestPoolSize() == 0 ? newest : 0;
    }

    private static long newThreadId() {
        return new Thread(null, null, "scoped-di-mark", 0, false).getId();
    }

    /**
     * Returns a condition that is true once the current task is the executor's only remaining task. Call this method
     * just before the shutdown, and poll the condition during the shutdown.
     */
    BooleanSupplier testForOwnTask() {
        if (executor instanceof ForkJoinPool pool) {
            return () -> ForkJoinTask.getPool() == pool && reportsNoOtherBusyThread();
        }
        Thread self = Thread.currentThread();
        if (!mayRunTaskOfExecutor(self, self.getStackTrace())) {
            return () -> false;
        }
        if (executor instanceof ThreadPoolExecutor pool) {
            // The count is read before and after, because a task on another thread may end while the stacks are read.
            return () -> isOneThreadBusy(pool) && isNoOtherThreadBusy() && isOneThreadBusy(pool);
        }
        boolean wrappedByTheJdk = executor.getClass().getName().startsWith(Executors.class.getName() + "$");
        return wrappedByTheJdk ? testForWrappedPool() : () -> false;
    }

    /**
     * Returns the condition for the single-threaded executors of {@link Executors}. Those executors hide their pool,
     * and so cannot say whether their thread is busy or is only waiting for the time of a scheduled task. To detect a
     * waiting thread, this method submits a small task and checks whether another thread runs that task. Only a
     * scheduled executor gets the task, because its queue has no limit, so the task cannot displace another task.
     */
    private BooleanSupplier testForWrappedPool() {
        AtomicBoolean hasOtherThread = new AtomicBoolean();
        Thread self = Thread.currentThread();
        try {
            if (executor instanceof ScheduledExecutorService) {
                executor.execute(() -> hasOtherThread.set(Thread.currentThread() != self));
            }
        } catch (RejectedExecutionException e) {
            // The application has shut the executor down already, so only the threads' stack traces can be checked.
        }
        AtomicInteger polls = new AtomicInteger();
        return () -> polls.incrementAndGet() >= POLLS_FOR_WRAPPED_POOL
                && isNoOtherThreadBusy()
                && !hasOtherThread.get()
                && !executor.isTerminated();
    }

    /**
     * Returns true unless the executor reports another thread. The caller must know that this thread belongs to the
     * executor.
     */
    boolean reportsNoOtherBusyThread() {
        if (executor instanceof ForkJoinPool pool) {
            return pool.getActiveThreadCount() <= 1;
        }
        return !(executor instanceof ThreadPoolExecutor pool) || pool.getPoolSize() <= 1;
    }

    private static boolean isOneThreadBusy(ThreadPoolExecutor pool) {
        return pool.getPoolSize() == 1 && pool.getActiveCount() == 1;
    }

    private boolean isNoOtherThreadBusy() {
        Thread self = Thread.currentThread();
        return Thread.getAllStackTraces().entrySet().stream()
                .noneMatch(other -> other.getKey() != self && mayRunTaskOfExecutor(other.getKey(), other.getValue()));
    }

    private boolean mayRunTaskOfExecutor(Thread thread, StackTraceElement[] stack) {
        boolean idle = isIn(stack, ThreadPoolExecutor.class, "getTask") && isIn(stack, LockSupport.class, "park");
        return thread.getId() > newestUnrelatedThreadId && isIn(stack, ThreadPoolExecutor.class, "runWorker") && !idle;
    }

    private static boolean isIn(StackTraceElement[] stack, Class<?> type, String method) {
        return Arrays.stream(stack)
                .anyMatch(frame -> frame.getClassName().equals(type.getName())
                        && frame.getMethodName().startsWith(method));
    }
}
