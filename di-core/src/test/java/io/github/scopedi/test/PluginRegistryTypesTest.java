package io.github.scopedi.test;

import static io.github.scopedi.test.Fixtures.assertCollected;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An ancestor's registry wires a plug-in's classes without keeping the plug-in's class loader. */
class PluginRegistryTypesTest {
    record Box<T>(T content) {}

    @Singleton
    record SharedBox<T>(T content) {}

    @Singleton
    static final class Host {}

    private interface Plugin {
        void run(ClassLoader loader) throws Exception;
    }

    private static final TypeRegistry PACKAGES = TypeRegistry.ofPackages("p", "io.github.scopedi.test");

    private static URL classes;

    private final List<String> log = new ArrayList<>();
    private final Container app = Container.builder()
            .autowire(PACKAGES)
            .add(Def.value(log).named("log"), Def.value((Runnable) () -> {}))
            .build();

    @BeforeAll
    static void compile(@TempDir Path folder) throws IOException {
        Javac javac = new Javac(folder)
                .source("p.Main", "public record Main(Part part, Provider<Single> later) {}")
                .source("p.Part", "public record Part(Single single) {}")
                .source("p.PerRequest", "@RequestScoped public record PerRequest(Single single) {}")
                .source("p.Basket", "@SessionScoped public record Basket() {}")
                .source("p.Plain", "public record Plain() {}")
                .source("p.Single", """
                        @Singleton
                        public record Single(@Named("log") java.util.List<String> log, Runnable task)
                                implements AutoCloseable, java.util.function.Supplier<Runnable> {
                            public Runnable get() { return task; }
                            public void close() { log.add("closed"); }
                        }""");
        assertThat(javac.compile()).isEmpty();
        classes = javac.classes.toUri().toURL();
    }

    private static WeakReference<ClassLoader> load(Plugin plugin) throws Exception {
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, Javac.class.getClassLoader())) {
            plugin.run(loader);
            return new WeakReference<>(loader);
        }
    }

    private static Container withOneSession() {
        AtomicReference<Container> session = new AtomicReference<>();
        Container web = Container.builder()
                .autowire(PACKAGES)
                .lazyScope(Scope.SESSION, deps -> session.get())
                .build();
        session.set(web.open(Scope.SESSION, unused -> {}));
        return web;
    }

    static Key<?> keyOf(Class<?> box, Class<?> argument) {
        return Key.ofType(new ParameterizedType() {
            @Override
            public Type[] getActualTypeArguments() {
                return new Type[] {argument};
            }

            @Override
            public Type getRawType() {
                return box;
            }

            @Override
            public Type getOwnerType() {
                return box.getDeclaringClass();
            }
        });
    }

    @Test
    void classesThatAChildsDefinitionsNeedCloseAndAreUnloadedWithTheChild() throws Exception {
        assertCollected(load(loader -> {
            Class<?> main = loader.loadClass("p.Main");
            try (Container child = app.child("plugin", binder -> binder.add(Def.wired(main)))) {
                child.get(main);
                assertThat(child.get(Host.class)).isSameAs(app.get(Host.class));
            }
        }));
        assertThat(log).containsExactly("closed");
        assertThat(app.isClosed()).isFalse();
    }

    @Test
    void classesThatAreFetchedLaterKeepTheirScopesAndAreUnloadedToo() throws Exception {
        assertCollected(load(loader -> {
            Class<?> perRequest = loader.loadClass("p.PerRequest");
            Class<?> single = loader.loadClass("p.Single");
            try (Container child = app.child("plugin")) {
                Container request = child.subContainer();
                assertThat(request.get(perRequest))
                        .isSameAs(request.get(perRequest))
                        .isNotSameAs(child.subContainer().get(perRequest));
                assertThat(child.child("nested").get(single)).isSameAs(child.get(single));
                assertThat(child.get(keyOf(SharedBox.class, single))).isEqualTo(new SharedBox<>(child.get(single)));
                child.verify();
            }
        }));
        assertThat(app.isClosed()).isFalse();
    }

    @Test
    void aChildOfARequestOwnsThePluginsSingleton() throws Exception {
        Container request = app.subContainer();
        assertCollected(load(loader -> {
            Class<?> single = loader.loadClass("p.Single");
            try (Container child = request.child("plugin")) {
                assertThat(child.get(single)).isSameAs(child.get(single));
            }
        }));
        assertThat(log).containsExactly("closed");
        assertThat(request.isClosed()).isFalse();
    }

    @Test
    void aNestedChildSharesTheSingletonOfTheChildThatHasThePluginsDefinitions() throws Exception {
        assertCollected(load(loader -> {
            Class<?> plain = loader.loadClass("p.Plain");
            Class<?> single = loader.loadClass("p.Single");
            try (Container child = app.child("plugin", binder -> binder.add(Def.wired(plain)))) {
                assertThat(child.child("first").get(single))
                        .isSameAs(child.child("second").get(single));
            }
        }));
        assertThat(log).containsExactly("closed");
    }

    @Test
    void suchAClassIsStillWiredFromTheDefinitionsOfTheContainerThatHasTheRegistry() throws Exception {
        load(loader -> {
            Container child = app.child("plugin", binder -> binder.add(Def.value(Runnable.class, () -> {})));
            assertThat(((Supplier<?>) child.get(loader.loadClass("p.Single"))).get())
                    .isSameAs(app.get(Runnable.class))
                    .isNotSameAs(child.get(Runnable.class));
        });
    }

    @Test
    void aSingletonThatTheParentHasFetchedItselfIsSharedWithItsChildren() throws Exception {
        load(loader -> {
            Class<?> single = loader.loadClass("p.Single");
            assertThat(app.get(single)).isSameAs(app.child("child").get(single));
        });
    }

    @Test
    void theClassesOfTheContextClassLoaderAtBuildAreTheApplicationsOwn() throws Exception {
        load(loader -> {
            Class<?> single = loader.loadClass("p.Single");
            Container own = new Fixtures.Task<>(() -> {
                        Thread.currentThread().setContextClassLoader(loader);
                        return Container.builder()
                                .autowire(PACKAGES)
                                .add(Def.value(log).named("log"), Def.value(Runnable.class, () -> {}))
                                .build();
                    })
                    .join();
            assertThat(own.child("child").get(single)).isSameAs(own.get(single));
        });
    }

    @Test
    void aListedGenericTypeWithoutAScopeDoesNotKeepThePluginsArgument() throws Exception {
        Container listing = Container.builder()
                .autowire(TypeRegistry.of(Box.class), TypeRegistry.ofPackages("p"))
                .build();
        assertCollected(load(loader -> {
            Class<?> plain = loader.loadClass("p.Plain");
            try (Container child = listing.child("plugin")) {
                assertThat(((Box<?>) child.get(keyOf(Box.class, plain))).content())
                        .isInstanceOf(plain);
            }
        }));
        assertThat(listing.isClosed()).isFalse();
    }

    @Test
    void aSessionScopedClassStaysInTheSessionWhenAChildOfARequestAsksForIt() throws Exception {
        Container web = withOneSession();
        load(loader -> {
            Class<?> basket = loader.loadClass("p.Basket");
            assertThat(web.subContainer().child("first").get(basket))
                    .isSameAs(web.subContainer().child("second").get(basket));
        });
    }

    static final class Tagged<T> {
        T tag;
    }

    @Singleton
    static final class SharedTagged<T> {
        T tag;
    }

    @Test
    void withoutPackagesOnlyAScopedGenericTypeStaysWithTheParent() throws Exception {
        Container listing = Container.builder()
                .autowire(TypeRegistry.of(Tagged.class, SharedTagged.class))
                .build();
        assertCollected(load(loader -> {
            try (Container child = listing.child("plugin")) {
                assertThat(child.get(keyOf(Tagged.class, loader.loadClass("p.Plain"))))
                        .isInstanceOf(Tagged.class);
            }
        }));
        load(loader -> {
            Key<?> shared = keyOf(SharedTagged.class, loader.loadClass("p.Plain"));
            assertThat(listing.child("first").get(shared))
                    .isSameAs(listing.child("second").get(shared));
        });
    }

    @Test
    void aSessionScopedClassIsFoundInASessionThatTheParentOpened() throws Exception {
        Container web = withOneSession();
        load(loader -> {
            Class<?> basket = loader.loadClass("p.Basket");
            assertThat(web.child("plugin").subContainer().get(basket))
                    .isSameAs(web.subContainer().get(basket));
        });
    }

    @Test
    void aSecondObjectOfAPluginsSingletonIsWarnedOf() throws Exception {
        Fixtures.RecordingLogger logger = new Fixtures.RecordingLogger(System.Logger.Level.INFO);
        Container parent = Container.builder()
                .logger(logger)
                .autowire(PACKAGES)
                .add(Def.value(log).named("log"), Def.value((Runnable) () -> {}))
                .build();
        Plugin inAChild = loader -> parent.child("plugin").get(loader.loadClass("p.Single"));
        load(inAChild);
        load(loader -> {
            inAChild.run(loader);
            assertThat(logger.lines).as("each class loader has one object").isEmpty();
            inAChild.run(loader);
        });
        assertThat(logger.lines).singleElement().asString().startsWith("WARNING The plug-in's class Single has");
    }
}
