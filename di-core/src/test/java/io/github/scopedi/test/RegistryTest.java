package io.github.scopedi.test;

import static io.github.scopedi.DIException.Kind.AMBIGUOUS;
import static io.github.scopedi.DIException.Kind.CYCLE;
import static io.github.scopedi.DIException.Kind.INVALID;
import static io.github.scopedi.DIException.Kind.NOT_FOUND;
import static io.github.scopedi.DIException.Kind.TOO_DEEP;
import static io.github.scopedi.DIException.Kind.WRONG_SCOPE;
import static io.github.scopedi.DIException.Kind.WRONG_TYPE;
import static io.github.scopedi.test.Fixtures.app;
import static io.github.scopedi.test.Fixtures.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.IfMissing;
import io.github.scopedi.Key;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.Fixtures.Task;
import io.github.scopedi.test.LookupTest.Disk;
import io.github.scopedi.test.LookupTest.Memory;
import io.github.scopedi.test.LookupTest.Store;
import io.github.scopedi.test.StartingTest.Missing;
import io.github.scopedi.test.StartingTest.Ping;
import io.github.scopedi.test.StartingTest.Pong;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("DoNotCallSuggester") // methods that must never be reached throw
class RegistryTest {
    record Service(Store store) {}

    record Controller(Service service) {}

    record Labelled(String by) implements Store {}

    static final class Factories {
        public static Store newStore(Disk injected) {
            return new Labelled("factory " + injected.getClass().getSimpleName());
        }

        public static Store newsletter() {
            throw new AssertionError("not a factory: its name only begins with the same letters");
        }

        static Store createHidden() {
            throw new AssertionError("not public");
        }
    }

    static final class MoreFactories {
        public static Store createStore() {
            return new Memory();
        }
    }

    private static ContainerBuilder autowire(Class<?>... types) {
        return Container.builder().autowire(TypeRegistry.of(types));
    }

    private static Store storeOf(ContainerBuilder builder) {
        return builder.build().get(Controller.class).service().store();
    }

    @Test
    void eachSourceTakesPrecedenceOverTheOnesBelowIt() {
        ContainerBuilder builder = autowire(Controller.class, Service.class, Disk.class);
        assertThat(storeOf(builder)).isInstanceOf(Disk.class);
        assertThat(storeOf(builder.autowire(TypeRegistry.of(Factories.class)))).isEqualTo(new Labelled("factory Disk"));
        assertThat(storeOf(builder.add(Def.value(new Labelled("definition"))))).isEqualTo(new Labelled("definition"));
        assertThat(storeOf(builder.defineGlobal("store", new Labelled("global"))))
                .isEqualTo(new Labelled("global"));
        assertThat(storeOf(builder.define(Service.class, "store", new Labelled("define"))))
                .isEqualTo(new Labelled("define"));
    }

    @Singleton
    static final class Made {
        public static Made create() {
            return new Made();
        }
    }

    static final class Injected {
        @Inject
        Injected() {}

        public static Injected newInjected() {
            throw new AssertionError("the @Inject constructor comes first");
        }
    }

    @Test
    void aFactorysResultFollowsItsClassesScopeAndAnInjectConstructorComesFirst() {
        Container app = autowire(Made.class, Injected.class).build();
        assertThat(app.get(Made.class)).isSameAs(app.get(Made.class));
        assertThat(app.get(Injected.class)).isNotSameAs(app.get(Injected.class));
    }

    @Test
    void severalImplementationsOrFactoriesAreAmbiguousAndListed() {
        assertThat(fails(
                        AMBIGUOUS,
                        () -> autowire(Disk.class, Memory.class).build().get(Store.class)))
                .hasMessageContainingAll("$Disk", "$Memory");
        assertThat(fails(
                        AMBIGUOUS,
                        () -> autowire(Factories.class, MoreFactories.class)
                                .build()
                                .get(Store.class)))
                .hasMessageContainingAll("newStore", "createStore");
    }

    @Test
    void bindChoosesByClassOrByName() {
        Supplier<ContainerBuilder> several =
                () -> autowire(Controller.class, Service.class, Store.class, Disk.class, Memory.class);
        assertThat(storeOf(several.get().bind(Store.class, Memory.class))).isInstanceOf(Memory.class);
        assertThat(storeOf(several.get().bind("Store", Disk.class.getName()))).isInstanceOf(Disk.class);
        assertThat(storeOf(several.get()
                        .autowire(TypeRegistry.of(WiringTest.Logging.class))
                        .bind("Store", "Disk")))
                .isInstanceOf(Disk.class);
        fails(NOT_FOUND, several.get().bind("Store", "Dsk")::build);
        fails(WRONG_TYPE, several.get().bind("Store", "Service")::build);
    }

    @Test
    void aBoundDecoratorGetsTheRegistrysOtherImplementation() {
        Store store = autowire(WiringTest.Logging.class, Disk.class)
                .bind(Store.class, WiringTest.Logging.class)
                .build()
                .get(Store.class);
        assertThat(((WiringTest.Logging) store).inner()).isInstanceOf(Disk.class);
    }

    @Test
    void makeTakesAFullNameOrAUniqueSimpleOne() {
        Container app = autowire(Store.class, Disk.class, Controller.class, CallTest.Controller.class)
                .build();
        for (String name : List.of("Disk", "Store", Disk.class.getName(), Disk.class.getCanonicalName())) {
            assertThat(app.make(name)).isInstanceOf(Disk.class);
        }
        assertThat(fails(AMBIGUOUS, () -> app.make("Controller")))
                .hasMessageContainingAll("CallTest$Controller", "RegistryTest$Controller");
        assertThat(fails(NOT_FOUND, () -> app.make("disc"))).hasMessageContaining("Did you mean \"Disk\"?");
    }

    @Test
    void makeReachesRegisteredTypesOnlyAndLoadsNothing() {
        List<String> loaded = new ArrayList<>();
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(new ClassLoader(before) {
            @Override
            public Class<?> loadClass(String name) throws ClassNotFoundException {
                loaded.add(name);
                return super.loadClass(name);
            }
        });
        try {
            Container app = autowire(Disk.class).add(Def.wired(Memory.class)).build();
            for (String name : List.of("java.lang.Runtime", Memory.class.getName(), "", "x".repeat(100_000))) {
                assertThat(fails(NOT_FOUND, () -> app.make(name)).getMessage()).hasSizeLessThan(500);
            }
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
        assertThat(loaded).doesNotContain("java.lang.Runtime", Memory.class.getName());
    }

    record Server(
            int port,
            Duration patience,
            @Named("host") @IfMissing("default") String host) {}

    @Test
    void defineServesWiredClassesConvertsTextAndSparesQualifiedPointsFromGlobals() {
        ContainerBuilder builder = Container.builder()
                .add(Def.wired(Server.class))
                .define(Server.class, "port", 80)
                .defineGlobal("patience", "5s")
                .defineGlobal("host", "global");
        assertThat(builder.build().get(Server.class)).isEqualTo(new Server(80, Duration.ofSeconds(5), "default"));
        fails(WRONG_TYPE, builder.define(Server.class, "port", 80L)::build);
    }

    @Test
    void aDefineThatMatchesNoMemberIsInvalid() {
        assertThat(fails(INVALID, autowire(Server.class).define(Server.class, "prot", 80)::build))
                .hasMessageContainingAll("Did you mean \"port\"?", "-parameters");
    }

    @Test
    void parameterNamesNeedTheCompilersFlagExceptInRecords(@TempDir Path folder) throws Exception {
        try (URLClassLoader loader = new Javac(folder)
                .source("p.Plain", "public class Plain { public Plain(int port) {} }")
                .source("p.Rec", "public record Rec(int port) {}")
                .compileAndLoad()) {
            Class<?> plain = loader.loadClass("p.Plain");
            Class<?> record = loader.loadClass("p.Rec");
            assertThat(autowire(record).define(record, "port", 80).build().make("Rec"))
                    .hasToString("Rec[port=80]");
            assertThat(fails(INVALID, autowire(plain).define(plain, "port", 80)::build))
                    .hasMessageContaining("javac -parameters");
        }
    }

    public static final class Fields {
        public Disk disk;
        public int size;
    }

    @Test
    void aRegistryMayFillPublicFields() {
        TypeRegistry plain = TypeRegistry.of(Fields.class, Disk.class, Disk.class);
        assertThat(plain.types()).containsExactly(Fields.class, Disk.class);
        assertThat(List.of(plain.fillsPublicFields(), plain.withPublicFields().fillsPublicFields()))
                .containsExactly(false, true);
        assertThat(Container.builder().autowire(plain).build().get(Fields.class).disk)
                .isNull();
        Fields filled = Container.builder()
                .autowire(plain.withPublicFields())
                .define(Fields.class, "size", 3)
                .build()
                .get(Fields.class);
        assertThat(filled.disk).isNotNull();
        assertThat(filled.size).isEqualTo(3);
    }

    @RequestScoped
    record Session(List<String> log) implements Store, AutoCloseable {
        @Override
        public void close() {
            log.add("session");
        }
    }

    record Work(Store store, List<String> log) implements AutoCloseable {
        @Override
        public void close() {
            log.add("work");
        }
    }

    @Test
    void registryTypesObeyScopesAndTheOrderOfClosing() {
        List<String> log = new ArrayList<>();
        Container app =
                autowire(Session.class, Work.class).defineGlobal("log", log).build();
        try (Container request = app.subContainer()) {
            assertThat(request.get(Work.class).store()).isSameAs(request.get(Session.class));
        }
        assertThat(log).containsExactly("work", "session");
        fails(WRONG_SCOPE, () -> app.get(Work.class));
        assertThat(app.definitions()).map(Object::toString).containsExactly("Work", "Session");
    }

    @Test
    void aTypeIsCheckedAtBuildIfADefinitionNeedsItAndElseWhenAskedFor() {
        assertThat(fails(NOT_FOUND, autowire(Service.class).add(Def.wired(Controller.class))::build)
                        .path())
                .containsExactly("Controller", "Service", "Store");
        Container app = autowire(Ping.class, Pong.class, Missing.class, StartingTest.Db.class, Disk.class)
                .build();
        for (int i = 0; i < 2; i++) {
            fails(CYCLE, () -> app.get(Ping.class));
            fails(NOT_FOUND, () -> app.make("Missing"));
            fails(INVALID, () -> app.make("Db"));
        }
        assertThat(app.definitions()).isEmpty();
        assertThat(app.defines(Key.of(Missing.class))).isTrue();
        assertThat(app.get(Store.class)).isInstanceOf(Disk.class);
    }

    @Test
    void aClassThatCannotBeReadIsNoErrorUntilAskedFor(@TempDir Path folder) throws Exception {
        Javac javac = new Javac(folder)
                .source("p.Gone", "public class Gone {}")
                .source(
                        "p.Broken",
                        "public class Broken { public Broken(Gone gone) {} public static Gone newGone() { return null; } }")
                .source("p.Maker", "public class Maker { public static Broken newBroken() { return null; } }")
                .source("p.User", "public class User { public User(Gone gone) {} }");
        try (URLClassLoader loader = javac.compileAndLoad()) {
            Files.delete(javac.classes.resolve("p/Gone.class"));
            Container app = autowire(
                            loader.loadClass("p.Broken"),
                            loader.loadClass("p.Maker"),
                            loader.loadClass("p.User"),
                            Disk.class)
                    .build();
            assertThat(app.get(Store.class)).isInstanceOf(Disk.class);
            assertThat(fails(INVALID, () -> app.make("User"))).hasMessageContaining("p/Gone");
        }
    }

    record Box<T>(T content) {}

    record Endless<T>(Endless<List<T>> longer) {}

    @Test
    void aGenericClassIsWiredForItsTypeArguments() {
        Container app = autowire(Box.class, Endless.class, Disk.class).build();
        assertThat(app.get(new Key<Box<Box<Disk>>>() {}).content().content()).isInstanceOf(Disk.class);
        fails(INVALID, () -> app.make("Box"));
        fails(TOO_DEEP, () -> app.get(new Key<Endless<Disk>>() {}));
    }

    @Test
    void registryTypesBelongToTheContainerThatAutowiredThem() {
        Container app = autowire(Made.class, Service.class, Disk.class).build();
        Container child = app.child("c", binder -> binder.add(Def.wired(Memory.class), Def.wired(Controller.class)));
        Made made = child.get(Made.class);
        assertThat(child.get(Controller.class).service().store()).isInstanceOf(Disk.class);
        child.close();
        assertThat(app.get(Made.class)).isSameAs(made);
        assertThat(app.child("own", binder -> binder.add(Def.wired(Made.class))).get(Made.class))
                .isNotSameAs(made);
        fails(NOT_FOUND, () -> {
            Container bare = app();
            bare.child("c", binder -> binder.autowire(TypeRegistry.of(Disk.class)))
                    .make("Disk");
            bare.make("Disk");
        });
    }

    @Test
    void threadsThatFirstAskAtOnceShareOneSingleton() throws Exception {
        for (int round = 0; round < 50; round++) {
            Container app = autowire(Made.class).build();
            CyclicBarrier together = new CyclicBarrier(2);
            Callable<Object> ask = () -> {
                together.await();
                return app.make("Made");
            };
            Task<Object> other = new Task<>(ask);
            assertThat(ask.call()).isSameAs(other.join());
        }
    }
}
