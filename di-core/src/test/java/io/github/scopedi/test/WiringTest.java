package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.BUILD_FAILED;
import static io.github.scopedi.DIException.Kind.CLOSE_FAILED;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static io.github.scopedi.test.Fixtures.wire;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.Initializer;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.test.DefTest.Blue;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"UnusedVariable", "UnusedMethod"}) // the container uses them
class WiringTest {
    static final class Marked {
        String by = "marked";

        public Marked() {
            by = "public";
        }

        @Inject
        private Marked(Disk disk) {}
    }

    record Canonical(Disk disk) {
        public Canonical() {
            this(null);
        }
    }

    static final class OnlyPublic {
        Disk disk;

        OnlyPublic() {}

        public OnlyPublic(Disk disk) {
            this.disk = disk;
        }
    }

    static final class Bare {
        Disk disk;

        private Bare() {}

        Bare(Disk disk) {
            this.disk = disk;
        }
    }

    @Test
    void choosesTheInjectThenTheCanonicalThenTheOnlyPublicThenTheEmptyConstructor() {
        Container app = wire(Disk.class, Marked.class, Canonical.class, OnlyPublic.class, Bare.class);
        assertThat(app.get(Marked.class).by).isEqualTo("marked");
        assertThat(app.get(Canonical.class).disk()).isNotNull();
        assertThat(app.get(OnlyPublic.class).disk).isNotNull();
        assertThat(app.get(Bare.class).disk).isNull();
    }

    record Points(
            Provider<Disk> provider,
            Optional<Disk> present,
            Optional<Runnable> absent,
            Provider<Optional<Runnable>> nested,
            Resolver resolver,
            Container container,
            List<Store> list,
            Set<? extends Store> set,
            Map<String, Store> map,
            @Blue List<Store> blue,
            List<Provider<Store>> providers,
            List<Runnable> none) {}

    @Test
    void fillsEveryKindOfPoint() {
        Container app = app(
                Def.wired(Points.class),
                Def.value(new Memory()).named("m"),
                Def.value(new Disk()),
                Def.value(new Memory()).qualified(Blue.class));
        Container request = app.subContainer();
        Points points = request.get(Points.class);
        List<Store> all = app.all(Store.class);
        assertThat(points.provider().get())
                .isSameAs(points.present().orElseThrow())
                .isSameAs(points.resolver().get(Disk.class));
        assertThat(points.absent()).isEqualTo(points.nested().get()).isEmpty();
        assertThat(points.container()).isSameAs(request);
        assertThat(points.list())
                .hasSize(3)
                .isEqualTo(all)
                .isEqualTo(List.copyOf(points.set()))
                .isUnmodifiable();
        assertThat(points.map()).containsExactly(Map.entry("m", all.get(0)));
        assertThat(points.blue()).containsExactly(all.get(2));
        assertThat(points.providers()).map(Provider::get).isEqualTo(all);
        assertThat(points.none()).isEmpty();
    }

    @Singleton
    record Stores(List<Store> stores) {}

    record Hosts(List<String> hosts) {}

    @Test
    void aDefinitionOfTheCollectionComesBeforeItsMembers() {
        Container app =
                app(Def.wired(Stores.class), Def.wired(Disk.class), Def.value(new Key<List<Store>>() {}, List.of()));
        assertThat(app.get(Stores.class).stores()).isEmpty();
    }

    record Wrapped(Optional<Disk> disk) {}

    @Test
    void aDefinitionOfTheOptionalComesBeforeAnEmptyOne() {
        Optional<Disk> given = Optional.of(new Disk());
        assertThat(app(Def.wired(Wrapped.class), Def.value(new Key<Optional<Disk>>() {}, given))
                        .get(Wrapped.class)
                        .disk())
                .isEqualTo(given);
    }

    @Test
    void aCollectionWithANarrowerMemberIsTheWrongScope() {
        fails(
                WRONG_SCOPE,
                () -> app(Def.wired(Stores.class), Def.wired(Disk.class).in(Scope.REQUEST)));
    }

    @Test
    void scalarsAreNeverGathered() {
        fails(NOT_FOUND, () -> app(Def.wired(Hosts.class), Def.value("secret").named("password"), Def.value("plain")));
        assertThat(app(Def.wired(Hosts.class), Def.value(new Key<List<String>>() {}, List.of("a")))
                        .get(Hosts.class)
                        .hosts())
                .containsExactly("a");
    }

    @SuppressWarnings("UnnecessaryAssignment") // what becomes of the presets is the point
    static final class Optionals {
        static final Disk PRESET = new Disk();

        @Inject
        @jakarta.annotation.Nullable
        Store byDeclaration = PRESET;

        @Inject
        @Nullable
        Store byType = PRESET;

        Store parameter = PRESET;

        @Inject
        void set(@Nullable Store store) {
            parameter = store;
        }
    }

    record OptionalNamed(@Named("n") @Nullable Store store) {}

    @Test
    void anyNullableMakesAPointOptionalAndLeavesAFieldAsItIs() {
        Optionals empty = wire(Optionals.class).get(Optionals.class);
        assertThat(Arrays.asList(empty.byDeclaration, empty.byType, empty.parameter))
                .containsExactly(Optionals.PRESET, Optionals.PRESET, null);
        Optionals filled = wire(Optionals.class, Memory.class).get(Optionals.class);
        assertThat(List.of(filled.byDeclaration, filled.byType, filled.parameter))
                .hasOnlyElementsOfType(Memory.class);
    }

    @Test
    void ambiguityAndAWrongTypeFailEvenWhenOptional() {
        fails(AMBIGUOUS, () -> wire(Optionals.class, Memory.class, Disk.class));
        fails(WRONG_TYPE, () -> app(Def.wired(OptionalNamed.class), Def.value(7).named("n")));
    }

    abstract static class Generic<T> {
        @Inject
        Provider<List<T>> inherited;

        int calls;

        @Inject
        void set(T value) {
            calls++;
        }

        @Inject
        public void madePublicByABridge() {
            calls += 10;
        }
    }

    public static final class Specific extends Generic<Disk> {
        @Inject
        @Override
        void set(Disk value) {
            calls += 100;
        }
    }

    @Test
    void resolvesInheritedTypeVariablesAndSeesThroughBridges() {
        Specific specific = wire(Specific.class, Disk.class, Memory.class).get(Specific.class);
        assertThat(specific.inherited.get()).hasExactlyElementsOfTypes(Disk.class);
        assertThat(specific.calls).isEqualTo(110);
    }

    public static final class Open {
        public static Disk shared;
        public final Disk fixed = null;
        public Disk filled;
        public Runnable kept = () -> {};
        public List<Runnable> keptList = List.of(kept);
        public int keptNumber = 7;

        @Named("n")
        public int named;

        @jakarta.annotation.Resource
        public Disk somebodyElses;

        Disk hidden;
    }

    @Test
    void withPublicFieldsFillsWhatItCanAndLeavesTheRest() {
        Open component = new Open();
        Container app = app(
                Def.wired(Open.class).withPublicFields(),
                Def.component(component).named("c").withPublicFields(),
                Def.wired(Disk.class),
                Def.value("8").named("n"));
        for (Open open : List.of(app.get(Open.class), component)) {
            assertThat(open.filled).isNotNull();
            assertThat(open.keptList).containsExactly(open.kept).doesNotContainNull();
            assertThat(List.of(open.keptNumber, open.named)).containsExactly(7, 8);
            assertThat(Arrays.asList(Open.shared, open.fixed, open.somebodyElses, open.hidden))
                    .containsOnlyNulls();
        }
        assertThat(wire(Open.class, Disk.class).get(Open.class).filled).isNull();
    }

    @jakarta.inject.Scope
    @Retention(RetentionPolicy.RUNTIME)
    @interface TaskScoped {}

    @TaskScoped
    static final class PerTask {}

    @RequestScoped
    static final class PerRequest {}

    @Test
    void classesFollowTheirScopeAnnotationUnlessTheDefinitionSaysOtherwise() {
        Def<?>[] definitions = {
            Def.wired(Stores.class),
            Def.wired(PerRequest.class),
            Def.wired(PerTask.class),
            Def.wired(Disk.class),
            Def.wired(Memory.class).eager(),
            Def.wired(PerTask.class).named("n").in(Scope.APP)
        };
        Container app = Container.builder()
                .add(definitions)
                .scopeAnnotation(TaskScoped.class, Scope.SUB_REQUEST)
                .build();
        assertThat(definitions)
                .extracting(definition -> app.graph().scopeOf(definition).orElse(null))
                .containsExactly(Scope.APP, Scope.REQUEST, Scope.SUB_REQUEST, null, Scope.APP, Scope.APP);
        Container unshared = app(Def.wired(Stores.class).unshared());
        assertThat(unshared.get(Stores.class)).isNotSameAs(unshared.get(Stores.class));
        fails(INVALID, () -> wire(PerTask.class));
    }

    static class Stages implements Initializer, AutoCloseable {
        final List<String> log;
        String failIn = "";

        @Inject
        Stages(@Named("log") List<String> log) {
            this.log = log;
            log.add("construct");
        }

        void step(String name) throws IOException {
            log.add(name);
            if (failIn.equals(name)) {
                throw new IOException(name);
            }
        }

        @Inject
        void inject(@Named("failIn") @IfMissing("") String name) {
            failIn = name;
            log.add("inject");
        }

        @PostConstruct
        private void post() throws IOException {
            step("post");
        }

        @javax.annotation.PostConstruct
        void postOld() throws IOException {
            step("post, javax");
        }

        @Override
        public void init() throws IOException {
            step("init");
        }

        @PreDestroy
        void pre() throws IOException {
            step("pre");
        }

        @Override
        public void close() throws IOException {
            step("close");
        }
    }

    private final List<String> log = new ArrayList<>();
    private final Def<Stages> stages =
            Def.wired(Stages.class).onInit(object -> object.step("onInit 1")).onInit(object -> object.step("onInit 2"));

    private Container staged(Def<?> definition, String failIn) {
        log.clear();
        return app(definition, Def.value(log).named("log"), Def.value(failIn).named("failIn"));
    }

    @Test
    void anObjectGoesThroughItsStagesInOrderAndAFailingPreDestroyStopsNothing() {
        Container app = staged(stages, "pre");
        app.get(Stages.class);
        fails(CLOSE_FAILED, app::close);
        assertThat(log)
                .containsExactly(
                        "construct", "inject", "post", "post, javax", "init", "onInit 1", "onInit 2", "pre", "close");
    }

    @Test
    void itIsClosedIfOnInitFailsButNotIfItsOwnStartDoes() {
        for (String step : List.of("post", "init", "onInit 1")) {
            try (Container app = staged(stages, step)) {
                assertThat(fails(BUILD_FAILED, () -> app.get(Stages.class)).getCause())
                        .hasMessage(step);
            }
            assertThat(log.subList(log.indexOf(step) + 1, log.size()))
                    .isEqualTo(step.equals("onInit 1") ? List.of("pre", "close") : List.of());
        }
    }

    @Test
    void aLambdasResultSkipsTheAnnotationsAndAValueSkipsEverything() {
        try (Container app = staged(Def.of(Stages.class, deps -> new Stages(log)), "")) {
            app.get(Stages.class);
        }
        assertThat(log).containsExactly("construct", "init", "close");
        try (Container app = staged(Def.value(new Stages(log)), "")) {
            app.get(Stages.class);
        }
        assertThat(log).isEmpty();
    }

    @Test
    void closeWithFollowsPreDestroyAndKeepOpenSkipsBoth() {
        try (Container app = staged(stages.closeWith(object -> log.add("closeWith")), "")) {
            app.get(Stages.class);
        }
        assertThat(log).endsWith("onInit 2", "pre", "closeWith");
        try (Container app = staged(stages.keepOpen(), "")) {
            app.get(Stages.class);
        }
        assertThat(log).endsWith("onInit 2");
    }

    record Doubled(@Named("log") List<String> log) implements Initializer, AutoCloseable {
        @PostConstruct
        @Override
        public void init() {
            log.add("init");
        }

        @PreDestroy
        @Override
        public void close() {
            log.add("close");
        }
    }

    @Test
    void aMethodWithTwoReasonsToRunRunsOnce() {
        try (Container app = staged(Def.wired(Doubled.class), "")) {
            app.get(Doubled.class);
        }
        assertThat(log).containsExactly("init", "close");
    }

    @Test
    void injectFillsAnObjectMadeElsewhereAndNothingMore() {
        try (Container app = staged(Def.wired(Disk.class), "")) {
            Stages object = new Stages(log);
            assertThat(app.inject(object)).isSameAs(object);
        }
        assertThat(log).containsExactly("construct", "inject");
        assertThat(fails(NOT_FOUND, () -> app().inject(new Specific()))).hasMessageContaining("Specific.set(Disk)");
    }

    @Singleton
    record Chicken(Provider<Egg> egg, Provider<Chicken> self) {}

    record Egg(Chicken chicken) {}

    record Logging(Store inner) implements Store {}

    @Test
    void aProviderBreaksADeclaredCycle() {
        Chicken chicken = wire(Chicken.class, Egg.class).get(Chicken.class);
        assertThat(chicken.egg().get().chicken()).isSameAs(chicken.self().get()).isSameAs(chicken);
    }

    @Test
    void aBoundDecoratorGetsTheOtherImplementationOrIsACycle() {
        ContainerBuilder builder = Container.builder().bind(Store.class, Logging.class);
        fails(CYCLE, builder::build);
        assertThat(((Logging) builder.add(Def.wired(Disk.class)).build().get(Store.class)).inner())
                .isInstanceOf(Disk.class);
    }

    @SuppressWarnings("ArrayRecordComponent") // for the varargs
    record Wide(
            @Named("a") String a,
            @Named("n") int n,
            @Named("n") long wider,
            Optional<Runnable> none,
            Provider<Integer> provider,
            Resolver deps,
            @Named("all") String... rest) {}

    static final class Counting {
        private int made;

        @Provides
        private long next(@Named("n") int step) throws IOException {
            if (++made % 7 == 0) {
                throw new IOException();
            }
            return made * (long) step;
        }
    }

    @Test
    void aConstructorOrMethodBehavesTheSameOnceItHasBeenCalledOften() {
        Container app = Container.builder()
                .add(
                        Def.wired(Wide.class),
                        Def.value("a").named("a"),
                        Def.value("2").named("n"),
                        Def.value(3))
                .add(Def.value(new String[] {"x", "y"}).named("all"))
                .provide(new Counting())
                .build();
        for (int i = 1; i < 500; i++) {
            Wide wide = app.get(Wide.class);
            assertThat(List.of(
                            wide.a(),
                            wide.n(),
                            wide.wider(),
                            wide.none(),
                            wide.provider().get(),
                            List.of(wide.rest())))
                    .containsExactly("a", 2, 2L, Optional.empty(), 3, List.of("x", "y"));
            assertThat(wide.deps().container()).isSameAs(app);
            if (i % 7 == 0) {
                assertThat(fails(BUILD_FAILED, () -> app.get(long.class))).hasCauseExactlyInstanceOf(IOException.class);
            } else {
                assertThat(app.get(long.class)).isEqualTo(2L * i);
            }
        }
    }

    record InOrder(
            @Named("b") Fixtures.Resource first,
            @Named("c") Fixtures.Resource second,
            @Named("a") Fixtures.Resource third) {}

    @Test
    void parametersAreMadeFromLeftToRightAlsoOnceTheCallIsCompiled() {
        List<String> made = new ArrayList<>();
        Container app = Container.builder()
                .add(Def.wired(InOrder.class))
                .add(Stream.of("a", "b", "c")
                        .map(name -> Fixtures.resource(name, new ArrayList<>())
                                .unshared()
                                .onInit(resource -> made.add(name)))
                        .toArray(Def<?>[]::new))
                .build();
        for (int round = 0; round < 200; round++) {
            made.clear();
            app.get(InOrder.class);
            assertThat(made).containsExactly("b", "c", "a");
        }
    }
}
