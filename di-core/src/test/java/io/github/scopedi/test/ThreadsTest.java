package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CANCELLED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.await;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadsTest {
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final Gate gate = new Gate();
    private final AtomicInteger builds = new AtomicInteger();
    private final Def<Resource> slow = Def.of(Resource.class, deps -> {
                builds.incrementAndGet();
                gate.pass();
                return new Resource("slow", log);
            })
            .named("slow");

    private Task<Object> startSlow(Container container) throws InterruptedException {
        Task<Object> builder = new Task<>(() -> container.get("slow"));
        gate.awaitReached();
        return builder;
    }

    @Test
    void threadsThatRaceShareOneBuildAndStallNobodyElse() throws Exception {
        Container app = app(slow, resource("quick", log));
        Task<Object> builder = startSlow(app);
        List<Task<Object>> waiters = Stream.generate(() -> new Task<>(() -> app.get("slow")).blocked())
                .limit(8)
                .toList();
        assertThat(app.get("quick")).isNotNull();
        app.subContainer().close();
        gate.open();
        for (Task<Object> waiter : waiters) {
            assertThat(waiter.join()).isSameAs(builder.join());
        }
        assertThat(builds).hasValue(1);
    }

    @Test
    void aWaiterTriesForItselfIfTheBuildFails() throws Exception {
        Container app = app(Def.of(deps -> {
                    gate.pass();
                    return builds.incrementAndGet() == 1 ? null : "second";
                })
                .named("slow"));
        Task<Object> builder = startSlow(app);
        Task<Object> waiter = new Task<>(() -> app.get("slow")).blocked();
        gate.open();
        fails(BUILD_FAILED, builder::join);
        assertThat(waiter.join()).isEqualTo("second");
    }

    @Test
    void waitingCanBeInterruptedAndTheBuildGoesOn() throws Exception {
        Container app = app(slow);
        Task<Object> builder = startSlow(app);
        Task<List<Object>> waiter =
                new Task<>(() -> List.<Object>of(app.tryGet("slow").error().kind(), Thread.interrupted())).blocked();
        waiter.thread.interrupt();
        assertThat(waiter.join()).containsExactly(CANCELLED, true);
        gate.open();
        assertThat(builder.join()).isSameAs(app.get(slow));
    }

    @Test
    void aFactoryMayFetchOnAnotherThreadAndWaitForIt() {
        Container app = app(
                resource("inner", log),
                Def.of(deps -> new Resource("outer " + new Task<>(() -> deps.get(Resource.class).name).join(), log))
                        .named("outer"));
        app.get("outer");
        app.close();
        assertThat(log).containsExactly("close outer inner", "close inner");
    }

    @Test
    void noMonitorIsHeldAroundFactoriesOrClosers() {
        Action<Object> countMonitors = object -> log.add("monitors "
                + ManagementFactory.getThreadMXBean()
                        .getThreadInfo(new long[] {Thread.currentThread().getId()}, true, false)[0]
                        .getLockedMonitors()
                        .length);
        Container app =
                app(resource("r", log).in(Scope.REQUEST).onInit(countMonitors).closeWith(countMonitors));
        app.subContainer().get("r");
        app.close();
        assertThat(log).containsExactly("monitors 0", "monitors 0");
    }

    @Test
    void readingAMadeObjectAllocatesNothing() {
        Def<Resource> handle = resource("r", log);
        Key<Resource> key = Key.of(Resource.class).named("r");
        Container request = app(
                        handle,
                        resource("other", log)
                                .qualified(Named.class.cast(LookupTest.One.class.getAnnotation(Named.class)))
                                .keepOpen()
                                .in(Scope.REQUEST),
                        Def.value(new StringBuilder()))
                .subContainer();
        Provider<Resource> provider = request.provider(handle);
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) { // the JVM itself allocates a little as it links and compiles
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 1000; i++) {
                request.get(handle);
                request.get(key);
                request.get("tagged");
                request.get("r", AutoCloseable.class);
                request.get(Appendable.class);
                provider.get();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }

    @Test
    void aCycleOnOneThreadIsReportedWithItsPath() {
        for (UnaryOperator<Def<Resource>> sharing : List.<UnaryOperator<Def<Resource>>>of(d -> d, Def::unshared)) {
            Container app = app(
                    resource("top", log, "a"),
                    sharing.apply(resource("a", log, "b")),
                    sharing.apply(resource("b", log, "a")));
            assertThat(fails(CYCLE, () -> app.get("top")).path())
                    .containsExactly("\"top\" (Resource)", "\"a\" (Resource)", "\"b\" (Resource)", "\"a\" (Resource)");
        }
        fails(
                CYCLE,
                () -> app(Def.of(Object.class, deps -> deps.get(Object.class))).get(Object.class));
    }

    @Test
    void aCycleThroughTheContainerItselfIsNoDeadlock() {
        Container app = app(Def.of(deps -> deps.container().get("b")).named("a"), resource("b", log, "a"));
        fails(CYCLE, () -> app.get("a"));
    }

    @Test
    void aCycleThroughAnotherThreadKeepsItsKind() {
        Container app = app(
                Def.of(deps -> CompletableFuture.supplyAsync(() -> deps.get("b"))
                                .get())
                        .named("a"),
                resource("b", log, "a"));
        fails(CYCLE, () -> app.get("a"));
    }

    @Test
    void aCycleEnteredFromBothEndsFailsOnBothThreads() {
        for (boolean hop : List.of(false, true)) {
            CountDownLatch bothInside = new CountDownLatch(2);
            Function<String, Factory<Object>> needing = other -> deps -> {
                bothInside.countDown();
                await(bothInside);
                return hop ? new Task<>(() -> deps.get(other)).join() : deps.get(other);
            };
            Container app = app(
                    Def.of(needing.apply("b")).named("a"),
                    Def.of(needing.apply("a")).named("b"));
            Task<Object> a = new Task<>(() -> app.get("a"));
            Task<Object> b = new Task<>(() -> app.get("b"));
            assertThat(fails(CYCLE, a::join).path()).containsExactly("\"a\"", "\"b\"", "\"a\"");
            assertThat(fails(CYCLE, b::join).path()).containsExactly("\"b\"", "\"a\"", "\"b\"");
        }
    }

    @Test
    void aCycleThroughAProviderIsAllowedOnlyIfItIsUsedLater() {
        Key<Resource> b = Key.of(Resource.class).named("b");
        Container later = app(Def.of(deps -> deps.provider(b)).named("a"), resource("b", log, "a"));
        assertThat(later.get("a", Provider.class).get()).isSameAs(later.get(b));
        fails(
                CYCLE,
                () -> app(Def.of(deps -> deps.provider(b).get()).named("a"), resource("b", log, "a"))
                        .get("a"));
    }

    @ParameterizedTest // frames are of a different size under each, and largest in the first compiler's profiled code
    @ValueSource(strings = {"-Xint", "-XX:TieredStopAtLevel=3", "-XX:+TieredCompilation"})
    void aChainOf500FitsADefaultStackAndALongerOneIsTooDeep(String mode, @TempDir Path folder) throws Exception {
        String classPath = Javac.LIBRARY + File.pathSeparator + Javac.pathOf(DeepChain.class);
        assertThat(Javac.java(folder, mode, "-Xbatch", "-cp", classPath, DeepChain.class.getName()))
                .isEqualTo("500 TOO_DEEP 501");
    }

    static final class DeepChain {
        private static Container chain(int length) {
            ContainerBuilder builder = Container.builder().add(Def.of(deps -> 1).named("n1"));
            for (int i = 2; i <= length; i++) {
                String previous = "alias" + (i - 1);
                builder.add(Def.alias(Integer.class, Key.of(Integer.class).named("n" + (i - 1)))
                        .named(previous));
                builder.add(Def.of(
                                Integer.class,
                                deps -> deps.tryGet(previous, Integer.class).value() + 1)
                        .named("n" + i));
            }
            return builder.build();
        }

        public static void main(String[] arguments) {
            Object last = null;
            for (int round = 0; round < 40; round++) {
                last = chain(500).get("n500");
            }
            DIException longer = chain(501).tryGet("n501").error();
            System.out.print(last + " " + longer.kind() + " " + longer.path().size());
        }
    }

    @Test
    void anObjectFinishedAfterClosingBeganIsClosedAtOnce() throws Exception {
        Container app = app(slow);
        Task<Object> builder = startSlow(app);
        Task<Object> waiter = new Task<>(() -> app.get("slow")).blocked();
        app.close();
        assertThat(log).isEmpty();
        gate.open();
        fails(CLOSED, builder::join);
        fails(CLOSED, waiter::join);
        assertThat(log).containsExactly("close slow");
    }

    @Test
    void aParentWaitsForASubContainerThatAnotherThreadIsClosing() throws Exception {
        Container app = app(
                resource("pool", log),
                resource("connection", log, "pool").in(Scope.REQUEST).closeWith(connection -> {
                    gate.pass();
                    connection.close();
                }));
        Container request = app.subContainer();
        request.get("connection");
        Task<Object> closingRequest = new Task<>(Executors.callable(request::close));
        gate.awaitReached();
        Task<Object> closingApp = new Task<>(Executors.callable(app::close)).blocked();
        request.close(); // a second close does not wait
        assertThat(log).isEmpty();
        gate.open();
        closingRequest.join();
        closingApp.join();
        assertThat(log).containsExactly("close connection", "close pool");
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void tenThousandVirtualThreadsAllBlockInTheirFactoriesAtOnce() throws Exception {
        int count = 10_000;
        CountDownLatch allAsking = new CountDownLatch(count);
        CountDownLatch allInside = new CountDownLatch(count);
        AtomicInteger closed = new AtomicInteger();
        Container app = app(
                slow,
                Def.of(AutoCloseable.class, deps -> {
                            allAsking.countDown();
                            deps.get(slow);
                            allInside.countDown();
                            await(allInside); // only if no thread pins its carrier
                            return closed::incrementAndGet;
                        })
                        .in(Scope.REQUEST));
        var threads = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        List<Future<?>> requests = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            requests.add(threads.submit(() -> {
                try (Container request = app.subContainer()) {
                    return request.get(AutoCloseable.class);
                }
            }));
        }
        await(allAsking);
        gate.open();
        for (Future<?> request : requests) {
            request.get(Fixtures.PATIENCE_SECONDS, TimeUnit.SECONDS);
        }
        assertThat(List.of(builds.get(), closed.get(), app.openSubContainers())).containsExactly(1, count, 0);
    }
}
