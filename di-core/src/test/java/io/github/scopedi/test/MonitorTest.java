package io.github.scopedi.test;

import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.eventually;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.monitor.Creation;
import io.github.scopedi.monitor.Held;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.monitor.OpenContainer;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.LateSupplier;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Task;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings("try") // an Entered only has to be closed
class MonitorTest {
    private static final Duration AT_ONCE = Duration.ofNanos(1);

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final RecordingLogger logger = new RecordingLogger(System.Logger.Level.INFO);
    private final Gate gate = new Gate();
    private final Monitor monitor = new Monitor();
    private final Container app = Container.builder()
            .logger(logger)
            .install(monitor)
            .lazyScope(Scope.SESSION, deps -> deps.container().open(Scope.SESSION, unused -> {}))
            .add(
                    resource("pool", log),
                    resource("connection", log, "pool").in(Scope.REQUEST),
                    resource("file", log).in(Scope.SUB_REQUEST),
                    resource("stuck", log).in(Scope.REQUEST).closeWith(stuck -> gate.pass()))
            .build();

    @AfterEach
    void stop() {
        gate.open();
        app.close();
    }

    private List<String> heldNames(int index) {
        return monitor.openContainers().get(index).held().stream()
                .map(Held::name)
                .toList();
    }

    private String awaitLine(int number) {
        eventually("the log has line " + number, () -> logger.lines.size() >= number);
        return logger.lines.get(number - 1);
    }

    /** Returns when the watching thread has looked at every container that was open before this call. */
    private void awaitAnotherRound() {
        monitor.warnAfter(AT_ONCE);
        // A round warns of the oldest container first, so the marker is the last.
        app.unitOfWork().named("marker").run(unit -> awaitAndRemove("WARNING The request container \"marker\""));
        awaitAndRemove("INFO The request container \"marker\"");
    }

    private void awaitAndRemove(String start) {
        eventually(start, () -> logger.lines.removeIf(line -> line.startsWith(start)));
    }

    @Test
    void theOpenContainersAreListedOldestFirstWithWhatTheyHold() {
        app.open(Scope.SESSION, unused -> {});
        app.subContainer().close();
        Container request = app.subContainer();
        request.get("connection");
        request.get("stuck");
        request.subContainer().get("file");

        List<OpenContainer> open = monitor.openContainers();

        assertThat(open)
                .extracting(OpenContainer::scope)
                .containsExactly(Scope.SESSION, Scope.REQUEST, Scope.SUB_REQUEST);
        assertThat(open).extracting(OpenContainer::age).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(heldNames(1)).containsExactly("connection", "stuck");
        assertThat(open.get(1).held().get(0).age())
                .isLessThanOrEqualTo(open.get(1).age());
        assertThat(open.get(2).toString())
                .startsWith("sub-request, open for PT")
                .contains("holding [file PT");
        assertThat(app.get(Monitor.class)).isSameAs(monitor);
    }

    @Test
    void theThreadIsTheLastThatHasEnteredAndNotLeft() throws Exception {
        Container request = app.subContainer();
        Optional<String> self = Optional.of(Thread.currentThread().getName());
        try (Container.Entered entered = request.enter()) {
            Task<?> worker = new Task<>(() -> {
                try (Container.Entered too = request.enter()) {
                    gate.pass();
                }
                return request;
            });
            gate.awaitReached();
            assertThat(monitor.openContainers().get(0).thread()).contains("task");
            gate.open();
            worker.join();
            assertThat(monitor.openContainers().get(0).thread()).isEqualTo(self);
        }
        assertThat(monitor.openContainers().get(0).thread()).isEmpty();
    }

    @Test
    void anObjectIsHeldUntilItsCloserHasFinishedAndTheWarningShowsThatCloser() throws Exception {
        Container request = app.subContainer();
        request.get("connection");
        request.get("stuck");
        Task<?> closing = new Task<>(Executors.callable(request::close));
        gate.awaitReached();

        assertThat(heldNames(0)).containsExactly("connection", "stuck");
        monitor.warnAfter(AT_ONCE);
        assertThat(awaitLine(1)).contains("The thread \"task\" is working", "Fixtures$Gate.pass");

        gate.open();
        closing.join();
        assertThat(monitor.openContainers()).isEmpty();
    }

    @Test
    void aResourceThatIsReleasedEarlyLeavesTheOthersInOrder() {
        Container request = app.subContainer();
        List.of("a", "b", "c").forEach(name -> Containers.holding(request, name));

        Containers.released(request, "a");
        Containers.released(request, "unknown");

        assertThat(heldNames(0)).containsExactly("b", "c");
    }

    @Test
    void theSlowestCreationsAreThoseOfTheApplicationsScope() {
        Def<String> slow = Def.of(String.class, deps -> {
            Thread.sleep(20);
            return "slow";
        });
        app.child("plugin", binder -> binder.add(slow)).get(slow);
        app.subContainer().get("connection");

        List<Creation> creations = monitor.slowestCreations();

        assertThat(creations).extracting(Creation::name).containsExactlyInAnyOrder("String", "pool");
        assertThat(creations).extracting(Creation::took).isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void aStuckUnitGetsOneWarningWithItsLabelItsObjectsAndItsLineAndThenAMessageWhenItCloses() throws Exception {
        Task<?> job = new Task<>(() -> app.unitOfWork().named("nightly\nrun").call(unit -> {
            unit.get("connection");
            unit.subContainer().get("file");
            waitForTheLock();
            return unit;
        }));
        gate.awaitReached();

        monitor.warnAfter(AT_ONCE);

        assertThat(awaitLine(1))
                .startsWith("WARNING The request container \"nightly\\u000arun\" has been open for ")
                .containsPattern("It holds connection \\(for .*\\), file \\(for .*\\)\\.")
                .contains("MonitorTest.waitForTheLock(MonitorTest.java:")
                .doesNotContain("opened here");
        awaitAnotherRound();
        gate.open();
        job.join();
        assertThat(awaitLine(2))
                .startsWith("INFO The request container \"nightly")
                .contains("has closed after");
        assertThat(logger.lines).hasSize(2);
    }

    private void waitForTheLock() throws InterruptedException {
        gate.pass();
    }

    @Test
    void aContainerThatWasOpenedByHandAndForgottenIsReportedWithThePlaceThatOpenedIt() {
        monitor.warnAfter(Duration.ofDays(1));
        forget();
        monitor.warnAfter(AT_ONCE);

        assertThat(awaitLine(1))
                .contains("It holds nothing", "No thread has entered")
                .containsPattern("opened here:\n\tat .*MonitorTest.forget\\(");
    }

    private void forget() {
        app.subContainer();
    }

    @Test
    void exemptRequestsSessionsAndChildrenGetNoWarning() {
        app.open(Scope.SESSION, unused -> {});
        app.child("plugin");
        monitor.exempt(app.subContainer());
        monitor.exempt(app.subContainer().subContainer());

        awaitAnotherRound();

        assertThat(logger.lines).isEmpty();
        assertThat(monitor.openContainers()).hasSize(5);
    }

    @Test
    void aYoungContainerGetsNoWarningHoweverLongTheLimitIs() {
        monitor.warnAfter(Duration.ofSeconds(Long.MAX_VALUE));
        app.subContainer();
        app.close(); // waits for the watching thread

        assertThat(logger.lines).isEmpty();
    }

    @Test
    void theWatchingThreadEndsWithItsApplicationAndTheMonitorServesTheNextApplication() {
        monitor.warnAfter(Duration.ofDays(1));
        List<Thread> watchers = watchers();
        app.close();
        assertThat(watchers).singleElement().matches(thread -> thread.isDaemon() && !thread.isAlive());

        try (Container next = Container.builder().install(monitor).build()) {
            next.subContainer();
            assertThat(watchers()).hasSize(1);
            assertThat(monitor.openContainers()).hasSize(1);
        }
        assertThat(watchers()).isEmpty();
    }

    private static List<Thread> watchers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("scoped-di-monitor"))
                .toList();
    }

    @Test
    void theMonitorKeepsNoContainerThatHasClosed() {
        monitor.warnAfter(Duration.ofDays(1));
        WeakReference<Container> unit = new WeakReference<>(app.unitOfWork().call(container -> container));

        assertCollected(unit);
    }

    @Test
    void requestsGoOnWhileASnapshotOfTenThousandContainersIsHalfTaken() throws Exception {
        List<Container> requests = new ArrayList<>();
        IntStream.range(0, 5000).forEach(i -> requests.add(app.subContainer()));
        Containers.openWithLateSupply(app, new BlockingLabel(), unused -> {});
        IntStream.range(0, 4999).forEach(i -> requests.add(app.subContainer()));
        Task<List<OpenContainer>> snapshot = new Task<>(monitor::openContainers);
        gate.awaitReached();

        for (Container request : requests) {
            request.get("connection");
            request.close();
        }
        app.unitOfWork().run(unit -> unit.get("connection"));
        gate.open();

        assertThat(snapshot.join()).hasSize(10_000);
        assertThat(monitor.openContainers()).hasSize(1);
    }

    /** Stops the thread that takes a snapshot. */
    private final class BlockingLabel implements LateSupplier {
        @Override
        public @Nullable Object supply(Def<?> definition) {
            return null;
        }

        @Override
        public String label() {
            try {
                gate.pass();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            return "slow";
        }
    }

    @Test
    void theApplicationIsNotListedEvenToAnotherListener() {
        Monitor second = new Monitor();
        List<Integer> counts = new ArrayList<>();
        Container.builder()
                .install(second)
                .listen(new ContainerListener() {
                    @Override
                    public void opened(Container container) {
                        counts.add(second.openContainers().size());
                    }
                })
                .build()
                .subContainer();

        assertThat(counts).containsExactly(0, 1);
    }

    @Test
    void aContainerBelowAHiddenContainerIsListedAndGetsNoWatchingThreadOfItsOwn() {
        Def<Container> work = Def.of(Container.class, deps -> deps.container().subContainer())
                .named("work")
                .in(Scope.REQUEST);
        monitor.warnAfter(Duration.ofDays(1));

        app.child("plugin", binder -> binder.add(work)).unscoped().get(work);

        assertThat(monitor.openContainers())
                .extracting(OpenContainer::scope)
                .containsExactly(Scope.APP, Scope.SUB_REQUEST);
        assertThat(watchers()).hasSize(1);
    }

    @Test
    void aListenerThatWasAddedBeforeTheMonitorCanExemptANewRequest() {
        ContainerListener exempting = new ContainerListener() {
            @Override
            public void opened(Container container) {
                if (container.label().equals(Optional.of("poll"))) {
                    monitor.exempt(container);
                }
            }
        };

        try (Container other = Container.builder()
                .logger(logger)
                .listen(exempting)
                .install(monitor)
                .build()) {
            other.unitOfWork().named("poll").run(poll -> {
                monitor.warnAfter(AT_ONCE);
                other.unitOfWork()
                        .named("marker")
                        .run(unit -> awaitAndRemove("WARNING The request container \"marker\""));
            });
        }

        assertThat(logger.lines).noneMatch(line -> line.contains("\"poll\""));
    }

    @Test
    void theWarningNamesAConnectionHoweverManyObjectsTheRequestHasTakenBefore() {
        Container request = app.subContainer();
        IntStream.range(0, 30).forEach(i -> Containers.holding(request, "service " + i));
        IntStream.range(0, 1000).forEach(i -> Containers.holding(request, "Statement"));
        request.get("connection");

        monitor.warnAfter(AT_ONCE);

        assertThat(awaitLine(1))
                .containsPattern("Statement \\(1000 objects, the oldest for [^)]*\\), connection \\(for ")
                .hasSizeLessThan(2000);
    }

    @Test
    void aThreadWithoutANameIsShownByItsNumber() throws Exception {
        Container request = app.subContainer();
        Thread nameless = new Thread(request::enter, ""); // as every virtual thread is by default
        nameless.start();
        nameless.join();

        assertThat(monitor.openContainers().get(0).thread())
                .hasValueSatisfying(name -> assertThat(name).matches("#\\d+"));
    }

    @Test
    void aLabelThatThrowsStopsNeitherTheWarningsNorASnapshot() {
        LateSupplier broken = new LateSupplier() {
            @Override
            public @Nullable Object supply(Def<?> definition) {
                return null;
            }

            @Override
            public String label() {
                throw new IllegalStateException("the message has been recycled");
            }
        };
        Containers.openWithLateSupply(app, broken, unused -> {});

        assertThat(monitor.openContainers()).extracting(OpenContainer::label).containsExactly(Optional.empty());
        monitor.warnAfter(AT_ONCE);
        assertThat(awaitLine(1)).contains("label() threw an exception");
        awaitAndRemove("WARNING The request container has been open");
    }

    @Test
    void anAgeThatIsNotPositiveIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> monitor.warnAfter(Duration.ZERO));
        assertThatIllegalArgumentException().isThrownBy(() -> monitor.warnAfter(Duration.ofSeconds(-1)));
    }
}
