package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A bind passes the type arguments of its key on to the class that it wires. */
@SuppressWarnings({"unchecked", "rawtypes"}) // a class literal has no type arguments
class GenericBindTest {
    interface Repo<T> {
        T content();
    }

    interface SubRepo<T> extends Repo<T> {}

    @Singleton
    record Store<T>(T content) implements SubRepo<T> {}

    record Fake<T>(T content) implements Repo<T> {}

    @SuppressWarnings("UnusedTypeParameter") // no key says what U is, and that must do no harm
    record Lists<U, T>(T element) implements Repo<List<T>> {
        @Override
        public List<T> content() {
            return List.of(element);
        }
    }

    @Named("labelled")
    record Labelled<T>(T content) implements Repo<T> {}

    @Singleton
    static final class Empty<T> implements Repo<T> {
        @Override
        public T content() {
            return null;
        }
    }

    public static final class Open<T> {
        public T content;
    }

    public static final class Factories {
        public static Store newStore() {
            return new Store<>("from the factory");
        }
    }

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Backup {}

    private static final Key<Store<String>> STORE = new Key<>() {};
    private static final Key<Repo<String>> TEXTS = new Key<>() {};
    private static final Key<Repo<Integer>> NUMBERS = new Key<>() {};

    private final ContainerBuilder builder = Container.builder().add(Def.value("text"), Def.value(7));

    /** Lets a raw class literal stand for any of its parameterizations. */
    private static <T> Class<T> raw(Class<?> type) {
        return (Class<T>) type;
    }

    @Test
    void aClassThatIsBoundToItsOwnGenericKeyIsWiredWithTheArgument() {
        Container app = builder.bind(STORE, raw(Store.class)).build();
        assertThat(app.get(STORE).content()).isEqualTo("text");
        assertThat(app.get(STORE)).isSameAs(app.get(TEXTS)).isSameAs(app.get(Store.class));
    }

    @Test
    void thereIsOneSingletonForEachArgumentWhateverTheKeysThatLeadToIt() {
        Container app = builder.bind(STORE.named("named"), raw(Store.class))
                .bind(STORE.qualified(Backup.class), raw(Store.class))
                .bind(TEXTS, raw(Store.class))
                .bind(NUMBERS, raw(Store.class))
                .build();
        assertThat(app.get(NUMBERS).content()).isEqualTo(7);
        assertThat(app.get(TEXTS))
                .isEqualTo(new Store<>("text"))
                .isSameAs(app.get("named"))
                .isSameAs(app.get(STORE))
                .isSameAs(app.get(STORE.qualified(Backup.class)));
        assertThat(app.all(Repo.class)).hasSize(2);
    }

    @Test
    void nestedArgumentsAndBoundsOfWildcardsAreInferred() {
        Key<Repo<List<Integer>>> lists = new Key<>() {};
        Key<Repo<? extends String>> bounded = new Key<>() {};
        Container app = builder.bind(lists, raw(Lists.class))
                .bind(bounded, raw(Fake.class))
                .build();
        assertThat(app.get(lists).content()).containsExactly(7);
        assertThat(app.get(bounded).content()).isEqualTo("text");
    }

    @Test
    void aChainOfBindsKeepsTheArguments() {
        Container app = builder.bind(TEXTS, raw(SubRepo.class))
                .bind(NUMBERS, raw(SubRepo.class))
                .bind(new Key<SubRepo<String>>() {}, raw(Store.class))
                .bind(new Key<SubRepo<Integer>>() {}, raw(Store.class))
                .build();
        assertThat(app.get(TEXTS).content()).isEqualTo("text");
        assertThat(app.get(NUMBERS).content()).isEqualTo(7);
    }

    @Test
    void aDefinitionOfTheParameterizedClassIsUsedAlsoByAChild() {
        Store<String> given = new Store<>("given");
        Container app = builder.add(Def.value(STORE, given))
                .bind(TEXTS, raw(Store.class))
                .build();
        assertThat(app.get(TEXTS)).isSameAs(given);
        assertThat(app.child("child", binder -> binder.bind(TEXTS.named("own"), raw(Store.class)))
                        .get("own"))
                .isSameAs(given);
    }

    @Test
    void anOverridingBindKeepsItsArgumentAndInheritsTheScope() {
        Container app = builder.add(Def.wired(STORE).in(Scope.REQUEST))
                .bind(TEXTS, raw(Store.class))
                .override(binder -> binder.bind(TEXTS, raw(Fake.class)))
                .build();
        Container request = app.subContainer();
        assertThat(request.get(TEXTS))
                .isEqualTo(new Fake<>("text"))
                .isSameAs(request.get(TEXTS))
                .isNotSameAs(app.subContainer().get(TEXTS));
    }

    @Test
    void aBindOfAClassToItsOwnGenericKeyCanOverride() {
        Def<Store<String>> original = Def.value(STORE, new Store<>("original"));
        Container app = builder.add(original)
                .override(binder -> binder.bind(STORE, raw(Store.class)))
                .build();
        assertThat(app.get(original).content()).isEqualTo("text");
    }

    @Test
    void theParameterizedClassCanBeOverriddenAndDecorated() {
        Container app = builder.bind(TEXTS, raw(Store.class))
                .bind(NUMBERS, raw(Store.class))
                .override(STORE, Def.value(STORE, new Store<>("fake")))
                .decorate(STORE, (inner, deps) -> new Store<>(inner.content() + "!"))
                .build();
        assertThat(app.get(TEXTS).content()).isEqualTo("fake!");
        assertThat(app.get(NUMBERS).content()).isEqualTo(7);
    }

    @Test
    void aNamedClassHasItsNameForEachArgument() {
        Container app = builder.bind(TEXTS, raw(Labelled.class))
                .bind(NUMBERS, raw(Labelled.class))
                .build();
        assertThat(app.get(TEXTS.named("labelled")).content()).isEqualTo("text");
        assertThat(app.get(NUMBERS.named("labelled")).content()).isEqualTo(7);
    }

    @Test
    void aRegistryThatListsTheClassWiresItWithTheArgument() {
        Key<Open<String>> open = new Key<>() {};
        Container app = builder.autowire(
                        TypeRegistry.of(Store.class, Open.class).withPublicFields())
                .bind(TEXTS, raw(Store.class))
                .bind(open, raw(Open.class))
                .build();
        assertThat(app.get(TEXTS).content()).isEqualTo("text");
        assertThat(app.get(open).content).isEqualTo("text");
    }

    @Test
    void aMissingArgumentIsReportedAsTheTypeThatIsMissing() {
        assertThat(fails(NOT_FOUND, Container.builder().bind(TEXTS, raw(Store.class))::build))
                .hasMessageContaining("Store<String>");
    }

    @Test
    void aClassThatInjectsNoTypeVariableStaysOneSingleton() {
        Container app = builder.bind(TEXTS, raw(Empty.class))
                .bind(NUMBERS, raw(Empty.class))
                .build();
        assertThat(app.get(Empty.class)).isSameAs(app.get(TEXTS)).isSameAs(app.get(NUMBERS));
    }

    @Test
    void aDefinitionAnOverrideOrAFactoryOfTheRawClassStillCounts() {
        Store<String> given = new Store<>("given");
        for (ContainerBuilder raw : List.of(
                Container.builder().add(Def.value(given)),
                Container.builder().override(Store.class, Def.value(given)))) {
            assertThat(raw.bind(TEXTS, raw(Store.class)).build().get(TEXTS)).isSameAs(given);
        }
        assertThat(builder.autowire(TypeRegistry.of(Store.class, Factories.class))
                        .bind(TEXTS, raw(Store.class))
                        .build()
                        .get(TEXTS)
                        .content())
                .isEqualTo("from the factory");
    }
}
