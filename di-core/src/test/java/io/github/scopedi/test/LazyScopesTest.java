package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.Scope.REQUEST;
import static io.github.scopedi.Scope.SESSION;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Scope;
import io.github.scopedi.SessionScoped;
import io.github.scopedi.test.Fixtures.Gate;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Scopes that a request finds, and holds until its own objects have closed. */
class LazyScopesTest {
    private static final Scope TENANT = new Scope("tenant");

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final AtomicInteger finds = new AtomicInteger();
    private final Def<Resource> pool = resource("pool", log);
    private final Def<Resource> cart = resource("cart", log, "pool").in(SESSION);
    private final Def<Resource> schema = resource("schema", log).in(TENANT);
    private final Def<Resource> order = resource("order", log, "cart", "schema").in(REQUEST);

    private volatile Container session;
    private volatile Container tenant;
    private volatile Factory<Container> finder = deps -> session;

    private ContainerBuilder builder(Def<?>... more) {
        return Container.builder()
                .add(pool, cart, schema, order)
                .add(more)
                .lazyScope(SESSION, deps -> {
                    finds.incrementAndGet();
                    return finder.create(deps);
                })
                .lazyScope(TENANT, deps -> tenant);
    }

    private Container start(ContainerBuilder builder) {
        Container app = builder.build();
        session = app.open(SESSION, none -> {});
        tenant = app.open(TENANT, none -> {});
        return app;
    }

    private Container start(Def<?>... more) {
        return start(builder(more));
    }

    @Test
    void theyLieJustBelowTheWidestAndSubContainersAndSuppliedSkipThem() {
        Def<String> user = Def.supplied(String.class);
        Container app = start(user);

        assertThat(app.scopes()).containsExactly(Scope.APP, SESSION, TENANT, REQUEST, Scope.SUB_REQUEST);
        assertThat(app.subContainer().supply(user, "ann").scope()).isEqualTo(REQUEST);
        assertThat(session.subContainer().scope()).isEqualTo(REQUEST);
        assertThat(session.parent()).containsSame(app);
        assertThat(app.graph().scopeOf(cart)).contains(SESSION);
        assertThat(app.definitions()).containsExactly(pool, cart, schema, order, user);
    }

    @SessionScoped
    static final class Annotated {}

    @Test
    void withoutOneTheSessionScopeIsInvalidAndNamesTheModule() {
        assertThat(Container.builder().build().scopes()).containsExactly(Scope.APP, REQUEST, Scope.SUB_REQUEST);
        assertThat(fails(INVALID, () -> Fixtures.app(pool, cart))).hasMessageContaining("sessionModule()");
        assertThat(fails(INVALID, () -> Fixtures.wire(Annotated.class))).hasMessageContaining("sessionModule()");
    }

    @Test
    void theFirstGetRunsTheFinderWithTheRequestAndLaterRequestsShareTheObject() {
        Container app = start(Def.wired(Annotated.class));
        Container request = app.subContainer();
        finder = deps -> {
            assertThat(deps.container().scope()).isEqualTo(REQUEST);
            return session;
        };
        request.get(pool);
        assertThat(finds).hasValue(0);

        assertThat(request.subContainer().get(cart)).isSameAs(request.get(cart)).isSameAs(session.get(cart));
        assertThat(request.get(Annotated.class)).isSameAs(session.get(Annotated.class));
        assertThat(finds).hasValue(1);
        assertThat(app.subContainer().get(cart)).isSameAs(request.get(cart));
        assertThat(session.subContainer().get(cart))
                .as("one that is opened from it needs no finder")
                .isSameAs(request.get(cart));
        assertThat(finds).hasValue(2);
    }

    @Test
    void openSuppliesAndThenMakesTheEagerObjectsOrClosesAgain() {
        Def<String> name = Def.supplied(String.class).in(TENANT);
        Container app = builder(
                        name,
                        Def.of(deps -> {
                                    deps.get(schema);
                                    return new Resource(deps.get(name), log);
                                })
                                .in(TENANT)
                                .eager())
                .build();

        app.subContainer().open(TENANT, opened -> opened.supply(name, "acme")).close();
        fails(DIException.Kind.NOT_FOUND, () -> app.open(TENANT, none -> {}));

        assertThat(log).containsExactly("close acme", "close schema", "close schema");
        assertThat(app.openSubContainers()).isOne();
        fails(WRONG_SCOPE, () -> app.open(REQUEST, none -> {}));
        fails(WRONG_SCOPE, () -> app.open(new Scope("other"), none -> {}));
    }

    record Both(
            @Named("cart") Resource cart, @Named("schema") Resource schema) {}

    record UsesBoth(Both both) {}

    @Test
    void aRequestUsesEachAndNoneUsesAnother() {
        for (Scope lazy : List.of(SESSION, TENANT)) {
            DIException atBuild = fails(
                    WRONG_SCOPE,
                    builder(Def.wired(Both.class), Def.wired(UsesBoth.class).in(lazy))::build);
            assertThat(atBuild).hasMessageContaining("one lazy scope cannot use those of another");
            assertThat(atBuild.path()).hasSize(3);
        }
        Container app =
                start(Def.wired(Both.class), resource("greedy", log, "cart").in(TENANT));
        Container request = app.subContainer();

        assertThat(request.get(Both.class)).isEqualTo(new Both(session.get(cart), tenant.get(schema)));
        assertThat(fails(WRONG_SCOPE, () -> request.get("greedy")))
                .hasMessageContaining("one lazy scope cannot use those of another");
        fails(WRONG_SCOPE, () -> tenant.get(cart));
        fails(WRONG_SCOPE, () -> session.get(order));
        fails(WRONG_SCOPE, () -> app.get(cart));
        assertThat(session.all(Resource.class)).extracting(found -> found.name).containsExactly("pool", "cart");
    }

    @Test
    void aFinderMayUseAnotherLazyScopeButNotItsOwn() {
        Container app = start();
        finder = deps -> deps.get(schema) == null ? null : session;
        assertThat(app.subContainer().get(cart)).isSameAs(session.get(cart));

        finder = deps -> deps.get(order) == null ? null : session;
        assertThat(fails(CYCLE, () -> app.subContainer().get(cart))).hasMessageContaining("the finder of \"session\"");
    }

    @Test
    void deletingWaitsForTheLastRequestWhoseOwnObjectsCloseFirst() {
        Container app = start();
        Container first = app.subContainer();
        Container second = app.subContainer();
        first.get(order);
        second.get(cart);

        session.delete();
        second.close();
        assertThat(session.isClosed()).isFalse();
        first.close();

        assertThat(log).containsExactly("close order", "close cart");
    }

    @Test
    void closingClosesItsRequestsFirstAndPassesItsFailureOn() {
        Container app = start();
        Container holding = app.subContainer();
        Container other = app.subContainer();
        holding.get(order);
        Exception cause = new IOException();

        session.fail(cause);
        session.close();

        assertThat(log).containsExactly("close order", "close cart");
        assertThat(holding.failure()).containsSame(cause);
        assertThat(other.isClosed()).isFalse();
        assertThat(tenant.failure()).isEmpty();
        assertThat(tenant.openSubContainers()).isZero();
    }

    @Test
    void closingWaitsForARequestThatAnotherThreadIsClosing() throws Exception {
        Gate gate = new Gate();
        Container request = start(resource("slow", log, "cart").in(REQUEST).closeWith(slow -> {
                    gate.pass();
                    slow.close();
                }))
                .subContainer();
        request.get("slow");
        Task<?> ending = new Task<>(Executors.callable(request::close));
        gate.awaitReached();

        Task<?> closing = new Task<>(Executors.callable(session::close)).blocked();
        gate.open();
        ending.join();
        closing.join();

        assertThat(log).containsExactly("close slow", "close cart");
    }

    @Test
    void aCloserMayCloseAContainerThatItsRequestHolds() {
        Container request = start(
                        resource("logout", log, "order").in(REQUEST).closeWith(logout -> session.close()),
                        resource("link", log).in(SESSION).closeWith(link -> tenant.close()))
                .subContainer();
        request.get("link");
        request.get("logout");

        request.close();

        assertThat(log).containsExactly("close order", "close cart", "close schema");
    }

    @Test
    void afterADeleteTheNextGetAsksAgainAndTheEarlierObjectsStayOpen() {
        Container app = start();
        Container request = app.subContainer();
        Resource old = request.get(cart);

        session.delete();
        assertThat(request.get(cart)).as("the finder stays with it").isSameAs(old);
        session = app.open(SESSION, none -> {});
        Resource fresh = request.get(cart);
        request.get(cart);

        assertThat(fresh).isNotSameAs(old);
        assertThat(finds).hasValue(3);
        assertThat(log).isEmpty();
        request.close();
        assertThat(log).containsExactly("close cart");
        assertThat(session.isClosed()).isFalse();
    }

    @Test
    void aCloserStillGetsTheObjectsOfADeletedOne() {
        Container request = start(Def.<AutoCloseable>of(deps -> () -> log.add("saw " + deps.get(cart).name))
                        .named("late")
                        .in(REQUEST))
                .subContainer();
        request.get(cart);
        request.get("late");
        session.delete();

        request.close();

        assertThat(log).containsExactly("saw cart", "close cart");
    }

    @Test
    void theRequestsCloseThrowsTheFailuresOfADeletedOne() {
        Container request = start(resource("broken", log).in(SESSION).closeWith(broken -> {
                    throw new IOException("no");
                }))
                .subContainer();
        request.get("broken");
        request.get(schema);
        session.delete();
        tenant.delete();

        assertThat(fails(CLOSE_FAILED, request::close)).hasRootCauseMessage("no");
        assertThat(log).containsExactly("close schema");
    }

    @Test
    void aRequestNeverClosesWhatItOnlyPassesOn() {
        Container request = start(
                        Def.of(deps -> deps.get(cart)).named("passed").in(REQUEST),
                        Def.of(deps -> deps.container().get(cart))
                                .named("past deps")
                                .unshared(),
                        Def.of(deps -> deps.get(cart) == null ? null : session)
                                .named("container")
                                .in(REQUEST))
                .subContainer();
        request.get("passed");
        request.subContainer().get("past deps");
        request.get("container");
        request.manage(request.get(cart));

        request.close();
        assertThat(log).isEmpty();
        assertThat(session.isClosed()).isFalse();
        session.close();
        assertThat(log).containsExactly("close cart");
    }

    @Test
    void shutdownWaitsForARequestThatMayStillFindButNotForAnIdleOne() throws Exception {
        Container app = start();
        session.get(cart);
        Container request = app.subContainer();
        Task<Boolean> stopping = new Task<>(() -> app.shutdown(Duration.ofDays(1))).blocked();

        fails(CLOSED, tenant::subContainer);
        finder = deps -> deps.container().open(SESSION, none -> {});
        request.get(order);
        request.close();

        assertThat(stopping.join()).isTrue();
        assertThat(log)
                .containsExactlyInAnyOrder("close order", "close cart", "close cart", "close schema", "close pool")
                .startsWith("close order")
                .endsWith("close pool");
    }

    @Test
    void verifyAndUnscopedUseHiddenOnesAndRunNoFinder() {
        Container app = builder().build();

        app.verify();
        assertThat(log)
                .containsExactlyInAnyOrder("close order", "close cart", "close schema")
                .startsWith("close order");
        log.clear();
        assertThat(app.unscoped().get(cart)).isSameAs(app.unscoped().get(cart));
        assertThat(app.openSubContainers()).isZero();
        app.clean();

        assertThat(log).containsExactly("close cart");
        assertThat(finds).hasValue(0);
        fails(
                WRONG_SCOPE,
                builder(resource("greedy", log, "schema").in(SESSION)).build()::verify);
    }

    record Holder(
            @Named("cart") Provider<Resource> cart,
            @Named("schema") Provider<Resource> schema,
            Provider<Both> both) {}

    @Test
    void aNarrowerProviderReachesThemThroughTheEnteredRequest() {
        for (Scope scope : List.of(Scope.APP, SESSION, TENANT)) {
            Def<?>[] more = {Def.wired(Holder.class).in(scope), Def.wired(Both.class)};
            assertThat(fails(WRONG_SCOPE, builder(more)::build)).hasMessageContaining("allowNarrowerProviders()");
            Container request = start(builder(more).allowNarrowerProviders()).subContainer();
            Holder holder = request.get(Holder.class);
            fails(WRONG_SCOPE, holder.both()::get);

            Container.Entered entered = request.enter();
            assertThat(new Both(holder.cart().get(), holder.schema().get()))
                    .isEqualTo(holder.both().get())
                    .isEqualTo(request.get(Both.class));
            entered.close();
        }
    }

    @Test
    void oneIsNotMadeWithAnothersObjectThroughAProvider() {
        Container request = start(builder(Def.of(deps -> deps.provider(cart).get())
                                .named("keeper")
                                .in(TENANT))
                        .allowNarrowerProviders())
                .subContainer();

        Container.Entered entered = request.enter();
        assertThat(fails(WRONG_SCOPE, () -> request.get("keeper")))
                .hasMessageContaining("could keep the object after it has closed");
        entered.close();
    }

    @Test
    void successAndFailureStayWithTheContainerThatOwnsTheObject() {
        Container request = start(resource("own", log)
                        .in(SESSION)
                        .onSuccess(own -> log.add("commit"))
                        .onFailure((own, cause) -> log.add("undo")))
                .subContainer();
        request.get("own");
        request.succeed();
        request.fail(new IOException());
        request.close();
        assertThat(log).isEmpty();

        session.succeed();
        assertThat(log).containsExactly("commit");
    }

    @Test
    void aBadFinderSaysSoLeaksNothingAndIsAskedAgain() {
        Container app = start();
        Container request = app.subContainer();
        Container closed = app.open(SESSION, Container::close);
        Container foreign = builder().build().open(SESSION, none -> {});

        finder = deps -> {
            throw new IOException("no such user");
        };
        assertThat(fails(BUILD_FAILED, () -> request.get(order)))
                .hasMessageContaining("the finder of \"session\"")
                .hasRootCauseMessage("no such user");
        finder = deps -> null;
        assertThat(fails(BUILD_FAILED, () -> request.get(cart)))
                .hasMessageContaining("the finder of \"session\" returned null");
        for (Container other : List.of(tenant, app, request)) {
            finder = deps -> other;
            assertThat(fails(WRONG_SCOPE, () -> request.get(cart)))
                    .hasMessageContaining("returned a container of the scope \"" + other.scope());
        }
        finder = deps -> foreign;
        assertThat(fails(INVALID, () -> request.get(cart))).hasMessageContaining("another application");
        finder = deps -> closed;
        assertThat(fails(CLOSED, () -> request.get(cart))).hasMessageContaining("has closed");
        assertThat(tenant.openSubContainers() + foreign.openSubContainers()).isZero();

        Iterator<Container> inTurn = List.of(closed, session).iterator();
        finder = deps -> inTurn.next();
        assertThat(request.get(cart)).isSameAs(session.get(cart));
        request.close();
        assertThat(log).isEmpty();
    }

    @Test
    void aScopeWithNoPlaceIsInvalid() {
        fails(INVALID, Container.builder().lazyScope(Scope.APP, finder)::build);
        fails(INVALID, Container.builder(Scope.APP).lazyScope(SESSION, finder)::build);
        fails(INVALID, () -> start().child("late", binder -> binder.lazyScope(new Scope("late"), finder)));
        assertThat(Container.builder(Scope.APP, SESSION, REQUEST)
                        .lazyScope(SESSION, finder)
                        .build()
                        .subContainer()
                        .scope())
                .isEqualTo(REQUEST);
    }

    @Test
    void aChildsRequestsFindItsParentsContainersOrItsOwn() {
        Def<Resource> added = resource("added", log, "cart").in(SESSION);
        Container child = start().child("plug-in", binder -> binder.add(added));
        assertThat(child.subContainer().get(cart)).isSameAs(session.get(cart));
        assertThat(fails(INVALID, () -> child.subContainer().get(added)))
                .hasMessageContaining("call open(...) on that child container");

        session = child.open(SESSION, none -> {});
        assertThat(child.subContainer().get(added)).isSameAs(session.get(added));
        fails(
                INVALID,
                () -> session.child(
                        "inner", binder -> binder.add(resource("beside", log).in(TENANT))));
    }

    @Test
    void threadsOfOneRequestShareOneRunOfTheFinder() throws Exception {
        Container request = start().subContainer();
        Gate gate = new Gate();
        finder = deps -> {
            gate.pass();
            return session;
        };
        Task<Resource> first = new Task<>(() -> request.get(cart));
        gate.awaitReached();
        Task<Resource> second = new Task<>(() -> request.subContainer().get(cart)).blocked();
        gate.open();

        assertThat(first.join()).isSameAs(second.join());
        assertThat(finds).hasValue(1);
    }

    @Test
    void itKeepsNoRequestThatHasEnded() {
        Container request = start(Def.wired(Both.class).in(REQUEST)).subContainer();
        request.get(Both.class);
        request.close();
        WeakReference<Container> ended = new WeakReference<>(request);
        request = null;

        assertCollected(ended);
        assertThat(session.isClosed()).isFalse();
    }
}
