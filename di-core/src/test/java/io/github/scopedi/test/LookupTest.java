package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.DUPLICATE;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.test.DefTest.Blue;
import io.github.scopedi.test.DefTest.Shade;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class LookupTest {
    interface Store {}

    static class Disk implements Store {}

    static final class Memory implements Store {}

    record Cached(Store inner) implements Store {}

    enum Fixed implements Store {
        ONE {}
    }

    interface Repo<T> {}

    static class BaseRepo<T> implements Repo<List<T>> {}

    static final class NameRepo extends BaseRepo<String> {}

    @Shade(1)
    @Named("tagged")
    static final class One {}

    @Shade(2)
    static final class Two {}

    private final Def<Disk> disk = Def.of(Disk.class, deps -> new Disk());
    private final Def<Memory> memory = Def.of(Memory.class, deps -> new Memory());

    @Test
    void findsOneObjectByHandleNameTypeAndEachKey() {
        Def<Disk> handle = disk.named("disk").as(Store.class);
        Container app = app(handle);
        assertThat(List.of(
                        app.get("disk"),
                        app.get(Disk.class),
                        app.get(Store.class),
                        app.get("disk", Store.class),
                        app.get(Key.of(Disk.class).named("disk"))))
                .containsOnly(app.get(handle));
    }

    @Test
    void oneHandleServesManyContainersAndOneNeverAddedIsNotFound() {
        assertThat(app(disk).get(disk)).isNotSameAs(app(memory, disk).get(disk));
        fails(NOT_FOUND, () -> app(disk.eager()).get(disk));
    }

    @Test
    void aPrimitiveAndItsBoxAreOneType() {
        assertThat(app(Def.value(int.class, 7)).get(Integer.class)).isEqualTo(7);
        assertThat(app(Def.value(7).named("n")).get("n", int.class)).isEqualTo(7);
        fails(DUPLICATE, () -> app(Def.value(int.class, 7), Def.value(8)));
    }

    @Test
    void twoDefinitionsWithOneKeyAreDuplicatesButOneAddedTwiceIsNot() {
        fails(DUPLICATE, () -> app(disk.as(Store.class), memory.as(Store.class)));
        fails(
                DUPLICATE,
                () -> app(Def.of(deps -> 1).named("n"), Def.of(deps -> 2).named("n")));
        assertThat(app(disk, disk).definitions()).containsExactly(disk);
    }

    @Test
    void oneNameMayServeSeveralTypes() {
        Container app = app(disk.named("n"), memory.named("n"));
        assertThat(app.get("n", Disk.class)).isInstanceOf(Disk.class);
        assertThat(fails(AMBIGUOUS, () -> app.get("n"))).hasMessageContainingAll("(Disk)", "(Memory)");
        fails(AMBIGUOUS, () -> app.get("n", Store.class));
    }

    @Test
    void lastWinsReplacesWholeEachEarlierOneThatSharesAKeyOrAName() {
        Def<Memory> byKey = memory.as(Store.class);
        Def<Integer> byName = Def.value(7).named("n");
        Container app = Container.builder()
                .add(disk.as(Store.class), Def.value("text").named("n"), byKey, byName)
                .lastWins()
                .build();
        assertThat(app.definitions()).containsExactly(byKey, byName);
        fails(NOT_FOUND, () -> app.get(Disk.class));
    }

    @Test
    void aNameThatExistsAndDoesNotFitIsTheWrongTypeAndMakesNothing() {
        Container app = app(Def.of(Disk.class, deps -> {
                    throw new AssertionError();
                })
                .named("n"));
        fails(WRONG_TYPE, () -> app.get("n", Memory.class));
        fails(WRONG_TYPE, () -> app.find(Key.of(Memory.class).named("n")));
    }

    @Test
    void aTypelessObjectIsFoundByNameOnlyAndCheckedWhenMade() {
        Container app = app(Def.of(deps -> new Disk()).named("n"));
        assertThat(app.get("n", Store.class)).isSameAs(app.get("n"));
        fails(WRONG_TYPE, () -> app.get("n", Memory.class));
        fails(NOT_FOUND, () -> app.get(Disk.class));
        assertThat(app.all(Object.class)).isEmpty();
    }

    @Test
    void aNamedValuesClassFitsWhateverItsErasureFits() {
        Container app = app(
                Def.value(List.of("a")).named("hosts"),
                Def.value(new NameRepo()).named("repo"));
        assertThat(app.get(new Key<List<String>>() {}.named("hosts"))).containsExactly("a");
        fails(NOT_FOUND, () -> app.get(new Key<List<Store>>() {}));
        fails(WRONG_TYPE, () -> app.get(new Key<Repo<Long>>() {}.named("repo")));
    }

    @Test
    void byTypeTheExactUnnamedKeyBeatsAllThatOnlyFit() {
        Container app = app(
                disk.named("named"),
                disk,
                Def.of(deps -> new Disk() {}).as(Disk.class).named("sub"));
        assertThat(app.get(Disk.class)).isSameAs(app.get(disk));
    }

    @Test
    void severalThatFitAreAmbiguousUntilOneIsPicked() {
        assertThat(fails(AMBIGUOUS, () -> app(disk, memory.named("m")).get(Store.class)))
                .hasMessageContaining("Disk, \"m\" (Memory)");
        assertThat(app(disk, memory.as(Store.class)).get(Store.class)).isInstanceOf(Memory.class);
        assertThat(app(disk, memory, Def.alias(Store.class, memory)).get(Store.class))
                .isInstanceOf(Memory.class);
        assertThat(Container.builder()
                        .add(disk, memory)
                        .bind(Store.class, Disk.class)
                        .build()
                        .get(Store.class))
                .isInstanceOf(Disk.class);
    }

    @Test
    void qualifiedDefinitionsAnswerOnlyToTheirQualifier() {
        Shade one = One.class.getAnnotation(Shade.class);
        Container app = app(
                disk.qualified(Blue.class),
                memory.qualified(one),
                memory.qualified(One.class.getAnnotation(Named.class)));
        assertThat(app.get(Key.of(Store.class).qualified(Blue.class))).isInstanceOf(Disk.class);
        assertThat(app.get(Key.of(Store.class).qualified(one)))
                .isInstanceOf(Memory.class)
                .isNotSameAs(app.get("tagged"));
        assertThat(app.get(Store.class)).isSameAs(app.get("tagged"));
        fails(NOT_FOUND, () -> app.get(Disk.class));
        fails(NOT_FOUND, () -> app.get(Key.of(Memory.class).qualified(Two.class.getAnnotation(Shade.class))));
    }

    @Test
    void genericTypesFitByTheRulesOfJava() {
        Container app = app(Def.wired(NameRepo.class), Def.value(new Key<List<Integer>>() {}, List.of(1)));
        assertThat(app.get(new Key<Repo<List<String>>>() {})).isInstanceOf(NameRepo.class);
        assertThat(app.get(new Key<Repo<? extends Collection<String>>>() {})).isInstanceOf(NameRepo.class);
        assertThat(app.find(new Key<Repo<List<Long>>>() {})).isEmpty();
        assertThat(app.get(new Key<Collection<? extends Number>>() {})).hasSize(1);
        assertThat(app.get(new Key<List<? super Integer>>() {})).hasSize(1);
        assertThat(app.find(new Key<List<? super Number>>() {})).isEmpty();
        assertThat(app.find(new Key<List<Number>>() {})).isEmpty();
    }

    @Test
    void theAskerIsLeftOutSoADecoratorGetsWhatItWraps() {
        Container app = app(
                Def.of(Store.class, deps -> new Cached(deps.get(Store.class))).unshared(), disk);
        for (int i = 0; i < 2; i++) {
            assertThat(app.get(Store.class)).isEqualTo(new Cached(app.get(disk)));
        }
        Container composite = app(disk, Def.of(Cached.class, deps -> new Cached(deps.get(Store.class))));
        assertThat(composite.get(Cached.class).inner()).isInstanceOf(Disk.class);
        Container counting =
                app(disk, Def.of(Memory.class, deps -> deps.all(Store.class).size() == 1 ? new Memory() : null));
        assertThat(counting.all(Store.class)).hasSize(2);
    }

    @Test
    void anAliasAndItsTargetCountOnce() {
        Container app = app(disk, Def.alias(Disk.class, disk).named("other"));
        assertThat(app.get(Store.class)).isSameAs(app.get("other"));
        assertThat(app.all(Store.class)).containsExactly(app.get(disk));
    }

    @Test
    void anAliasIsCheckedAtBuild() {
        fails(NOT_FOUND, () -> app(Def.alias(Store.class, disk)));
        Key<Store> a = Key.of(Store.class).named("a");
        Key<Store> b = Key.of(Store.class).named("b");
        assertThat(fails(CYCLE, () -> app(Def.alias(Store.class, a), Def.alias(a, b), Def.alias(b, a)))
                        .problems())
                .hasSize(1);
        fails(
                WRONG_SCOPE,
                () -> app(
                        disk.in(Scope.REQUEST),
                        Def.alias(Store.class, Key.of(Disk.class)).in(Scope.APP)));
    }

    @Test
    void allGivesWhatFitsOfThisScopeOrWiderInTheOrderAdded() {
        Container app = app(memory.in(Scope.REQUEST), disk.qualified(Blue.class), disk.named("d"));
        assertThat(app.all(Store.class)).hasExactlyElementsOfTypes(Disk.class, Disk.class);
        assertThat(app.subContainer().all(Store.class)).hasExactlyElementsOfTypes(Memory.class, Disk.class, Disk.class);
        assertThat(app.all(Key.of(Store.class).qualified(Blue.class))).hasSize(1);
    }

    @Test
    void scalarsAreFoundByExactKeyOrNameOnly() {
        Container app = app(
                Def.value("secret").named("password"),
                Def.value(7),
                Def.value(Path.of("p")),
                Def.value(TimeUnit.DAYS),
                Def.value(Duration.ZERO).named("d"));
        for (Class<?> wider : List.of(
                String.class,
                CharSequence.class,
                Object.class,
                Number.class,
                Comparable.class,
                Iterable.class,
                Duration.class)) {
            fails(NOT_FOUND, () -> app.get(wider));
            assertThat(app.all(wider)).isEmpty();
        }
        assertThat(app.get("password", CharSequence.class)).isEqualTo("secret");
        assertThat(List.of(app.get(int.class), app.get(Path.class), app.get(TimeUnit.class)))
                .containsExactly(7, Path.of("p"), TimeUnit.DAYS);
    }

    @Test
    void anEnumAskedForByAnApplicationsInterfaceIsNoScalar() {
        Container app = app(Def.value(Fixed.ONE));
        assertThat(app.get(Store.class)).isSameAs(Fixed.ONE);
        assertThat(app.find(Comparable.class)).isEmpty();
    }

    @Test
    void bindWiresItsImplementationUnlessSomethingDefinesIt() {
        Container bare = Container.builder().bind(Store.class, Disk.class).build();
        assertThat(bare.get(Store.class)).isInstanceOf(Disk.class).isNotSameAs(bare.get(Store.class));
        Container defined = Container.builder()
                .bind(Store.class, Disk.class)
                .add(disk.named("d"))
                .build();
        assertThat(defined.get(Store.class)).isSameAs(defined.get("d"));
        assertThat(Container.builder().bind(Disk.class, Disk.class).build().get(Disk.class))
                .isNotNull();
    }

    @Test
    void findIsEmptyOnlyIfNothingDefinesIt() {
        Container app = app(disk.in(Scope.REQUEST), Def.of(Memory.class, deps -> deps.get("missing", Memory.class)));
        assertThat(app.find(Runnable.class)).isEmpty();
        assertThat(app.subContainer().find(Disk.class)).isPresent();
        fails(WRONG_SCOPE, () -> app.find(Disk.class));
        fails(NOT_FOUND, () -> app.find(Memory.class));
        fails(AMBIGUOUS, () -> app.find(Store.class));
    }

    @Test
    void aProviderLooksUpAtOnceAndMakesOnEachGet() {
        AtomicInteger made = new AtomicInteger();
        Container app =
                app(Def.of(Integer.class, deps -> made.incrementAndGet()).unshared());
        Provider<Integer> provider = app.provider(Integer.class);
        assertThat(made).hasValue(0);
        assertThat(List.of(provider.get(), provider.get())).containsExactly(1, 2);
        fails(NOT_FOUND, () -> app.provider(Disk.class));
    }

    @Test
    void definesAnswersForEveryScopeWithoutMakingAnything() {
        Container app = app(Def.of(Disk.class, deps -> null).named("d").in(Scope.REQUEST), memory);
        assertThat(List.of(
                        app.defines("d"),
                        app.defines(memory),
                        app.defines(Key.of(Disk.class)),
                        app.defines(Key.of(Store.class))))
                .containsOnly(true);
        assertThat(List.of(
                        app.defines("x"),
                        app.defines(disk),
                        app.defines(Key.of(Memory.class).named("d"))))
                .containsOnly(false);
    }
}
