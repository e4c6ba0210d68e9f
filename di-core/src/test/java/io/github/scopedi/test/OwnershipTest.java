package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An object is started and closed once, by the definition that had it first, however the next one came by it. */
class OwnershipTest {
    private final List<String> log = new CopyOnWriteArrayList<>();

    /** The ways in which a factory can come by the object named "first". */
    enum Way {
        DEPS,
        ITS_CONTAINER,
        PROVIDER,
        OTHER_THREAD,
        INSIDE_ANOTHER_OBJECT;

        Object fetch(Resolver deps) throws Exception {
            return switch (this) {
                case DEPS -> deps.get("first");
                case ITS_CONTAINER -> deps.container().get("first");
                case PROVIDER ->
                    deps.container()
                            .provider(Key.of(Object.class).named("first"))
                            .get();
                case OTHER_THREAD -> new Task<>(() -> deps.container().get("first")).join();
                case INSIDE_ANOTHER_OBJECT -> deps.get("box", List.class).get(0);
            };
        }
    }

    final class Started extends Resource implements Initializer {
        Started() {
            super("first", OwnershipTest.this.log);
        }

        @Override
        public void init() {
            log.add("init first");
        }
    }

    /** Past a few objects a container looks them up in an index, so each case runs with few and with many. */
    private void passOn(Def<?> first, Way way, String... expected) {
        for (int others : List.of(0, 100)) {
            for (boolean closeWith : List.of(false, true)) {
                log.clear();
                Def<Object> second = Def.of(way::fetch).named("second").in(Scope.REQUEST);
                ContainerBuilder builder = Container.builder()
                        .add(first.named("first"), closeWith ? second.closeWith(it -> log.add("closeWith")) : second)
                        .add(Def.of(deps -> List.of(deps.get("first")))
                                .named("box")
                                .unshared());
                for (int i = 0; i < others; i++) {
                    Def<Object> other = Def.<Object>of(deps -> new Resource("other", new ArrayList<>()))
                            .eager();
                    builder.add(
                            other,
                            other.in(Scope.REQUEST),
                            Def.of(deps -> new Object()).in(Scope.REQUEST).eager());
                }
                try (Container app = builder.build()) {
                    for (int i = 0; i < 2; i++) {
                        try (Container request = app.subContainer()) {
                            request.get("second");
                        }
                        log.add("ended");
                    }
                }
                assertThat(log).as("among %d, closeWith %s", others, closeWith).containsExactly(expected);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void anAncestorsObjectClosesWithTheAncestor(Way way) {
        Def<Started> first = Def.of(deps -> new Started());
        passOn(first, way, "init first", "ended", "ended", "close first");
        passOn(Def.component(new Started()), way, "init first", "ended", "ended", "close first");
        passOn(
                first.unshared().in(Scope.APP),
                way,
                "init first",
                "ended",
                "init first",
                "ended",
                "close first",
                "close first");
    }

    @ParameterizedTest
    @EnumSource
    void anObjectOfTheSameContainerClosesOnce(Way way) {
        Def<Started> first = Def.of(deps -> new Started());
        for (Def<?> each : List.of(first.in(Scope.REQUEST), first.unshared())) {
            passOn(each, way, "init first", "close first", "ended", "init first", "close first", "ended");
        }
    }

    @ParameterizedTest
    @EnumSource
    void whatItsFirstDefinitionLeavesOpenStaysOpen(Way way) {
        Def<Started> kept = Def.<Started>of(deps -> new Started()).keepOpen();
        passOn(Def.value(new Started()), way, "ended", "ended");
        passOn(kept, way, "init first", "ended", "ended");
        passOn(kept.unshared(), way, "init first", "ended", "init first", "ended");
    }

    @ParameterizedTest
    @EnumSource
    void closeWithTakesOverNoPlainObjectEither(Way way) {
        Def<Object> plain = Def.of(deps -> new Object());
        passOn(plain, way, "ended", "ended");
        passOn(plain.in(Scope.REQUEST), way, "ended", "ended");
        passOn(Def.value(new Object()), way, "ended", "ended");
        passOn(plain.closeWith(it -> log.add("stop")), way, "ended", "ended", "stop");
    }

    @Test
    void norAStringOrAPlainUnsharedObjectThatCameThroughDeps() {
        passOn(Def.value("text"), Way.DEPS, "ended", "ended");
        passOn(Def.of(deps -> new Object()).unshared(), Way.DEPS, "ended", "ended");
    }

    @Test
    void twoFactoriesThatHappenToReturnOneLiteralEachRunTheirCloser() {
        app(
                        Def.value(true),
                        Def.of(deps -> true).eager().closeWith(it -> log.add("a")),
                        Def.of(deps -> true).eager().closeWith(it -> log.add("b")))
                .close();
        assertThat(log).containsExactly("b", "a");
    }

    @Test
    void aSuppliedObjectAndAContainerAboveBelongToNobody() {
        Def<Resource> supplied = Def.supplied(Resource.class);
        Container app = app(
                supplied,
                Def.of(deps -> deps.container().get(supplied)).named("again").in(Scope.REQUEST),
                Def.of(deps -> deps.container().parent().orElseThrow())
                        .named("app")
                        .in(Scope.REQUEST));
        try (Container request = app.subContainer().supply(supplied, new Resource("supplied", log))) {
            request.get("again");
            request.get("app");
        }
        assertThat(log).isEmpty();
        assertThat(app.isClosed()).isFalse();
    }

    @Test
    void manageAndAChildsComponentLeaveAnAncestorsObjectAlone() {
        Container app =
                app(resource("pool", log), Def.value(new Resource("value", log)).named("value"));
        Resource pool = app.get("pool", Resource.class);
        try (Container request = app.subContainer()) {
            request.manage(pool);
            request.manage(app.get("value", Resource.class)); // which nobody else closes
        }
        app.child("c", binder -> binder.add(Def.component(pool))).close();
        assertThat(log).containsExactly("close value");
        app.close();
        assertThat(log).containsExactly("close value", "close pool");
    }

    @ParameterizedTest
    @ValueSource(strings = {"connection", "unshared", "pool"})
    void anObjectReturnedAfterItWasClosedIsNeitherClosedAgainNorHandedOut(String name) throws Exception {
        Gate gate = new Gate();
        Container app = app(
                resource("pool", log),
                resource("connection", log).in(Scope.REQUEST),
                resource("unshared", log).unshared(),
                Def.of(deps -> {
                            Object fetched = deps.container().get(name);
                            gate.pass();
                            return fetched;
                        })
                        .named("slow")
                        .unshared());
        Container request = app.subContainer();
        Task<Object> slow = new Task<>(() -> request.get("slow"));
        gate.awaitReached();
        app.close();
        gate.open();
        fails(CLOSED, slow::join);
        assertThat(log).containsExactly("close " + name);
    }

    @Test
    void aCloserIsNotHandedAClosedObjectUnderItsSecondName() {
        AtomicReference<Container> app = new AtomicReference<>();
        app.set(app(
                resource("asking", log)
                        .eager()
                        .closeWith(it -> log.add("got " + app.get().tryGet("second"))),
                resource("first", log),
                Def.of(deps -> deps.get("first")).named("second").eager()));
        app.get().close();
        assertThat(log).containsExactly("close first", "got Result[CLOSED]");
    }

    @Test
    void whoFetchesTheSecondNameLateClosesBeforeTheObject() {
        AtomicReference<Resolver> late = new AtomicReference<>();
        Container app = app(
                Def.of(deps -> {
                            late.set(deps);
                            return new Resource("user", log);
                        })
                        .eager(),
                resource("first", log),
                Def.of(deps -> deps.container().get("first")).named("second"));
        late.get().get("second");
        app.close();
        assertThat(log).containsExactly("close user", "close first");
    }

    @Test
    void twoThreadsThatComeByOneObjectAtOnceCloseItOnce() throws Exception {
        Resource both = new Resource("both", log);
        CyclicBarrier decided = new CyclicBarrier(2);
        Def<Resource> capturing = Def.<Resource>of(deps -> both).onInit(it -> decided.await());
        Container app = app(capturing.named("a"), capturing.named("b"));
        Task<Object> a = new Task<>(() -> app.get("a"));
        assertThat(app.get("b")).isSameAs(a.join());
        app.close();
        assertThat(log).containsExactly("close both");
    }
}
