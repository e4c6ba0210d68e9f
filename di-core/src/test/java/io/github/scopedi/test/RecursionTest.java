package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.TOO_DEEP;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Assisted;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A factory that fetches itself through a container is a cycle if the recursion never ends, and works if it does. */
class RecursionTest {
    private final List<String> log = new ArrayList<>();
    private final AtomicReference<Container> captured = new AtomicReference<>();

    enum Way {
        ITS_CONTAINER,
        CAPTURED_CONTAINER,
        TRY_GET,
        PROVIDER,
        UNSCOPED
    }

    private Object fetch(Way way, Resolver deps, String name) {
        return switch (way) {
            case ITS_CONTAINER -> deps.container().get(name);
            case CAPTURED_CONTAINER -> captured.get().get(name);
            case TRY_GET -> deps.container().tryGet(name).value();
            case PROVIDER ->
                deps.container().provider(Key.of(Object.class).named(name)).get();
            case UNSCOPED -> deps.container().unscoped().get(name);
        };
    }

    private static Def<Object> unshared(String name, Factory<Object> factory) {
        return Def.of(Object.class, factory).named(name).unshared();
    }

    private Container start(Def<?>... definitions) {
        captured.set(app(definitions));
        return captured.get();
    }

    private static Object get(Container container, String name) throws Exception {
        return Task.onALargeStack(() -> container.get(name));
    }

    @ParameterizedTest
    @EnumSource
    void anUnsharedFactoryThatAlwaysFetchesItselfIsACycle(Way way) {
        Def<Object> self = unshared("a", deps -> fetch(way, deps, "a"));
        for (Def<Object> definition : List.of(self, self.in(Scope.APP))) {
            Container app = start(definition);
            assertThat(fails(CYCLE, () -> get(app, "a")).path()).containsExactly("\"a\" (Object)", "\"a\" (Object)");
        }
    }

    @ParameterizedTest
    @EnumSource
    void twoUnsharedFactoriesThatAlwaysFetchEachOtherAreACycle(Way way) {
        for (Factory<Object> back : List.<Factory<Object>>of(deps -> deps.get("a"), deps -> fetch(way, deps, "a"))) {
            Container app = start(unshared("a", deps -> fetch(way, deps, "b")), unshared("b", back));
            assertThat(fails(CYCLE, () -> get(app, "a")).path()).contains("\"a\" (Object)", "\"b\" (Object)");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Xint", "-XX:TieredStopAtLevel=3", "-XX:+TieredCompilation"})
    void theCycleIsFoundWithinADefaultStack(String mode, @TempDir Path folder) throws Exception {
        String classPath = Javac.LIBRARY + File.pathSeparator + Javac.pathOf(EndlessFactory.class);
        assertThat(Javac.java(folder, mode, "-Xbatch", "-cp", classPath, EndlessFactory.class.getName()))
                .isEqualTo("CYCLE");
    }

    static final class EndlessFactory {
        public static void main(String[] arguments) {
            Container app = Container.builder()
                    .add(Def.of(deps -> deps.container().get("a")).named("a").unshared())
                    .build();
            DIException last = null;
            for (int round = 0; round < 40; round++) {
                last = app.tryGet("a").error();
            }
            System.out.print(last.kind());
        }
    }

    static final class Greedy {
        @Inject
        Greedy(Container container) {
            container.get(Greedy.class);
        }
    }

    @Test
    void aConstructorThatAlwaysFetchesItsOwnClassThroughTheContainerIsACycle() {
        Container app = start(Def.wired(Greedy.class));
        assertThat(fails(CYCLE, () -> Task.onALargeStack(() -> app.get(Greedy.class)))
                        .path())
                .containsOnly("Greedy");
    }

    @Test
    void verifyReportsTheCycleAsOneProblem() {
        Container app = start(unshared("a", deps -> deps.container().get("a")));
        assertThat(fails(CYCLE, () -> Task.onALargeStack(Executors.callable(app::verify)))
                        .problems())
                .hasSize(1);
    }

    @Test
    void afterTheCycleTheThreadCanFetchAgainAndEverythingCloses() throws Exception {
        AtomicInteger left = new AtomicInteger(Integer.MAX_VALUE);
        Container app = start(resource("pool", log), unshared("a", deps -> {
            deps.get("pool");
            return left.decrementAndGet() > 0 ? deps.container().get("a") : "leaf";
        }));
        Object second = Task.onALargeStack(() -> {
            fails(CYCLE, () -> app.get("a"));
            left.set(3);
            return app.get("a");
        });
        assertThat(second).isEqualTo("leaf");
        app.close();
        assertThat(log).containsExactly("close pool");
    }

    @Test
    void aFactoryThatAlwaysFetchesItselfInANewRequestFailsWithoutOverflowingTheStack() {
        Container app = start(Def.of(deps -> {
                    try (Container next = captured.get().subContainer()) {
                        return next.get("a");
                    }
                })
                .named("a")
                .in(Scope.REQUEST));
        Container request = app.subContainer();
        assertThat(catchThrowable(() -> get(request, "a")))
                .isInstanceOfSatisfying(
                        DIException.class, failure -> assertThat(failure.kind()).isIn(CYCLE, TOO_DEEP));
        assertThat(app.openSubContainers()).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void aFactoryMayFetchItselfThroughAContainerABoundedNumberOfTimes(Way way) throws Exception {
        for (int depth : List.of(2, 10, 400)) {
            AtomicInteger left = new AtomicInteger(depth);
            Container app =
                    start(unshared("a", deps -> left.decrementAndGet() == 0 ? 1 : (Integer) fetch(way, deps, "a") + 1));
            assertThat(get(app, "a")).isEqualTo(depth);
        }
    }

    @Test
    void aFactoryMayCreateATreeOfItsOwnObjectsWhichClosesFromTheRoot() throws Exception {
        Deque<String> path = new ArrayDeque<>();
        Container app = start(unshared("node", deps -> {
            for (String branch : path.size() < 10 ? List.of("l", "r") : List.<String>of()) {
                path.addLast(branch);
                deps.container().get("node");
                path.removeLast();
            }
            return new Resource("/" + String.join("", path), log);
        }));
        get(app, "node");
        app.close();
        assertThat(log).hasSize(2047).doesNotHaveDuplicates().startsWith("close /", "close /r", "close /rr");
    }

    @Test
    void anUnsharedFactoryMayFetchItselfInANewSubContainer() throws Exception {
        Container app = start(unshared("a", deps -> {
            Container own = deps.container();
            if (own.scope().equals(Scope.SUB_REQUEST)) {
                return "leaf";
            }
            try (Container sub = own.subContainer()) {
                return List.of(sub.get("a"));
            }
        }));
        assertThat(get(app, "a")).isEqualTo(List.of(List.of("leaf")));
    }

    @Test
    void aSharedFactoryMayFetchItselfInAnotherRequest() throws Exception {
        Def<Integer> left = Def.supplied(Integer.class);
        Container app = start(
                left,
                Def.<Integer>of(deps -> {
                            int count = deps.get(left);
                            try (Container next = captured.get().subContainer().supply(left, count - 1)) {
                                return count == 0 ? 0 : count + next.get("sum", Integer.class);
                            }
                        })
                        .named("sum")
                        .in(Scope.REQUEST));
        assertThat(get(app.subContainer().supply(left, 10), "sum")).isEqualTo(55);
    }

    @Test
    void twoThreadsThatRunOneUnsharedFactoryAreNoCycle() throws Exception {
        Gate gate = new Gate();
        AtomicInteger runs = new AtomicInteger();
        Container app = start(unshared("outer", deps -> deps.container().get("inner")), unshared("inner", deps -> {
            int run = runs.incrementAndGet();
            if (run == 1) {
                gate.pass();
            }
            return run;
        }));
        Task<Object> first = new Task<>(() -> app.get("outer"));
        gate.awaitReached();
        assertThat(app.get("outer")).isEqualTo(2);
        gate.open();
        assertThat(first.join()).isEqualTo(1);
    }

    @Test
    void aRecursionThatEndsMayBeDeeperThanAChainOfDefinitions() throws Exception {
        AtomicInteger left = new AtomicInteger(600);
        Container app = start(unshared(
                "a",
                deps -> left.getAndDecrement() == 0 ? "end" : deps.container().get("a")));
        assertThat(get(app, "a")).isEqualTo("end");
    }

    static final class Link {
        @Inject
        Link(@Assisted int number, Provider<Links> links) {
            links.get().create(number + 1);
        }
    }

    interface Links {
        Link create(int number);
    }

    @Test
    void aProductThatAlwaysCreatesAnotherProductIsACycle() {
        Links links = start(Def.assisted(Links.class)).get(Links.class);
        assertThat(fails(CYCLE, () -> links.create(0))).hasCauseInstanceOf(StackOverflowError.class);
    }

    @Test
    void anOverflowThatNoRecursionOfFactoriesCausedIsNoCycle() {
        AtomicInteger left = new AtomicInteger(3);
        StackOverflowError overflow = new StackOverflowError();
        Container app = start(unshared("a", deps -> {
            if (left.getAndDecrement() == 0) {
                throw overflow;
            }
            return deps.container().get("a");
        }));
        assertThatThrownBy(() -> app.get("a")).isSameAs(overflow);
    }
}
