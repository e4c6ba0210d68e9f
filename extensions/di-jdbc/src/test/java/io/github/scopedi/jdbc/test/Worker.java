package io.github.scopedi.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.jdbc.databases.DriverSpy;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;

/** A second thread of a test. Every wait has a generous limit, so that a fault fails the test instead of hanging it. */
final class Worker<T> {
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    private final FutureTask<T> task;
    private final Thread thread;

    private Worker(Callable<T> work) {
        task = new FutureTask<>(work);
        thread = new Thread(task, "worker");
        thread.setDaemon(true);
    }

    /** Starts a worker whose result is what the step threw, or null. */
    static Worker<Throwable> catching(DriverSpy.Step step) {
        Worker<Throwable> worker = new Worker<>(() -> catchThrowable(step::run));
        worker.thread.start();
        return worker;
    }

    static void await(CountDownLatch latch) throws InterruptedException {
        assertThat(latch.await(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("the other thread arrives")
                .isTrue();
    }

    static void await(Callable<Boolean> condition) {
        Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(PATIENCE)
                .until(condition);
    }

    T result() throws Exception {
        return task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    /** Waits until the worker can get no further, because it has finished or is waiting for another thread. */
    void awaitStandstill() {
        await(() -> task.isDone()
                || thread.getState() == Thread.State.WAITING
                || thread.getState() == Thread.State.TIMED_WAITING);
    }
}
