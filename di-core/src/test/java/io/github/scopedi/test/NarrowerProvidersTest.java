package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.CLOSED;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.assertCollected;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.resource;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Initializer;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.test.Fixtures.Resource;
import io.github.scopedi.test.Fixtures.Task;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

@SuppressWarnings("try") // an entry is only there to be closed
class NarrowerProvidersTest {
    @RequestScoped
    static final class Visit implements AutoCloseable {
        int closed;

        @Override
        public void close() {
            closed++;
        }
    }

    @Singleton
    record Desk(Provider<Visit> visit) {}

    record Helper(Visit visit) {}

    record LazyHelper(Provider<Visit> visit) {}

    @Singleton
    record Office(
            LazyHelper own, Provider<Helper> helper, List<Provider<Visit>> all, Provider<Optional<Visit>> maybe) {}

    @Singleton
    record Greedy(Helper helper) {}

    static final class Early {
        final Visit visit;

        @Inject
        Early(Desk desk) {
            visit = desk.visit().get();
        }
    }

    static final class LateStarter implements Initializer {
        @Inject
        Desk desk;

        @Override
        public void init() {
            desk.visit().get();
        }
    }

    private static ContainerBuilder allowing(Def<?>... more) {
        return Container.builder()
                .allowNarrowerProviders()
                .add(Def.wired(Visit.class), Def.wired(Desk.class))
                .add(more);
    }

    @Test
    void eachGetAsksTheContainerThatWasEnteredLast() {
        Container app = allowing().build();
        Provider<Visit> visit = app.get(Desk.class).visit();
        Container first = app.subContainer();
        Container second = app.subContainer();
        try (Container.Entered outer = first.enter()) {
            assertThat(visit.get()).isSameAs(first.get(Visit.class));
            try (Container.Entered inner = second.subContainer().enter()) {
                assertThat(visit.get()).isSameAs(second.get(Visit.class));
            }
            assertThat(visit.get()).isSameAs(first.get(Visit.class));
        }
        assertThat(fails(WRONG_SCOPE, visit::get)).hasMessageContaining("enter()");
        assertThat(first.isClosed()).isFalse();
    }

    @Test
    void entriesMayBeClosedOutOfOrderAndTwice() {
        Container app = allowing().build();
        Provider<Visit> visit = app.provider(Visit.class);
        Container second = app.subContainer();
        Container.Entered outer = app.subContainer().enter();
        Container.Entered inner = second.enter();
        outer.close();
        outer.close();
        assertThat(visit.get()).isSameAs(second.get(Visit.class));
        inner.close();
        fails(WRONG_SCOPE, visit::get);
    }

    @Test
    void noOtherThreadAndNoOtherApplicationSeesAnEntry() throws Exception {
        ContainerBuilder builder = allowing();
        Container app = builder.build();
        Container other = builder.build();
        try (Container.Entered entered = app.subContainer().enter()) {
            new Task<>(() -> fails(WRONG_SCOPE, app.get(Desk.class).visit()::get)).join();
            fails(WRONG_SCOPE, other.get(Desk.class).visit()::get);
            try (Container.Entered foreign = other.subContainer().enter()) {
                assertThat(app.get(Desk.class).visit().get())
                        .isNotSameAs(other.get(Desk.class).visit().get());
            }
        }
    }

    @Test
    void aContainerThatIsTooWideOrClosedGivesNothing() {
        Container app = allowing().build();
        Provider<Visit> visit = app.get(Desk.class).visit();
        Container request = app.subContainer();
        try (Container.Entered entered = request.enter()) {
            try (Container.Entered wide = app.enter()) {
                fails(WRONG_SCOPE, visit::get);
            }
            request.close();
            fails(CLOSED, visit::get);
        }
    }

    @Test
    void itWorksThroughUnsharedObjectsCollectionsAndOptionals() {
        Container app = allowing(Def.wired(Office.class), Def.wired(Helper.class), Def.wired(LazyHelper.class))
                .build();
        Office office = app.get(Office.class);
        Container request = app.subContainer();
        try (Container.Entered entered = request.enter()) {
            assertThat(List.of(
                            office.own().visit().get(),
                            office.helper().get().visit(),
                            office.all().get(0).get(),
                            office.maybe().get().orElseThrow()))
                    .containsOnly(request.get(Visit.class));
        }
        app.verify();
    }

    @Test
    void anUnsharedLambdaGoesWithTheRequestOnlyIfItNeedsIt() {
        List<String> log = new ArrayList<>();
        Def<Resource> needy = Def.of(Resource.class, deps -> {
                    deps.get(Visit.class);
                    return new Resource("needy", log);
                })
                .unshared();
        Def<Resource> plain = resource("plain", log).unshared();
        Def<List<Provider<Resource>>> holder = Def.of(deps -> List.of(deps.provider(needy), deps.provider(plain)));
        Container app = allowing(needy, plain, holder).build();
        for (int round = 0; round < 2; round++) {
            try (Container request = app.subContainer();
                    Container.Entered entered = request.enter()) {
                app.get(holder).forEach(Provider::get);
            }
        }
        assertThat(log).containsExactly("close needy", "close needy");
        assertThat(fails(WRONG_SCOPE, app.get(holder).get(0)::get)).hasMessageContaining("enter()");
        app.close();
        assertThat(log).endsWith("close plain", "close plain");
    }

    @Test
    void aDirectDependencyIsStillRefused() {
        assertThat(fails(WRONG_SCOPE, allowing(Def.wired(Greedy.class), Def.wired(Helper.class))::build))
                .hasMessageNotContaining("allowNarrowerProviders");
        Container app =
                allowing(Def.of(deps -> deps.get(Visit.class)).named("greedy")).build();
        try (Container.Entered entered = app.subContainer().enter()) {
            fails(WRONG_SCOPE, () -> app.get("greedy"));
        }
    }

    @Test
    void aWiderObjectCannotTakeOneWhileItIsBeingMade() {
        Container app = allowing(
                        Def.wired(Early.class).in(Scope.APP),
                        Def.wired(LateStarter.class).in(Scope.APP),
                        Def.of(deps -> deps.provider(Visit.class).get()).named("lambda"),
                        Def.of(deps -> {
                                    try (Container own = deps.container().subContainer();
                                            Container.Entered entered = own.enter()) {
                                        return deps.get(Desk.class).visit().get();
                                    }
                                })
                                .named("entering"))
                .build();
        Container request = app.subContainer();
        try (Container.Entered entered = request.enter()) {
            assertThat(fails(WRONG_SCOPE, () -> request.get(Early.class))).hasMessageContaining("is creating Early");
            fails(WRONG_SCOPE, () -> request.get(LateStarter.class));
            fails(WRONG_SCOPE, () -> request.get("lambda"));
            fails(WRONG_SCOPE, () -> request.get("entering"));
            fails(
                    WRONG_SCOPE,
                    () -> app.child(
                            "plug-in",
                            binder -> binder.add(Def.component(new Object() {
                                @Inject
                                void use(Desk desk) {
                                    desk.visit().get();
                                }
                            }))));
            assertThat(app.get(Desk.class).visit().get()).isSameAs(request.get(Visit.class));
        }
    }

    @Test
    void anObjectOfTheRequestCanAlsoWhenItIsEagerOrVerified() {
        Container app =
                allowing(Def.wired(Early.class).in(Scope.REQUEST).eager()).build();
        try (Container.Entered entered = app.subContainer().enter()) {
            Container request = app.subContainer();
            assertThat(request.get(Early.class).visit).isSameAs(request.get(Visit.class));
        }
        app.verify();
    }

    @Test
    void aChildInheritsTheSwitchButNotItsSiblingsContainers() {
        Container app = allowing().build();
        DIModule plugIn =
                binder -> binder.add(Def.of(Object.class, deps -> new Object()).in(Scope.REQUEST));
        Container one = app.child("one", plugIn);
        Container other = app.child("other", plugIn);
        Container request = one.subContainer();
        try (Container.Entered entered = request.enter()) {
            assertThat(one.provider(Object.class).get()).isSameAs(request.get(Object.class));
            assertThat(app.get(Desk.class).visit().get()).isSameAs(request.get(Visit.class));
            fails(WRONG_SCOPE, other.provider(Object.class)::get);
        }
    }

    @Test
    void aChildMayHaveTheSwitchAlone() {
        Container app = wire(Visit.class);
        Container child =
                app.child("c", binder -> binder.allowNarrowerProviders().add(Def.wired(Desk.class)));
        Container request = app.subContainer();
        try (Container.Entered entered = request.enter()) {
            assertThat(child.get(Desk.class).visit().get()).isSameAs(request.get(Visit.class));
        }
    }

    @Test
    void withoutTheSwitchEachRefusalNamesIt() {
        Def<Provider<Visit>> holder = Def.of(deps -> deps.provider(Visit.class));
        Container app = app(Def.wired(Visit.class), holder);
        try (Container.Entered entered = app.subContainer().enter()) {
            assertThat(List.of(
                            fails(WRONG_SCOPE, () -> wire(Visit.class, Desk.class)),
                            fails(WRONG_SCOPE, () -> wire(Visit.class, Office.class, Helper.class, LazyHelper.class))
                                    .problems()
                                    .get(0),
                            fails(WRONG_SCOPE, app.get(holder)::get),
                            fails(WRONG_SCOPE, app::verify)))
                    .allSatisfy(fault -> assertThat(fault).hasMessageContaining("allowNarrowerProviders()"));
        }
    }

    @Test
    void aThreadKeepsNothingAfterItsLastEntry() {
        Container app = allowing().build();
        Container request = app.subContainer();
        WeakReference<Container.Entered> entry = new WeakReference<>(request.enter());
        app.get(Desk.class).visit().get();
        entry.get().close();
        assertCollected(entry);
        app.close();
    }

    @Test
    void theLongestChainStillFitsTheStack() throws Exception {
        ContainerBuilder builder = allowing(Def.value(0).named("n499"));
        for (int i = 0; i < 499; i++) {
            String next = "n" + (i + 1);
            builder.add(Def.of(deps -> deps.get(next)).named("n" + i));
        }
        assertThat(new Task<>(() -> builder.build().get("n0")).join()).isEqualTo(0);
    }

    @Test
    void failureIsWhatFailWasFirstGiven() {
        Container request = app().subContainer();
        assertThat(request.failure()).isEmpty();
        Exception first = new Exception();
        request.fail(first);
        request.fail(new Exception());
        request.close();
        assertThat(request.failure()).containsSame(first);
    }
}
