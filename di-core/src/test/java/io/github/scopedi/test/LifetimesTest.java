package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import io.github.scopedi.test.Fixtures.Resource;
import jakarta.inject.Provider;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LifetimesTest {
    private final List<String> log = new ArrayList<>();

    @Test
    void subContainersFollowTheScopesAndEndAtTheLast() {
        Scope job = new Scope("job");
        Scope step = new Scope("step");
        Container outer = Container.builder(job, step)
                .add(resource("r", log).in(new Scope("step")))
                .build();
        Container inner = outer.subContainer();
        assertThat(List.of(outer.scope(), inner.scope()))
                .isEqualTo(inner.scopes())
                .containsExactly(job, step);
        assertThat(outer.parent()).isEmpty();
        assertThat(inner.parent()).containsSame(outer);
        assertThat(inner.get("r")).isNotNull();
        fails(WRONG_SCOPE, inner::subContainer);
        assertThat(app().scopes()).containsExactly(Scope.APP, Scope.REQUEST, Scope.SUB_REQUEST);
        fails(INVALID, () -> Container.builder(job, job).build());
    }

    @Test
    void aSharedObjectIsMadeOnceByTheContainerOfItsScope() {
        Container app = app(
                Def.of(deps -> List.of(deps.container())).named("app"),
                Def.of(deps -> List.of(deps.container())).named("request").in(Scope.REQUEST));
        Container request = app.subContainer();
        Container sub = request.subContainer();
        assertThat(sub.get("app")).isEqualTo(List.of(app)).isSameAs(app.get("app"));
        assertThat(sub.get("request"))
                .isEqualTo(List.of(request))
                .isSameAs(request.get("request"))
                .isNotEqualTo(app.subContainer().get("request"));
    }

    @Test
    void aRequestMayUseFarMoreObjectsThanItHasSlots() {
        ContainerBuilder builder = Container.builder();
        AtomicInteger made = new AtomicInteger();
        Set<Integer> failedOnce = new HashSet<>();
        for (int i = 0; i < 1000; i++) {
            int id = i;
            builder.add(Def.of(deps -> id % 3 == 0 && failedOnce.add(id) ? null : List.of(id, made.incrementAndGet()))
                    .named("n" + i)
                    .in(Scope.REQUEST));
        }
        Container request = builder.build().subContainer();
        for (int round = 0; round < 3; round++) {
            IntStream.range(0, 1000).forEach(i -> request.tryGet("n" + i));
        }
        IntStream.range(0, 1000)
                .forEach(
                        i -> assertThat(((List<?>) request.get("n" + i)).get(0)).isEqualTo(i));
        assertThat(made).hasValue(1000);
    }

    @Test
    void nothingWiderMayUseANarrowerObject() {
        Container app = app(
                resource("connection", log).in(Scope.REQUEST),
                resource("direct", log, "connection"),
                resource("go-between", log, "connection").unshared(),
                resource("indirect", log, "go-between"),
                Def.of(deps -> deps.provider(Key.of(Resource.class).named("connection")))
                        .named("provider"));
        Container request = app.subContainer();
        request.get("connection");
        fails(WRONG_SCOPE, () -> app.get("connection"));
        fails(WRONG_SCOPE, () -> request.get("direct"));
        assertThat(fails(WRONG_SCOPE, () -> request.get("indirect")))
                .hasMessageContaining("\"indirect\" (app) cannot use \"connection\" (request)");
        fails(WRONG_SCOPE, request.get("provider", Provider.class)::get);
    }

    @Test
    void anUnsharedObjectGoesWithTheContainerThatOwnsItsAsker() {
        Container app = app(
                resource("u", log).unshared(),
                resource("holder", log, "u"),
                resource("pinned", log).unshared().in(Scope.APP));
        try (Container request = app.subContainer()) {
            assertThat(request.get("u")).isNotSameAs(request.get("u"));
            request.get("holder");
            request.get("pinned");
        }
        assertThat(log).containsExactly("close u", "close u");
        log.clear();
        app.close();
        assertThat(log).containsExactly("close pinned", "close holder", "close u");
    }

    @Test
    void anUnsharedObjectWithNothingToCloseIsNotRemembered() {
        List<WeakReference<Object>> made = new ArrayList<>();
        Container app = app(
                resource("shared", log),
                Def.of(deps -> new ArrayList<>(List.of(deps.get("shared"))))
                        .named("plain")
                        .unshared(),
                resource("kept", log).unshared().keepOpen(),
                Def.of(deps -> made.add(new WeakReference<>(deps.get("plain")))
                                && made.add(new WeakReference<>(deps.get("kept"))))
                        .named("user"));
        app.get("user");
        made.add(new WeakReference<>(app.get("plain")));
        made.forEach(Fixtures::assertCollected);
        assertThat(app.isClosed()).isFalse();
    }

    @Test
    void anApplicationObjectDoesNotHoldTheRequestObjectThatFirstAskedForIt() {
        Container app = app(
                resource("app", log),
                Def.of(deps -> List.of(deps.get("app"))).named("request").in(Scope.REQUEST));
        Container request = app.subContainer();
        WeakReference<Object> object = new WeakReference<>(request.get("request"));
        request.close();
        assertCollected(object);
        assertThat(app.get("app")).isNotNull();
    }

    @Test
    void warnsOnceWhenTenThousandObjectsOfOneDefinitionWaitToBeClosed() {
        RecordingLogger logger = new RecordingLogger(System.Logger.Level.INFO);
        Container app = Container.builder()
                .logger(logger)
                .add(resource("leaky", log).unshared(), resource("other", log).unshared())
                .build();
        for (int i = 0; i < 9_999; i++) {
            app.get("leaky");
            app.get("other");
        }
        assertThat(logger.lines).isEmpty();
        IntStream.range(0, 12_000).forEach(i -> app.get("leaky"));
        assertThat(logger.lines)
                .singleElement()
                .asString()
                .startsWith("WARNING")
                .contains("\"leaky\"", "10000");
    }

    @Test
    void aFailedBuildStoresNothingButKeepsItsDependencies() {
        IOException cause = new IOException();
        AtomicInteger tries = new AtomicInteger();
        Container app = app(
                resource("dependency", log),
                Def.of(deps -> {
                            deps.get("dependency");
                            return switch (tries.incrementAndGet()) {
                                case 1 -> throw cause;
                                case 2 -> null;
                                default -> "third";
                            };
                        })
                        .named("flaky"));
        assertThat(fails(BUILD_FAILED, () -> app.get("flaky")).getCause()).isSameAs(cause);
        assertThat(fails(BUILD_FAILED, () -> app.get("flaky"))).hasMessageContaining("returned null");
        assertThat(List.of(app.get("flaky"), app.get("flaky"), tries.get())).containsExactly("third", "third", 3);
        assertThat(log).isEmpty();
        app.close();
        assertThat(log).containsExactly("close dependency");
    }

    @Test
    void anEagerObjectIsMadeAsItsContainerOpensAfterTheSetup() {
        Def<String> user = Def.supplied(String.class);
        Container app = app(
                user,
                Def.of(deps -> log.add("made for " + deps.get(user)))
                        .in(Scope.REQUEST)
                        .eager());
        assertThat(log).isEmpty();
        app.subContainer(request -> request.supply(user, "first")).subContainer();
        assertThat(log).containsExactly("made for first");
    }

    @Test
    void aSubContainerThatCannotOpenIsClosed() {
        Container app = app(
                resource("first", log).in(Scope.REQUEST).eager(),
                resource("broken", log, "missing").in(Scope.REQUEST).eager());
        fails(NOT_FOUND, app::subContainer);
        IllegalStateException thrown = new IllegalStateException();
        assertThatThrownBy(() -> app.subContainer(request -> {
                    request.get("first");
                    throw thrown;
                }))
                .isSameAs(thrown);
        assertThat(log).containsExactly("close first", "close first");
        assertThat(app.openSubContainers()).isZero();
    }

    @Test
    @SuppressWarnings("unchecked") // to get past the compiler
    void supplyWorksOnceForASuppliedDefinitionOfThatScope() {
        Def<String> user = Def.supplied(String.class).named("user");
        Container app = app(user, Def.supplied(Long.class), Def.value(7));
        Container request = app.subContainer();
        assertThat(fails(NOT_FOUND, () -> request.get(user))).hasMessageContaining("has not been supplied");
        fails(WRONG_TYPE, () -> request.supply((Ref<Object>) (Ref<?>) user, 7));
        assertThat(request.supply(user, "a").supply(long.class, 1L)).isSameAs(request);
        assertThat(request.subContainer().get("user")).isEqualTo("a");
        fails(DUPLICATE, () -> request.supply(user, "b"));
        fails(WRONG_SCOPE, () -> app.supply(user, "b"));
        fails(WRONG_SCOPE, () -> request.subContainer().supply(user, "b"));
        fails(INVALID, () -> app.supply(Integer.class, 8));
        fails(NOT_FOUND, () -> app.supply(Double.class, 8.0));
        fails(INVALID, () -> Container.builder(Scope.APP).add(user).build());
    }

    @Test
    void unscopedReachesNarrowerScopesUntilCleaned() {
        Container app = app(
                resource("request", log).in(Scope.REQUEST),
                resource("sub", log, "request").in(Scope.SUB_REQUEST),
                resource("u", log, "sub").unshared());
        Resolver unscoped = app.unscoped();
        Object first = unscoped.get("request");
        assertThat(app.unscoped().get("request")).isSameAs(first);
        assertThat(unscoped.all(Resource.class)).hasSize(3);
        assertThat(app.openSubContainers()).isZero();
        app.clean();
        assertThat(log).containsExactly("close u", "close sub", "close request");
        assertThat(unscoped.get("request")).isNotSameAs(first);
    }

    @Test
    void hiddenSubContainersHoldNeitherDeleteNorShutdownBack() {
        for (Predicate<Container> end : List.<Predicate<Container>>of(
                app -> {
                    app.delete();
                    return app.isClosed();
                },
                app -> app.shutdown(Duration.ZERO))) {
            log.clear();
            Container app =
                    app(resource("app", log), resource("request", log, "app").in(Scope.REQUEST));
            app.unscoped().get("request");
            assertThat(end.test(app)).isTrue();
            assertThat(log).containsExactly("close request", "close app");
        }
    }
}
