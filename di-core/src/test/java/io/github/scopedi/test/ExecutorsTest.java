package io.github.scopedi.test;

import static io.github.scopedi.test.Fixtures.eventually;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Task;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How executors are closed. Whether a wait was spared shows in what was interrupted, so nothing here is timed. */
class ExecutorsTest {
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.INFO);

    private Container with(Factory<? extends ExecutorService> executor) {
        return Container.builder()
                .logger(logger)
                .add(resource("pool", log).eager(), Def.of(ExecutorService.class, executor))
                .build();
    }

    @Test
    void anInterruptedTaskRollsBackBeforeItsPoolClosesAndDroppedFuturesAreCancelled() throws Exception {
        Gate neverOpened = new Gate();
        Gate rollingBack = new Gate();
        Container app = with(deps -> Executors.newSingleThreadExecutor());
        ExecutorService executor = app.get(ExecutorService.class);
        Future<Boolean> running = executor.submit(() -> {
            assertThatThrownBy(neverOpened::pass).isInstanceOf(InterruptedException.class);
            rollingBack.pass();
            return log.add("rolled back");
        });
        Future<Boolean> queued = executor.submit(() -> log.add("never"));
        Task<Object> closing = new Task<>(Executors.callable(app::close));
        rollingBack.awaitReached();
        assertThatThrownBy(queued::get).isInstanceOf(CancellationException.class);
        closing.blocked();
        rollingBack.open();
        closing.join();
        assertThat(running.get()).isTrue();
        assertThat(log).containsExactly("rolled back", "close pool");
        assertThat(logger.lines).isEmpty();
    }

    static Stream<Factory<ExecutorService>> pools() {
        return Stream.of(
                deps -> Executors.newSingleThreadExecutor(),
                deps -> Executors.newSingleThreadScheduledExecutor(),
                deps -> Executors.newFixedThreadPool(2),
                deps -> Executors.newCachedThreadPool(),
                deps -> Executors.newScheduledThreadPool(2),
                deps -> Executors.newWorkStealingPool(2));
    }

    /** The JVM counts how often a thread has waited, and five seconds take more than a dozen looks. */
    private static long waitsOfThisThread() {
        return ManagementFactory.getThreadMXBean()
                .getThreadInfo(Thread.currentThread().getId())
                .getWaitedCount();
    }

    @ParameterizedTest
    @MethodSource("pools")
    void aTaskThatClosesItsOwnExecutorDoesNotWaitForItself(Factory<ExecutorService> pool) throws Exception {
        Container app = with(pool);
        ExecutorService executor = app.get(ExecutorService.class);
        CompletableFuture<Long> waits = new CompletableFuture<>();
        executor.execute(() -> {
            long before = waitsOfThisThread();
            app.close();
            log.add("interrupted " + Thread.interrupted());
            waits.complete(waitsOfThisThread() - before);
        });
        assertThat(waits.get(Fixtures.PATIENCE_SECONDS, TimeUnit.SECONDS)).isLessThan(12);
        assertThat(log).containsExactly("close pool", "interrupted false");
        assertThat(executor.awaitTermination(Fixtures.PATIENCE_SECONDS, TimeUnit.SECONDS))
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("pools")
    void aTaskOfAnotherPoolWaitsForItsTasks(Factory<ExecutorService> pool) throws Exception {
        Container app = with(pool);
        ExecutorService other = Executors.newSingleThreadExecutor();
        assertWaitsForATask(app, other);
        other.shutdown();
    }

    @Test
    void soDoesOneOfItsOwnTasksForTheOthers() throws Exception {
        Container app = with(deps -> Executors.newFixedThreadPool(2));
        assertWaitsForATask(app, app.get(ExecutorService.class));
    }

    private void assertWaitsForATask(Container app, ExecutorService closingOn) throws Exception {
        Gate gate = new Gate();
        assertClosingWaits(app, closingOn, gate, submitTaskThatWaitsAt(gate, app.get(ExecutorService.class)));
    }

    private Future<Boolean> submitTaskThatWaitsAt(Gate gate, ExecutorService executor) throws InterruptedException {
        Future<Boolean> work = executor.submit(() -> {
            gate.pass();
            return log.add("finished");
        });
        gate.awaitReached();
        return work;
    }

    private void assertClosingWaits(Container app, ExecutorService closingOn, Gate gate, Future<Boolean> work)
            throws Exception {
        CompletableFuture<Thread> closer = new CompletableFuture<>();
        Future<?> closing = closingOn.submit(() -> {
            closer.complete(Thread.currentThread());
            app.close();
        });
        long id = closer.get().getId();
        eventually(
                "it has looked several times",
                () -> closing.isDone()
                        || ManagementFactory.getThreadMXBean().getThreadInfo(id).getWaitedCount() > 4);
        gate.open();
        closing.get();
        assertThat(work.get()).isTrue();
        assertThat(log).containsExactly("finished", "close pool");
    }

    @ParameterizedTest
    @MethodSource("pools")
    void aThreadOfANewerPoolWaitsForATaskOfAnExecutorThatWasCreatedEarlier(Factory<ExecutorService> pool)
            throws Exception {
        assertWaitsForATaskThatIsOlderThanTheContainer(pool, Executors.newSingleThreadExecutor());
    }

    @ParameterizedTest
    @MethodSource("pools")
    void aThreadOfAForkJoinPoolWaitsForATaskOfAnExecutorThatWasCreatedEarlier(Factory<ExecutorService> pool)
            throws Exception {
        assertWaitsForATaskThatIsOlderThanTheContainer(pool, new ForkJoinPool(1));
    }

    private void assertWaitsForATaskThatIsOlderThanTheContainer(
            Factory<ExecutorService> pool, ExecutorService closingOn) throws Exception {
        ExecutorService earlier = pool.create(Fixtures.app());
        Gate gate = new Gate();
        Future<Boolean> work = submitTaskThatWaitsAt(gate, earlier);
        Container app = with(deps -> earlier);
        app.get(ExecutorService.class);
        assertClosingWaits(app, closingOn, gate, work);
        closingOn.shutdown();
    }

    @Test
    void anExecutorWhoseThreadStartedBeforeTheFactoryRanIsWaitedForOnALaterTask() throws Exception {
        ThreadPoolExecutor earlier = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        earlier.prestartAllCoreThreads();
        ExecutorService other = Executors.newSingleThreadExecutor();
        assertWaitsForATask(with(deps -> earlier), other);
        other.shutdown();
    }

    @Test
    void aTaskOfAnExecutorThatWasCreatedEarlierMayCloseTheContainer() throws Exception {
        ThreadPoolExecutor earlier = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        earlier.prestartAllCoreThreads();
        Container app = with(deps -> earlier);
        Future<Boolean> interrupted = app.get(ExecutorService.class).submit(() -> {
            app.close();
            return Thread.interrupted();
        });
        assertThat(interrupted.get(Fixtures.PATIENCE_SECONDS, TimeUnit.SECONDS)).isFalse();
        assertThat(log).containsExactly("close pool");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void theCommonPoolIsLeftAlone() throws Exception {
        Gate gate = new Gate();
        Container app = with(deps -> ForkJoinPool.commonPool());
        Future<String> others = app.get(ExecutorService.class).submit(() -> {
            gate.pass();
            return "done";
        });
        gate.awaitReached();
        long before = waitsOfThisThread();
        app.close();
        assertThat(waitsOfThisThread()).isEqualTo(before);
        gate.open();
        assertThat(others.get()).isEqualTo("done");
    }

    @Test
    void aClassesOwnCloseRunsOnceItsTasksHaveEnded() {
        class Metered extends ThreadPoolExecutor implements AutoCloseable {
            Metered() {
                super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
            }

            @Override
            public void close() {
                log.add("own close, terminated " + isTerminated());
            }
        }
        Container app = with(deps -> new Metered());
        app.get(ExecutorService.class).execute(() -> log.add("task"));
        app.manage(new Metered());
        app.close();
        assertThat(log.stream().sorted())
                .containsExactly("close pool", "own close, terminated true", "own close, terminated true", "task");
    }

    @Test
    void oneThatNeverEndsIsWarnedOfAndHoldsNothingUp() {
        class Stuck extends ThreadPoolExecutor {
            Stuck() {
                super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
            }

            @Override
            public boolean awaitTermination(long timeout, TimeUnit unit) {
                return false;
            }
        }
        Container app = with(deps -> new Stuck());
        app.get(ExecutorService.class);
        app.close();
        assertThat(log).containsExactly("close pool");
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .startsWith("WARNING")
                .contains("Stuck");
    }

    @Test
    void closingAWrappedPoolWithAFullQueueDropsNoTask() throws Exception {
        Container app = with(deps -> Executors.unconfigurableExecutorService(new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(1),
                new ThreadPoolExecutor.DiscardOldestPolicy())));
        ExecutorService executor = app.get(ExecutorService.class);
        Gate gate = new Gate();
        Future<Boolean> running = executor.submit(() -> {
            gate.pass();
            return true;
        });
        gate.awaitReached();
        executor.execute(() -> log.add("queued"));
        ExecutorService other = Executors.newSingleThreadExecutor();
        Future<?> closing = other.submit(app::close);
        eventually("the executor is shut down", executor::isShutdown);
        gate.open();
        closing.get();
        other.shutdown();
        assertThat(running.get()).isTrue();
        assertThat(log).containsExactly("queued", "close pool");
    }
}
