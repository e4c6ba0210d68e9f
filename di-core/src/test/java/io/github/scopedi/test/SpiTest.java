package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.InjectionPoint;
import io.github.scopedi.spi.LateSupplier;
import io.github.scopedi.spi.Resolution;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class SpiTest {
    private static final Def<String> USER = Def.supplied(String.class);

    interface Store {}

    static class FileStore implements Store {}

    @SuppressWarnings("UnusedVariable") // only the injection points matter
    static class Report {
        @Inject
        Store archive;

        @Inject
        Report(Store store) {}

        @Inject
        void setTitle(String title) {}
    }

    @SuppressWarnings("UnusedVariable") // only the dependency matters
    static class StoreUser {
        @Inject
        StoreUser(Store store) {}
    }

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Backup {}

    static class Fields<T> {
        List<String> plain;

        @Named("port")
        int named;

        @Backup
        Store qualified;

        @Backup
        @Named("old")
        Store both;

        List<T> variable;
    }

    private static void assertRefused(Kind kind, String text, ThrowingCallable call) {
        assertThatThrownBy(call)
                .hasMessageContaining(text)
                .isInstanceOfSatisfying(
                        DIException.class, failure -> assertThat(failure.kind()).isEqualTo(kind));
    }

    private static Container containerOf(Def<?>... definitions) {
        return Container.builder().add(definitions).build();
    }

    /** Returns a wrapper that forwards every call. If the target is null, every method returns null, as a mock's does. */
    private static Container wrap(Container target) {
        return (Container) Proxy.newProxyInstance(
                Container.class.getClassLoader(),
                new Class<?>[] {Container.class},
                (proxy, method, arguments) -> target == null ? null : method.invoke(target, arguments));
    }

    @Test
    void aResolutionDescribesTheImplementationBehindAnInterface() {
        try (Container app = Container.builder()
                .bind(Store.class, FileStore.class)
                .add(Def.wired(FileStore.class).in(Scope.REQUEST))
                .build()) {
            Resolution store = Resolution.of(app, Key.of(Store.class));

            assertThat(store.scope()).isEqualTo(Scope.REQUEST);
            assertThat(store.isShared()).isTrue();
            assertThat(store.objectClass()).isEqualTo(FileStore.class);
            assertThat(store.isConstructedByContainer()).isTrue();
        }
    }

    @Test
    void aResolutionOfAFactoryHasTheDeclaredTypeAndRunsNoFactory() {
        List<Store> created = new ArrayList<>();
        Key<Store> key = Key.of(Store.class).named("main");
        try (Container app = containerOf(Def.of(key, deps -> {
            created.add(new FileStore());
            return created.get(0);
        }))) {
            Resolution store = Resolution.of(wrap(app), key);

            assertThat(store.scope()).isEqualTo(Scope.APP);
            assertThat(store.objectClass()).isEqualTo(Store.class);
            assertThat(store.isConstructedByContainer()).isFalse();
            assertThat(created).isEmpty();
        }
    }

    @Test
    void anObjectWithoutAScopeNeedsTheScopeOfItsDependencies() {
        try (Container app = containerOf(Def.wired(FileStore.class).in(Scope.REQUEST), Def.wired(StoreUser.class))) {
            Resolution user = Resolution.of(app, Key.of(StoreUser.class));

            assertThat(user.scope()).isEqualTo(Scope.REQUEST);
            assertThat(user.isShared()).isFalse();
        }
        try (Container app = containerOf(Def.wired(FileStore.class))) {
            assertThat(Resolution.of(app, Key.of(FileStore.class)).scope()).isNull();
        }
    }

    @Test
    void aResolutionOfConvertedTextHasTheTypeOfTheKey() {
        try (Container app = containerOf(Def.value("8080").named("port"))) {
            assertThat(Resolution.of(app, Key.of(Integer.class).named("port")).objectClass())
                    .isEqualTo(Integer.class);
        }
    }

    @Test
    void aKeyWithoutExactlyOneDefinitionHasNoResolution() {
        try (Container app = containerOf(Def.value(new FileStore()), Def.value(new Store() {}))) {
            assertRefused(Kind.NOT_FOUND, "Report", () -> Resolution.of(app, Key.of(Report.class)));
            assertRefused(Kind.AMBIGUOUS, "Store", () -> Resolution.of(app, Key.of(Store.class)));
            assertRefused(Kind.NOT_FOUND, "Container", () -> Resolution.of(app, Key.of(Container.class)));
        }
    }

    @Test
    void aMockOfAContainerAndANullArgumentAreRefused() {
        assertRefused(Kind.INVALID, "nor a wrapper", () -> Containers.reaches(wrap(null), Scope.APP));
        assertThatNullPointerException()
                .isThrownBy(() -> Resolution.of(null, Key.of(Store.class)))
                .withMessage("container");
        try (Container app = containerOf()) {
            assertThatNullPointerException()
                    .isThrownBy(() -> Containers.reaches(app, null))
                    .withMessage("scope");
            assertThatNullPointerException()
                    .isThrownBy(() -> Containers.openWithLateSupply(app, null, sub -> {}))
                    .withMessage("supplier");
        }
    }

    @Test
    void aContainerReachesItsOwnAndWiderScopesAndARequestReachesLazyScopes() {
        try (Container app = Container.builder()
                        .lazyScope(Scope.SESSION, deps -> null)
                        .build();
                Container request = app.subContainer()) {
            assertThat(app.scopes())
                    .filteredOn(scope -> Containers.reaches(app, scope))
                    .containsExactly(Scope.APP);
            assertThat(app.scopes())
                    .filteredOn(scope -> Containers.reaches(request, scope))
                    .contains(Scope.APP, Scope.SESSION, Scope.REQUEST);
        }
        try (Container app = containerOf()) {
            assertThat(Containers.reaches(app, Scope.SESSION)).isFalse();
        }
    }

    @Test
    void theInjectionPointsOfAClassAreListedInTheOrderOfInjection() throws Exception {
        try (Container app = containerOf()) {
            List<InjectionPoint> all = InjectionPoint.ofClass(app, Report.class);

            assertThat(all)
                    .extracting(InjectionPoint::element)
                    .containsExactly(
                            Report.class.getDeclaredConstructor(Store.class).getParameters()[0],
                            Report.class.getDeclaredField("archive"),
                            Report.class.getDeclaredMethod("setTitle", String.class)
                                    .getParameters()[0]);
            assertThat(all).noneMatch(InjectionPoint::isSkippedIfMissing);
            assertThat(InjectionPoint.ofMembers(app, Report.class))
                    .extracting(InjectionPoint::element)
                    .containsExactly(all.get(1).element(), all.get(2).element());
            assertThat(InjectionPoint.ofClass(app, Store.class)).isEmpty();
        }
    }

    @Test
    void anInjectionPointTellsWhetherItsFieldIsStillNull() {
        try (Container app = containerOf(Def.wired(FileStore.class), Def.value("title"))) {
            List<InjectionPoint> points = InjectionPoint.ofClass(app, Report.class);
            Report report = new Report(null);

            assertThat(points)
                    .filteredOn(point -> point.isNullFieldIn(report))
                    .singleElement()
                    .asString()
                    .endsWith("Report.archive");
            app.inject(report);
            assertThat(points).noneMatch(point -> point.isNullFieldIn(report));
        }
    }

    private static Key<?> keyOf(String field) throws NoSuchFieldException {
        return InjectionPoint.keyOf(Fields.class.getDeclaredField(field));
    }

    @Test
    void theKeyOfAFieldHasItsGenericTypeAndItsNameOrQualifier() throws Exception {
        assertThat(keyOf("plain")).isEqualTo(new Key<List<String>>() {});
        assertThat(keyOf("named")).isEqualTo(Key.of(Integer.class).named("port"));
        assertThat(keyOf("qualified")).isEqualTo(Key.of(Store.class).qualified(Backup.class));
    }

    @Test
    void aFieldWithTwoQualifiersOrATypeVariableHasNoKey() {
        assertRefused(Kind.INVALID, "Fields.both is annotated as both", () -> keyOf("both"));
        assertRefused(Kind.INVALID, "Fields.variable has a type variable", () -> keyOf("variable"));
    }

    @Test
    void aLateSupplierIsAskedOnlyWhenTheObjectIsFirstNeeded() {
        List<Def<?>> asked = new ArrayList<>();
        LateSupplier supplier = definition -> {
            asked.add(definition);
            return "ada";
        };
        try (Container app = containerOf(USER);
                Container request = Containers.openWithLateSupply(app, supplier, sub -> {})) {
            assertThat(asked).isEmpty();
            assertThat(List.of(request.get(USER), request.get(USER))).containsOnly("ada");
            assertThat(asked).containsExactly(USER);
        }
    }

    @Test
    void aLateObjectCountsAsSuppliedFromTheStart() {
        try (Container app = containerOf(USER);
                Container request = Containers.openWithLateSupply(app, definition -> "ada", sub -> {})) {
            assertRefused(Kind.DUPLICATE, "String", () -> request.supply(USER, "bob"));
            assertThat(request.get(USER)).isEqualTo("ada");
        }
    }

    @Test
    void aDefinitionThatTheLateSupplierDoesNotKnowCanBeSuppliedByHand() {
        try (Container app = containerOf(USER)) {
            Container empty = Containers.openWithLateSupply(app, definition -> null, sub -> {});
            Container supplied = Containers.openWithLateSupply(app, definition -> null, sub -> sub.supply(USER, "bob"));

            assertRefused(Kind.NOT_FOUND, "supplied", () -> empty.get(USER));
            assertThat(supplied.get(USER)).isEqualTo("bob");
        }
    }

    @Test
    void aLateObjectOfTheWrongTypeIsRefused() {
        try (Container app = containerOf(USER);
                Container request = Containers.openWithLateSupply(app, definition -> 42, sub -> {})) {
            assertRefused(Kind.WRONG_TYPE, "Integer", () -> request.get(USER));
        }
    }

    @Test
    void lateSupplyWorksThroughAWrapper() {
        try (Container app = containerOf(USER);
                Container request = Containers.openWithLateSupply(
                        wrap(app), definition -> definition == USER ? "ada" : null, sub -> {})) {
            assertThat(request.get(USER)).isEqualTo("ada");
        }
    }

    @Test
    void aStandaloneRequestRunsNoFinderAndClosesItsOwnLazyScope() {
        List<Store> closed = new ArrayList<>();
        try (Container app = Container.builder()
                .lazyScope(Scope.SESSION, deps -> {
                    throw new AssertionError("The finder ran.");
                })
                .add(Def.wired(FileStore.class).in(Scope.SESSION).closeWith(closed::add))
                .build()) {
            Container first = Containers.openStandalone(app);
            Store store = first.get(FileStore.class);

            assertThat(Containers.openStandalone(app).get(FileStore.class)).isNotSameAs(store);
            first.close();
            assertThat(closed).containsExactly(store);
        }
    }
}
