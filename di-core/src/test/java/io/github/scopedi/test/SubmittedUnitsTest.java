package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.eventually;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Units of work that an executor runs, or fails to run. */
class SubmittedUnitsTest extends TransactionFixture {
    private final Container app = start();
    private final UnitOfWork units = app.unitOfWork().named("import");
    private final Gate gate = new Gate();

    private CompletableFuture<String> submitOrder() {
        return units.submit(later, unit -> unit.get(order).name);
    }

    /** Runs the next task on another thread, and returns once the task has reached the gate. */
    private Task<Object> runUntilGate() throws InterruptedException {
        Task<Object> worker = new Task<>(Executors.callable(queue.remove()));
        gate.awaitReached();
        return worker;
    }

    private String orderAndWait(Container unit) throws InterruptedException {
        unit.get(order);
        gate.pass();
        return "done";
    }

    private static Throwable failureOf(CompletableFuture<?> future) {
        assertThat(future).isCompletedExceptionally();
        return future.handle((result, thrown) -> thrown).join();
    }

    private void assertLoggedOnce(String text, Throwable thrown) {
        assertThat(logger.lines).singleElement().asString().startsWith("ERROR").contains(text, "\"import\"");
        assertThat(logger.exceptions).containsExactly(thrown);
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void theContainerOpensAtOnceAndTheFutureCompletesAfterItHasClosed() {
        CompletableFuture<String> seen =
                submitOrder().thenApply(name -> name + " " + app.openSubContainers() + " " + log);
        assertThat(app.openSubContainers()).isOne();

        queue.remove().run();

        assertThat(seen).isCompletedWithValue("order 0 [commit order, close order]");
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void parallelUnitsEachHaveTheirOwnObjects() {
        ExecutorService pool = Executors.newFixedThreadPool(4);
        CyclicBarrier allRunning = new CyclicBarrier(4);
        try {
            List<CompletableFuture<Resource>> futures = Stream.generate(() -> units.submit(pool, unit -> {
                        allRunning.await(Fixtures.PATIENCE_SECONDS, TimeUnit.SECONDS);
                        return unit.get(order);
                    }))
                    .limit(4)
                    .toList();

            assertThat(futures.stream().map(CompletableFuture::join)).doesNotHaveDuplicates();
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void aFailureCompletesTheFutureAndIsLoggedWithTheLabel() {
        CompletableFuture<Object> future = units.submit(Runnable::run, unit -> throwFailure());

        assertThat(failureOf(future)).isSameAs(failure);
        assertLoggedOnce("Running", failure);
    }

    @Test
    void aCancellationExceptionOfTheWorkItselfIsLogged() {
        CancellationException own = new CancellationException();

        CompletableFuture<Object> future = units.submit(Runnable::run, unit -> {
            throw own;
        });

        assertThat(future).isCompletedExceptionally();
        assertLoggedOnce("Running", own);
    }

    @Test
    void aFailedCallbackIsLoggedAsAFailureAfterTheWork() {
        CompletableFuture<Object> future = units.submit(Runnable::run, unit -> {
            unit.afterSuccess(this::throwFailure);
            return "stored";
        });

        assertLoggedOnce("after its work had finished", failureOf(future));
    }

    @Test
    void aRejectedTaskThrowsAndLeaksNothing() {
        RejectedExecutionException rejection = new RejectedExecutionException();
        Executor full = task -> {
            queue.add(task);
            throw rejection;
        };

        assertThatThrownBy(() -> units.submit(full, unit -> log.add("work")).isDone())
                .isSameAs(rejection);
        queue.remove().run();

        assertThat(log).isEmpty();
        assertThat(logger.lines).isEmpty();
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void aUnitThatIsCancelledInTheQueueClosesAtOnceAndNeverRuns() {
        submitOrder().cancel(false);
        assertThat(app.openSubContainers()).isZero();

        queue.remove().run();

        assertThat(log).isEmpty();
        assertThat(logger.lines).isEmpty();
    }

    @Test
    void aUnitThatTimesOutInTheQueueNeverRunsAndIsLogged() {
        TimeoutException timeout = new TimeoutException();

        submitOrder().completeExceptionally(timeout);
        queue.remove().run();

        assertThat(log).isEmpty();
        assertLoggedOnce("Running", timeout);
    }

    @Test
    void aTimeOutDoesNotStopARunningUnit() throws Exception {
        CompletableFuture<String> future = units.submit(later, this::orderAndWait);
        Task<Object> worker = runUntilGate();

        future.completeExceptionally(new TimeoutException());
        gate.open();
        worker.join();

        assertThat(log).containsExactly("commit order", "close order");
    }

    @Test
    void cancellingARunningUnitFailsItAndCancelsItsStatementButLogsNothing() throws Exception {
        CompletableFuture<String> future = units.submit(later, unit -> {
            unit.get(database).write();
            return orderAndWait(unit);
        });
        Task<Object> worker = runUntilGate();

        future.cancel(true);
        assertThat(log).containsExactly("cancel database");
        gate.open();
        worker.join();

        assertThat(log).containsExactly("cancel database", "roll back order", "close order", "end database");
        assertThat(logger.lines).isEmpty();
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void aCallbackThatFailsInACancelledUnitIsLogged() throws Exception {
        CompletableFuture<String> future = units.submit(later, unit -> {
            unit.afterClose(this::throwFailure);
            return orderAndWait(unit);
        });
        Task<Object> worker = runUntilGate();

        future.cancel(false);
        gate.open();
        worker.join();

        assertThat(logger.exceptions).hasSize(1);
        assertThat(logger.exceptions.get(0).getSuppressed())
                .extracting(Throwable::getCause)
                .containsExactly(failure);
    }

    @Test
    void cancellingDoesNotDisturbACommitThatHasBegun() throws Exception {
        CompletableFuture<Object> future = units.submit(later, unit -> {
            unit.afterSuccess(note("mail"));
            unit.get(order);
            return unit.get(database).write().during("prepare", gate::pass);
        });
        Task<Object> worker = runUntilGate();

        future.cancel(true);
        gate.open();
        worker.join();

        assertThat(log)
                .containsExactly("commit order", "prepare database", "last commit database", "close order", "mail");
    }

    @Test
    void aCommitThatFailsAfterALateCancellationIsLogged() throws Exception {
        CompletableFuture<Object> future = units.submit(
                later, unit -> unit.get(database).during("prepare", gate::pass).failIn("commit", failure));
        Task<Object> worker = runUntilGate();

        future.cancel(true);
        gate.open();
        worker.join();

        assertThat(logger.exceptions).extracting(Throwable::getCause).containsExactly(failure);
    }

    @Test
    void aShutdownWaitsForAQueuedUnitAndRefusesANewOne() throws Exception {
        CompletableFuture<String> future = submitOrder();
        Task<Boolean> shutdown = beginShutdown(app);

        fails(CLOSED, this::submitOrder);
        queue.remove().run();

        assertThat(shutdown.join()).isTrue();
        assertThat(future).isCompletedWithValue("order");
    }

    @Test
    void aShutdownWaitsForTheUnitThatACallbackSubmitsMeanwhile() throws Exception {
        Container request = app.subContainer();
        request.afterClose(() -> assertThat(submitOrder()).isNotDone());
        Task<Boolean> shutdown = beginShutdown(app);

        request.close();
        queue.remove().run();

        assertThat(shutdown.join()).isTrue();
        assertThat(log).containsExactly("commit order", "close order");
    }

    @Test
    void closingTheApplicationFailsAQueuedUnitAndLogsIt() {
        CompletableFuture<String> future = submitOrder();

        assertThat(app.shutdown(Duration.ZERO)).isFalse();
        queue.remove().run();

        assertThat(log).isEmpty();
        assertLoggedOnce("Running", fails(CLOSED, () -> {
            throw failureOf(future);
        }));
    }

    @Test
    void aDiscardedTaskIsClosedAndLoggedByALaterSubmit() {
        CompletableFuture<String> future = submitOrder();
        queue.clear();

        eventually("the discarded unit fails", () -> {
            System.gc();
            return units.submit(Runnable::run, unit -> future.isDone()).join();
        });

        assertLoggedOnce("Running", fails(CANCELLED, () -> {
            throw failureOf(future);
        }));
    }

    @Test
    void aShutdownStopsWaitingForATaskThatIsDiscardedMeanwhile() throws Exception {
        CompletableFuture<String> future = submitOrder();
        Task<Boolean> shutdown = beginShutdown(app);

        assertCollected(new WeakReference<>(queue.remove()));

        assertThat(shutdown.join()).isTrue();
        assertThat(failureOf(future)).hasMessageContaining("discarded");
    }

    @Test
    void aQueuedTaskDoesNotLookDiscardedAndACompletedFutureKeepsNoContainer() {
        CompletableFuture<WeakReference<Container>> future = units.submit(later, WeakReference::new);
        assertCollected(new WeakReference<>(new Object()));
        units.submit(Runnable::run, unit -> 1).join();

        queue.remove().run();

        assertCollected(future.join());
        assertThat(future).isCompleted();
    }
}
