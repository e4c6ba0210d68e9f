package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.eventually;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClosingTest {
    private final List<String> log = new CopyOnWriteArrayList<>();

    /** A resource that fetches others long after it was made. */
    static final class Lazy extends Resource {
        final Resolver deps;

        Lazy(String name, List<String> log, Resolver deps) {
            super(name, log);
            this.deps = deps;
        }
    }

    private Def<Lazy> lazy(String name, String... needs) {
        return Def.of(Lazy.class, deps -> {
                    Arrays.stream(needs).forEach(deps::get);
                    return new Lazy(name, log, deps);
                })
                .named(name);
    }

    private Def<Resource> throwing(String name, Throwable thrown) {
        return resource(name, log).closeWith(object -> {
            log.add("close " + name);
            if (thrown instanceof Error error) {
                throw error;
            }
            throw (Exception) thrown;
        });
    }

    private static void use(Container container, String... names) {
        Arrays.stream(names).forEach(container::get);
    }

    @Test
    void closesDependentsFirstAndOnlyWhatWasMade() {
        Container app = app(
                resource("pool", log),
                resource("repo", log, "pool"),
                resource("service", log, "repo"),
                resource("idle", log));
        use(app, "service");
        app.close();
        assertThat(log).containsExactly("close service", "close repo", "close pool");
    }

    @Test
    void closesAnObjectThatIsCloseableWhateverItsDeclaredType() {
        Container app = app(Def.of(Object.class, deps -> new Resource("hidden", log)));
        app.get(Object.class);
        app.close();
        assertThat(log).containsExactly("close hidden");
    }

    @Test
    void closeWithTakesThePlaceOfCloseAndTheLastOneCounts() {
        Container app = app(resource("a", log).closeWith(a -> log.add("first")).closeWith(a -> log.add("second")));
        use(app, "a");
        app.close();
        assertThat(log).containsExactly("second");
    }

    @Test
    void neverClosesValuesSuppliedObjectsOrWhatIsKeptOpen() {
        Def<Resource> supplied = Def.supplied(Resource.class).named("supplied").in(Scope.APP);
        Container app = app(
                Def.value(new Resource("value", log)).named("value"),
                supplied,
                resource("kept", log).keepOpen());
        app.supply(supplied, new Resource("supplied", log));
        use(app, "value", "supplied", "kept");
        app.close();
        assertThat(log).isEmpty();
    }

    @Test
    void shutsAnExecutorDownAndLetsItsWorkFinish() throws Exception {
        Gate gate = new Gate();
        Container app = app(Def.of(ExecutorService.class, deps -> Executors.newSingleThreadExecutor()));
        ExecutorService executor = app.get(ExecutorService.class);
        Future<String> work = executor.submit(() -> {
            gate.pass();
            return "done";
        });
        Task<Boolean> closing = new Task<>(() -> {
            app.close();
            return executor.isTerminated();
        });
        eventually("shutdown is called", executor::isShutdown);
        gate.open();
        assertThat(closing.join()).isTrue();
        assertThat(work.get()).isEqualTo("done");
    }

    @Test
    void interruptsAnExecutorThatDoesNotEnd() throws Exception {
        Gate neverOpened = new Gate();
        Container app = app(Def.of(ExecutorService.class, deps -> Executors.newSingleThreadExecutor()));
        Future<String> work = app.get(ExecutorService.class).submit(() -> {
            neverOpened.pass();
            return "done";
        });
        neverOpened.awaitReached();
        app.close();
        assertThatThrownBy(work::get).hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void aFactoryDoesNotTakeOverWhatItFetched() {
        Container app = app(
                resource("shared", log),
                resource("unshared", log).unshared(),
                resource("kept", log).unshared().keepOpen(),
                Def.value(new Resource("value", log)).named("value"),
                Def.alias(Resource.class, Key.of(Resource.class).named("shared"))
                        .named("alias"));
        for (String name : List.of("shared", "unshared", "kept", "value", "alias")) {
            try (Container child = app.child(
                    "c", binder -> binder.add(Def.of(deps -> deps.get(name)).named("again")))) {
                child.get("again");
            }
        }
        assertThat(log).containsExactly("close unshared");
        app.close();
        assertThat(log).containsExactly("close unshared", "close shared");
    }

    @Test
    void anObjectThatArrivesTwiceIsClosedOnceAtItsLastTurn() {
        Resource twice = new Resource("twice", log);
        Container app = app(
                Def.of(deps -> twice).named("a"),
                resource("between", log, "a"),
                Def.of(deps -> deps.manage(twice)).named("b"));
        use(app, "between", "b");
        app.manage(twice);
        app.close();
        assertThat(log).containsExactly("close between", "close twice");
    }

    @Test
    void managingAnObjectThatHasACloserAddsNoSecondClosing() {
        Container app = app(resource("a", log).closeWith(a -> log.add("closeWith")));
        app.manage(app.get(Resource.class));
        app.close();
        assertThat(log).containsExactly("closeWith");
    }

    @Test
    void aManagedResourceClosesAfterItsUserAndEvenIfTheFactoryFails() {
        Container app = app(
                Def.of(deps -> new Resource(deps.manage(new Resource("inner", log)).name + " user", log))
                        .named("user"),
                Def.of(deps -> {
                            deps.manage(new Resource("orphan", log));
                            throw new IOException();
                        })
                        .named("broken"));
        fails(BUILD_FAILED, () -> app.get("broken"));
        use(app, "user");
        app.close();
        assertThat(log).containsExactly("close inner user", "close inner", "close orphan");
    }

    @Test
    void aResourceGivenToAClosedContainerIsClosedAtOnce() {
        Container app = app();
        app.close();
        fails(CLOSED, () -> app.manage(new Resource("late", log)));
        assertThat(log).containsExactly("close late");
    }

    @Test
    void aDependencyFetchedLateClosesAfterItsUser() {
        Container app =
                app(lazy("user"), resource("late", log, "below"), resource("below", log), resource("newest", log));
        app.get("user", Lazy.class)
                .deps
                .provider(Key.of(Resource.class).named("late"))
                .get();
        use(app, "newest");
        app.close();
        assertThat(log).containsExactly("close newest", "close user", "close late", "close below");
    }

    @Test
    void aLateEdgeCountsThroughObjectsWithNothingToClose() {
        for (boolean shared : List.of(true, false)) {
            log.clear();
            Def<Resolver> middle =
                    Def.<Resolver>of(Resolver.class, deps -> deps).named("middle");
            List<Resolver> taken = new ArrayList<>();
            Container app = app(
                    shared ? middle : middle.unshared(),
                    Def.of(deps -> {
                                taken.add(deps.get(Resolver.class));
                                return new Resource("top", log);
                            })
                            .named("top"),
                    Def.of(deps -> List.of(deps.get("late"))).named("wrapper").unshared(),
                    resource("late", log));
            use(app, "top");
            taken.get(0).get("wrapper");
            app.close();
            assertThat(log).containsExactly("close top", "close late");
        }
    }

    @Test
    void aLateEdgeThatWouldCompleteACycleIsIgnored() {
        Container app = app(lazy("a"), resource("b", log, "a"));
        app.get("a", Lazy.class).deps.get("b");
        app.close();
        assertThat(log).containsExactly("close b", "close a");
    }

    @Test
    void ofTwoOpposedLateEdgesTheFirstCounts() {
        Container app = app(lazy("a"), lazy("b"));
        Lazy a = app.get("a", Lazy.class);
        Lazy b = (Lazy) a.deps.get("b");
        b.deps.get("a");
        app.close();
        assertThat(log).containsExactly("close a", "close b");
    }

    @Test
    void lateEdgesTellTheObjectsOfOneUnsharedDefinitionApart() {
        AtomicInteger count = new AtomicInteger();
        Container app = app(
                Def.of(Lazy.class, deps -> new Lazy("u" + count.incrementAndGet(), log, deps))
                        .named("u")
                        .unshared(),
                resource("b", log, "u"));
        app.get("u", Lazy.class).deps.get("b");
        app.close();
        assertThat(log).containsExactly("close u1", "close b", "close u2");
    }

    @Test
    void subContainersAndChildrenCloseBeforeTheirParentsObjects() {
        Container app = app(
                resource("request", log).in(Scope.REQUEST),
                resource("sub", log).in(Scope.SUB_REQUEST),
                resource("app", log));
        use(app.child("c", binder -> binder.add(resource("child", log))), "child");
        Container sub = app.subContainer().subContainer();
        use(sub, "sub", "request", "app");
        app.deleteWithSubContainers();
        assertThat(log).containsExactly("close sub", "close request", "close child", "close app");
        assertThat(sub.isClosed()).isTrue();
    }

    @Test
    void everyCloserRunsAndOneExceptionCarriesAllFailures() {
        IOException first = new IOException();
        IllegalStateException second = new IllegalStateException();
        Container app = app(
                resource("fine", log),
                throwing("a", second),
                throwing("b", first).in(Scope.REQUEST));
        use(app.subContainer(), "fine", "a", "b");
        DIException failure = fails(CLOSE_FAILED, app::close);
        assertThat(log).containsExactly("close b", "close a", "close fine");
        assertThat(failure.getCause()).isSameAs(first);
        assertThat(failure.getSuppressed()).containsExactly(second);
        assertThat(failure.problems())
                .extracting(DIException::path)
                .containsExactly(List.of("\"b\" (Resource)"), List.of("\"a\" (Resource)"));
        app.close();
        assertThat(log).hasSize(3);
    }

    @Test
    void anErrorFromACloserIsThrownWithTheRestSuppressed() {
        IOException exception = new IOException();
        LinkageError error = new LinkageError();
        Container app = app(
                resource("fine", log),
                throwing("again", error),
                throwing("error", error),
                throwing("exception", exception));
        use(app, "fine", "again", "error", "exception");
        assertThat(catchThrowable(app::close)).isSameAs(error);
        assertThat(error.getSuppressed()).containsExactly(exception);
        assertThat(log).hasSize(4);
    }

    @Test
    void closersRunWithTheInterruptFlagClearAndItIsRestored() {
        Action<Object> noteAndInterrupt = object -> {
            log.add("interrupted " + Thread.currentThread().isInterrupted());
            Thread.currentThread().interrupt();
        };
        Container app = app(
                resource("a", log).closeWith(noteAndInterrupt),
                resource("b", log).closeWith(noteAndInterrupt),
                resource("c", log));
        use(app, "c", "a", "b");
        Thread.currentThread().interrupt();
        app.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(log).containsExactly("interrupted false", "interrupted false", "close c");
    }

    @Test
    void failRunsEachOnFailureWithTheFirstCauseBeforeTheCloser() {
        Container app = app(resource("tx", log)
                .in(Scope.REQUEST)
                .onFailure((tx, cause) -> {
                    log.add("one " + cause.getMessage());
                    throw new IOException();
                })
                .onFailure((tx, cause) -> log.add("two " + cause.getMessage())));
        try (Container calm = app.subContainer()) {
            use(calm, "tx");
        }
        Container request = app.subContainer();
        use(request, "tx");
        request.fail(new IOException("first"));
        request.fail(new IOException("second"));
        fails(CLOSE_FAILED, request::close);
        assertThat(log).containsExactly("close tx", "one first", "two first", "close tx");
    }

    @Test
    void deleteWaitsForTheLastSubContainerWhichThenThrowsItsFailures() {
        Container app = app(
                throwing("request", new IOException()).in(Scope.REQUEST),
                resource("later", log).in(Scope.REQUEST));
        Container request = app.subContainer();
        Container first = request.subContainer();
        use(request, "request");
        request.delete();
        assertThat(request.isClosed()).isFalse();
        Container second = request.subContainer();
        use(second, "later");
        first.close();
        assertThat(log).isEmpty();
        assertThat(app.openSubContainers()).isOne();

        fails(CLOSE_FAILED, second::delete);
        assertThat(log).containsExactly("close later", "close request");
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    void softDeletesCascadeUpwards() {
        Container app = app(resource("app", log));
        Container request = app.subContainer();
        Container sub = request.subContainer();
        use(sub, "app");
        app.delete();
        request.delete();
        assertThat(log).isEmpty();
        sub.delete();
        assertThat(log).containsExactly("close app");
    }

    @Test
    void aHardDeleteStillWorksAfterASoftOne() {
        Container app = app(resource("app", log));
        Container request = app.subContainer();
        use(request, "app");
        app.delete();
        app.deleteWithSubContainers();
        assertThat(request.isClosed()).isTrue();
        assertThat(log).containsExactly("close app");
    }

    @Test
    void shutdownRefusesNewSubContainersAndWaitsForOpenOnes() throws Exception {
        Container app = app(resource("app", log));
        Container child = app.child("busy");
        Container idle = app.child("idle");
        Container request = child.subContainer();
        Task<Boolean> shutdown = new Task<>(() -> app.shutdown(Duration.ofSeconds(Long.MAX_VALUE))).blocked();
        for (Container refusing : List.of(app, child, idle)) {
            fails(CLOSED, refusing::subContainer);
        }
        use(request.subContainer(), "app"); // running requests keep working
        request.close();
        assertThat(shutdown.join()).isTrue();
        assertThat(log).containsExactly("close app");
    }

    @Test
    void shutdownClosesWhatDidNotEndInTimeAndSaysSo() {
        Container app = app(resource("request", log).in(Scope.REQUEST));
        use(app.subContainer(), "request");
        assertThat(app.shutdown(Duration.ofMillis(1))).isFalse();
        assertThat(log).containsExactly("close request");
        assertThat(app.shutdown(Duration.ZERO)).isTrue();
    }

    @Test
    void aClosedContainerAnswersClosedToEverything() {
        Def<String> supplied = Def.supplied(String.class);
        Container app = app(resource("app", log), Def.value(7).named("value"), supplied);
        Container request = app.subContainer();
        use(request, "app");
        request.close();
        fails(CLOSED, () -> request.get("app"));
        fails(CLOSED, () -> request.get("value"));
        fails(CLOSED, () -> request.get("unknown"));
        fails(CLOSED, () -> request.find(Runnable.class));
        fails(CLOSED, () -> request.all(Runnable.class));
        fails(CLOSED, () -> request.provider(supplied));
        fails(CLOSED, () -> request.supply(supplied, "x"));
        fails(CLOSED, () -> request.inject(new Object()));
        fails(CLOSED, () -> request.unscoped().get("app"));
        fails(CLOSED, () -> request.child("c"));
        fails(CLOSED, request::subContainer);
        fails(CLOSED, request::verify);
    }

    @Test
    void aClosedContainerHoldsNoObjectAndItsParentDoesNotHoldIt() {
        Container app = app(
                Def.of(deps -> new Resource("r" + deps.get("app"), log))
                        .named("request")
                        .in(Scope.REQUEST),
                Def.of(deps -> new Object()).named("app"));
        Deque<Container> request = new ArrayDeque<>(List.of(app.subContainer()));
        WeakReference<Object> object = new WeakReference<>(request.element().get("request"));
        request.element().close();
        assertCollected(object);
        assertCollected(new WeakReference<>(request.remove()));
        assertThat(app.isClosed()).isFalse();
    }

    @Test
    void aCloserGetsWhatIsStillOpenButNothingClosedOrNew() {
        Def<Lazy> asking = lazy("asking")
                .closeWith(lazy -> Stream.of("older", "newer", "unmade", "unshared")
                        .forEach(name -> log.add(name + " " + lazy.deps.tryGet(name))));
        Container app = app(
                resource("older", log),
                asking,
                resource("newer", log),
                resource("unmade", log),
                resource("unshared", log).unshared());
        use(app, "older", "asking", "newer");
        app.close();
        assertThat(log)
                .containsExactly(
                        "close newer",
                        "older Result[success]",
                        "newer Result[CLOSED]",
                        "unmade Result[CLOSED]",
                        "unshared Result[CLOSED]",
                        "close older");
    }

    @Test
    void aCloserMayCloseAnAncestor() {
        AtomicReference<Container> app = new AtomicReference<>();
        app.set(app(
                resource("app", log),
                resource("sub", log)
                        .in(Scope.SUB_REQUEST)
                        .closeWith(sub -> app.get().close())));
        Container sub = app.get().subContainer().subContainer();
        use(sub, "app", "sub");
        sub.close();
        assertThat(log).containsExactly("close app");
    }
}
