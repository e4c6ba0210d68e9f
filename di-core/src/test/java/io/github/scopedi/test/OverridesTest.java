package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Provides;
import io.github.scopedi.Ref;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.DefTest.Blue;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class OverridesTest {
    @RequestScoped
    static final class Scoped implements Store {}

    @Singleton
    static final class Single implements Store {}

    private static <T> Def<T> neverMade(Class<T> type) {
        return Def.of(type, deps -> {
            throw new AssertionError("the original was made");
        });
    }

    private final Def<Store> original =
            neverMade(Store.class).named("store").in(Scope.REQUEST).eager();

    private static void assertOnePerRequest(Container app, Ref<?> ref) {
        Container request = app.subContainer();
        assertThat((Object) request.get(ref))
                .isInstanceOf(Memory.class)
                .isSameAs(request.get(ref))
                .isNotSameAs(app.subContainer().get(ref));
    }

    @Test
    void theReplacementTakesTheNameKeysHandleAndLifetimeWhereverItIsGiven() {
        Def<Memory> fake = Def.wired(Memory.class);
        for (ContainerBuilder builder : List.of(
                Container.builder().add(original).override(original, fake),
                Container.builder().override(Store.class, fake).add(original),
                Container.builder()
                        .override(Key.of(Store.class).named("store"), fake)
                        .add(original))) {
            Container app = builder.build();
            for (Ref<?> ref : List.of(original, fake, Key.of(Store.class).named("store"), Key.of(Memory.class))) {
                assertOnePerRequest(app, ref);
            }
            assertThat(app.definitions()).hasSize(1);
        }
    }

    @Test
    void itTakesAQualifierAndUnsharedness() {
        Key<Store> blue = Key.of(Store.class).qualified(Blue.class);
        Container app = Container.builder()
                .add(neverMade(Store.class).qualified(Blue.class).unshared())
                .override(blue, Def.of(deps -> new Memory()))
                .build();
        assertThat(app.get(blue)).isInstanceOf(Memory.class).isNotSameAs(app.get(blue));
    }

    @Test
    void itKeepsALifetimeOfItsOwnAsDoValuesAndComponents() {
        for (Def<? extends Store> fake : List.of(
                Def.wired(Memory.class).in(Scope.APP),
                Def.wired(Single.class),
                Def.value(new Memory()),
                Def.component(new Memory()))) {
            Container app =
                    Container.builder().add(original).override(original, fake).build();
            assertThat(app.get(original)).isSameAs(app.subContainer().get("store"));
        }
    }

    @Test
    void keysAndAHandleThatItDoesNotFitAreGone() {
        Def<Disk> disk = neverMade(Disk.class).as(Store.class);
        Container app = Container.builder()
                .add(disk)
                .override(Store.class, Def.wired(Memory.class))
                .build();
        assertThat(app.get(Store.class)).isInstanceOf(Memory.class);
        fails(NOT_FOUND, () -> app.get(Disk.class));
        fails(WRONG_TYPE, () -> app.get(disk));
    }

    @Test
    void ofTwoOverridesTheLaterWinsButEachKeepsWhatOnlyItFits() {
        Disk fakeDisk = new Disk();
        Container app = Container.builder()
                .add(neverMade(Disk.class).as(Store.class))
                .override(Store.class, neverMade(Single.class))
                .override(Disk.class, Def.value(fakeDisk))
                .override(Store.class, Def.wired(Memory.class))
                .build();
        assertThat(app.get(Disk.class)).isSameAs(fakeDisk);
        assertThat(app.get(Store.class)).isInstanceOf(Memory.class);
        assertThat(app.definitions()).hasSize(2);
    }

    @Test
    void oneFakeMayStandInForSeveralThings() {
        StringBuilder fake = new StringBuilder();
        Container app = Container.builder()
                .add(neverMade(Appendable.class), neverMade(CharSequence.class))
                .override(Appendable.class, Def.value(fake))
                .override(CharSequence.class, Def.value(fake))
                .build();
        assertThat(app.get(Appendable.class))
                .isSameAs(app.get(CharSequence.class))
                .isSameAs(fake);
    }

    @Test
    void aDuplicateIsReportedOnceAndItsHandleRaisesNoSecondProblem() {
        Def<Integer> second = Def.value(2);
        ContainerBuilder builder =
                Container.builder().add(Def.value(1), second, Def.alias(Number.class, second), original);
        assertThat(fails(DUPLICATE, builder.override(original, Def.wired(Memory.class))::build)
                        .problems())
                .hasSize(1);
    }

    @Test
    void anOverrideWithNothingToReplaceIsNotFound() {
        fails(NOT_FOUND, Container.builder().override(original, Def.wired(Memory.class))::build);
        fails(NOT_FOUND, Container.builder().override(Store.class, Def.wired(Memory.class))::build);
    }

    @Test
    void aModuleReplacesByKeyAndAddsWhatMatchesNothing() {
        Container app = Container.builder()
                .override(binder -> binder.add(
                        Def.wired(Memory.class).as(Store.class).named("store"),
                        Def.value(7),
                        Def.value("fake").named("typeless")))
                .add(original, Def.of(deps -> "real").named("typeless"))
                .build();
        assertOnePerRequest(app, original);
        assertThat(List.of(app.get(Integer.class), app.get("typeless"))).containsExactly(7, "fake");
    }

    @Test
    void anAdditionThatOnlyFitsARealKeyIsInvalidUnlessThatIsReplacedToo() {
        ContainerBuilder builder = Container.builder()
                .add(original)
                .override(binder -> binder.add(Def.value(new Memory()).named("store")));
        assertThat(fails(INVALID, builder::build)).hasMessageContaining("\"store\" (Store)");
        assertThat(builder.override(original, Def.wired(Disk.class)).build().definitions())
                .hasSize(2);
    }

    @Test
    void whatAReplacingBindBringsTakesTheOriginalsLifetime() {
        DIModule fakes = binder -> binder.bind(Store.class, Memory.class);
        for (ContainerBuilder builder : List.of(
                Container.builder().add(neverMade(Store.class).in(Scope.REQUEST)),
                Container.builder().bind(Store.class, Scoped.class))) {
            Container app = builder.override(fakes).build();
            assertOnePerRequest(app, Key.of(Store.class));
            assertThat(app.defines(Key.of(Scoped.class))).isFalse();
        }
    }

    @Test
    void reachesAClassThatOnlyABindOrTheRegistryDefines() {
        Disk fake = new Disk();
        for (ContainerBuilder builder : List.of(
                Container.builder().bind(Store.class, Disk.class),
                Container.builder().autowire(TypeRegistry.of(Disk.class)))) {
            assertThat(builder.override(Disk.class, Def.value(fake)).build().get(Store.class))
                    .isSameAs(fake);
        }
        assertOnePerRequest(
                Container.builder()
                        .autowire(TypeRegistry.of(Scoped.class))
                        .override(Store.class, Def.wired(Memory.class))
                        .build(),
                Key.of(Store.class));
    }

    private static List<Container> inEitherOrder(DIModule production, DIModule test) {
        return List.of(
                Container.builder().install(production).override(test).build(),
                Container.builder().override(test).install(production).build(),
                Container.builder().overrideChild("c", test).build().child("c", production));
    }

    static final class RealStore {
        @Provides
        Store store() {
            return new Disk();
        }
    }

    @Test
    void whatTheApplicationInstallsTooIsNoOverrideInEitherOrder() {
        Memory fake = new Memory();
        DIModule common = binder -> binder.add(neverMade(Store.class));
        RealStore holder = new RealStore();
        for (DIModule shared : List.<DIModule>of(binder -> binder.install(common), binder -> binder.provide(holder))) {
            DIModule test = binder -> shared.configure(binder.add(Def.value(Store.class, fake)));
            assertThat(inEitherOrder(shared, test))
                    .allSatisfy(app -> assertThat(app.get(Store.class)).isSameAs(fake));
        }
    }

    @Test
    void aModuleThatIsGivenToOverrideStaysOneWhereItIsInstalledToo() {
        DIModule test = binder -> binder.bind(Store.class, Memory.class);
        assertThat(inEitherOrder(binder -> binder.add(neverMade(Store.class)).install(test), test))
                .allSatisfy(app -> assertThat(app.get(Store.class)).isInstanceOf(Memory.class));
    }

    record Settings(String host, String user) {}

    @Test
    void theValuesOfAnOverridingModuleWinAndItsAdditionsComeLastInEitherOrder() {
        Function<String, DIModule> saying = value -> binder -> binder.define(Settings.class, "host", value)
                .defineGlobal("user", value)
                .add(Def.value(new StringBuilder(value)).named(value))
                .addIfAbsent(Def.wired(Settings.class));
        assertThat(inEitherOrder(saying.apply("real"), saying.apply("fake"))).allSatisfy(app -> {
            assertThat(app.get(Settings.class)).isEqualTo(new Settings("fake", "fake"));
            assertThat(app.all(StringBuilder.class)).map(Object::toString).containsExactly("real", "fake");
        });
    }

    @Test
    void eachModuleIsConfiguredOnceWhenItIsFirstGiven() {
        AtomicInteger runs = new AtomicInteger();
        DIModule common = binder -> runs.incrementAndGet();
        ContainerBuilder builder = Container.builder().override(binder -> binder.install(common));
        assertThat(runs).hasValue(1);
        builder.install(common).build();
        assertThat(runs).hasValue(1);
    }
}
