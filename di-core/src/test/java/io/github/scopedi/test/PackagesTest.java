package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackagesTest {
    private static final TypeRegistry HERE = TypeRegistry.ofPackages("io.github.scopedi.test");

    interface Store {}

    @Singleton
    static final class Disk implements Store {}

    @RequestScoped
    record Cart(Disk disk) {}

    record Shelf<T>(T content) {}

    record Shop(Cart cart, Shelf<Disk> shelf) {}

    record Broken(Store store) {}

    public static final class Open {
        public Disk disk;
    }

    private final Container app = Container.builder().autowire(HERE).build();

    @Test
    void aConcreteClassIsWiredWhenItIsNeededAndKeepsItsScope() {
        assertThat(app.definitions()).isEmpty();
        Container request = app.subContainer();
        Shop shop = request.get(Shop.class);
        assertThat(shop.cart()).isSameAs(request.get(Cart.class));
        assertThat(shop.shelf().content()).isSameAs(app.get(Disk.class));
    }

    @Test
    void itListsNothingFindsNoImplementationAndIsOutOfReachOfMake() {
        app.get(Disk.class);
        assertThat(HERE.types()).isEmpty();
        fails(NOT_FOUND, () -> app.get(Store.class));
        fails(NOT_FOUND, () -> app.get(Disk[].class));
        fails(NOT_FOUND, () -> app.make(Disk.class.getName()));
        fails(NOT_FOUND, () -> app.get(Key.of(Disk.class).named("other")));
        fails(NOT_FOUND, Container.builder().autowire(HERE).add(Def.wired(Broken.class))::build);
    }

    @Test
    void packagesBelowCountAndThoseThatOnlyBeginAlikeDoNot() {
        assertThat(Container.builder()
                        .autowire(TypeRegistry.ofPackages("io.github"))
                        .build()
                        .find(Disk.class))
                .isPresent();
        assertThat(Container.builder()
                        .autowire(TypeRegistry.ofPackages("io.github.scopedi.te"))
                        .build()
                        .find(Disk.class))
                .isEmpty();
        assertThat(app.find(StringBuilder.class)).isEmpty();
    }

    @Test
    void definitionsBindsAndOverridesComeFirst() {
        Disk fake = new Disk();
        Container bound =
                Container.builder().autowire(HERE).bind(Store.class, Disk.class).build();
        assertThat(bound.get(Broken.class).store()).isSameAs(bound.get(Disk.class));
        assertThat(Container.builder()
                        .autowire(HERE)
                        .override(Disk.class, Def.value(fake))
                        .build()
                        .subContainer()
                        .get(Cart.class)
                        .disk())
                .isSameAs(fake);
        assertThat(Container.builder()
                        .autowire(HERE.withPublicFields())
                        .add(Def.value(fake))
                        .build()
                        .get(Open.class)
                        .disk)
                .isSameAs(fake);
    }

    static final class Geocoder {}

    static final class Marked {
        @Inject
        Disk disk;
    }

    record WithNullable(@Nullable Geocoder geocoder) {}

    record WithOptional(Optional<Geocoder> geocoder) {}

    record WithProvider(Provider<Optional<Geocoder>> geocoder) {}

    record Intended(Geocoder required, Optional<Disk> scoped, Optional<Marked> injected) {}

    private static List<String> warningsOf(Class<?> type, DIModule module) {
        RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);
        Container.builder()
                .logger(logger)
                .autowire(HERE)
                .install(module)
                .build()
                .get(type);
        return logger.lines;
    }

    @ParameterizedTest
    @ValueSource(classes = {WithNullable.class, WithOptional.class, WithProvider.class})
    void anOptionalInjectionPointThatGetsAClassWithoutAnnotationsIsWarnedOf(Class<?> type) {
        assertThat(warningsOf(type, binder -> {}))
                .singleElement()
                .asString()
                .contains(type.getSimpleName(), "gets a new Geocoder from TypeRegistry.ofPackages");
    }

    @Test
    void aClassThatIsRequiredAnnotatedDefinedOrListedIsNotWarnedOf() {
        assertThat(warningsOf(Intended.class, binder -> {})).isEmpty();
        assertThat(warningsOf(WithOptional.class, binder -> binder.add(Def.wired(Geocoder.class))))
                .isEmpty();
        assertThat(warningsOf(WithOptional.class, binder -> binder.autowire(TypeRegistry.of(Geocoder.class))))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "com.acme.*", "com.acme.", "com/acme", " com.acme", "a..b"})
    void whatIsNoPackagesNameIsRefused(String name) {
        fails(INVALID, () -> TypeRegistry.ofPackages(name));
    }

    @Test
    void aKeyGivesAWiredClassItsTypeArgumentsAndName() {
        Key<Shelf<String>> key = new Key<Shelf<String>>() {}.named("top");
        assertThat(app(Def.wired(key), Def.value("book")).get(key).content()).isEqualTo("book");
    }

    @Test
    void aKeyCanBeMadeOfAnyKnownType() {
        assertThat(Key.ofType(Shop.class.getRecordComponents()[1].getGenericType()))
                .isEqualTo(new Key<Shelf<Disk>>() {})
                .hasSameHashCodeAs(new Key<Shelf<Disk>>() {});
        assertThat(Key.ofType(int.class)).isEqualTo(Key.of(Integer.class));
        fails(INVALID, () -> Key.ofType(Shelf.class.getTypeParameters()[0]));
    }
}
