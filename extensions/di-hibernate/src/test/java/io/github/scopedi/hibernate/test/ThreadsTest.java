package io.github.scopedi.hibernate.test;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.jdbc.JdbcModule;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.hibernate.Session;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ThreadsTest extends TheatreTest {
    private final ExecutorService executor = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        executor.shutdownNow();
    }

    @Test
    void aWorkersCallThatArrivesDuringTheLastCommitIsRefused() throws Exception {
        AtomicReference<Future<?>> worker = new AtomicReference<>();

        app.unitOfWork().run(unit -> {
            Session own = unit.get(Session.class);
            own.persist(new Theatre.Hall(1));
            pool.driver()
                    .afterNext(
                            "commit", () -> worker.set(startAndAwaitWaiting(() -> own.persist(new Theatre.Hall(2)))));
        });

        assertThatThrownBy(() -> worker.get().get(60, SECONDS)).cause().hasMessageContaining("UnitOfWork");
        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aWorkersCallThatArrivesDuringAnEarlierCommitIsStoredByTheNext() throws Exception {
        AtomicReference<Future<?>> worker = new AtomicReference<>();
        session.persist(new Theatre.Hall(1));
        pool.driver()
                .afterNext(
                        "commit", () -> worker.set(startAndAwaitWaiting(() -> session.persist(new Theatre.Hall(2)))));

        request.succeed();
        worker.get().get(60, SECONDS);
        request.succeed();

        assertThat(storedHalls()).containsExactly(1, 2);
    }

    @Test
    void aCommitWaitsForTheCallThatAWorkerHasBegun() throws Exception {
        AtomicReference<Future<?>> commit = new AtomicReference<>();
        session.persist(new Theatre.Hall(1));
        Theatre.Hall hall = new Theatre.Hall(2);
        hall.beforePersist = () -> commit.set(startAndAwaitWaiting(request::succeed));

        session.persist(hall);
        commit.get().get(60, SECONDS);

        assertThat(storedHalls()).containsExactly(1, 2);
    }

    @Test
    void aCommitWaitsForTheQueryThatAWorkerHasBegun() throws Exception {
        AtomicReference<Future<?>> commit = new AtomicReference<>();
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        hall.capacity = 7;
        hall.beforeUpdate = () -> {
            hall.beforeUpdate = () -> {};
            commit.set(startAndAwaitWaiting(request::succeed));
            assertThat(commit.get()).isNotDone();
        };

        assertThat(visibleHalls()).containsExactly(1);
        commit.get().get(60, SECONDS);

        assertThat(database.numbers("select version from hall")).containsExactly(1);
    }

    @Test
    void anEntityThatAWorkerChangesDuringTheLastCommitLogsAWarning() {
        givenHalls(1);

        app.unitOfWork().run(unit -> {
            Theatre.Hall hall = unit.get(Session.class).find(Theatre.Hall.class, 1);
            pool.driver()
                    .beforeNext(
                            "commit",
                            () -> executor.submit(() -> hall.capacity = 7).get(60, SECONDS));
            hall.capacity = 5;
        });

        assertThat(storedCapacity()).isEqualTo(5);
        assertThat(theWarning()).contains("not stored");
    }

    @Test
    void closingDoesNotWaitForAWorkersCallAndThatCallThenThrows() {
        Theatre.Hall hall = new Theatre.Hall(1);
        hall.beforePersist = () -> CompletableFuture.runAsync(request::close, executor)
                .orTimeout(20, SECONDS)
                .join();

        assertNamesUnitOfWork(() -> session.persist(hall));

        assertThat(theWarning()).contains("Hibernate Session");
        assertThat(factory.getStatistics().getSessionCloseCount()).isOne();
    }

    @Test
    void setRollbackOnlyWaitsForTheCallThatAWorkerHasBegunAndThenClearsItsEntity() throws Exception {
        AtomicReference<Future<?>> mark = new AtomicReference<>();
        Theatre.Hall hall = new Theatre.Hall(1);
        hall.beforePersist = () -> mark.set(startAndAwaitWaiting(request::setRollbackOnly));

        session.persist(hall);
        mark.get().get(60, SECONDS);

        assertThat(visibleHalls()).isEmpty();
    }

    @Test
    void jdbcWorkOfAWorkerDoesNotHoldUpACommitForWhichItWaits() {
        session.persist(new Theatre.Hall(1));

        session.doWork(connection -> CompletableFuture.runAsync(request::succeed, executor)
                .orTimeout(60, SECONDS)
                .join());

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aDeadlockInAFlushCanBeRetried() {
        givenHalls(1, 2);
        CyclicBarrier bothHoldARow = new CyclicBarrier(2);

        List<CompletableFuture<Object>> units = IntStream.rangeClosed(1, 2)
                .mapToObj(id -> app.unitOfWork().submit(executor, unit -> {
                    Session own = unit.get(Session.class);
                    Theatre.Hall second = own.find(Theatre.Hall.class, 3 - id);
                    own.find(Theatre.Hall.class, id).capacity = id;
                    own.flush();
                    bothHoldARow.await(60, SECONDS);
                    second.capacity = id;
                    return null;
                }))
                .toList();

        List<Throwable> failures = units.stream()
                .map(unit -> catchThrowable(unit::join))
                .filter(Objects::nonNull)
                .toList();
        assertThat(failures).singleElement().matches(JdbcModule::canRetry);
        assertThat(log.take()).hasSize(1);
    }

    /** Runs a task on another thread, and returns when that thread waits for a lock or has finished. */
    private static Future<?> startAndAwaitWaiting(Runnable task) {
        FutureTask<?> future = new FutureTask<>(task, null);
        Thread thread = new Thread(future);
        thread.start();
        Awaitility.await()
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(60))
                .until(() -> thread.getState() == Thread.State.WAITING || future.isDone());
        return future;
    }
}
