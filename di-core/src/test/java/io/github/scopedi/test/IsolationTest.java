package io.github.scopedi.test;

import static io.github.scopedi.test.Fixtures.assertCollected;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The module path, class loaders and a small heap. */
class IsolationTest {
    @TempDir
    Path folder;

    private String runModule(String directives) throws Exception {
        Javac javac = new Javac(folder)
                .file("module-info.java", "module shop { requires io.github.scopedi; " + directives + " }")
                .source(
                        "shop.core.Cart",
                        "@Singleton public class Cart { @Inject @Named(\"size\") private int size; public String toString() { return \"size \" + size; } }")
                .source("shop.Main", """
                        public class Main {
                            public static void main(String[] arguments) {
                                try (Container app = Container.builder()
                                        .autowire(TypeRegistry.of(shop.core.Cart.class))
                                        .add(Def.value("3").named("size"))
                                        .build()) {
                                    System.out.print(app.make("Cart"));
                                } catch (DIException e) {
                                    System.out.print(e.getMessage());
                                }
                            }
                        }""");
        assertThat(javac.compile("-cp", "", "--module-path", Javac.LIBRARY)).isEmpty();
        return Javac.java(
                folder,
                "--module-path",
                Javac.LIBRARY + File.pathSeparator + javac.classes,
                "--limit-modules",
                "shop",
                "-m",
                "shop/shop.Main");
    }

    @Test
    void worksOnTheModulePathAndSaysWhichOpensToAdd() throws Exception {
        String directive = "opens shop.core to io.github.scopedi;";
        assertThat(runModule("")).contains("INVALID", "Cart.size", "add \"" + directive + "\" to the module shop");
        assertThat(runModule(directive)).isEqualTo("size 3");
    }

    @Test
    void aLongLivedContainerKeepsNoPluginsClassLoader() throws Exception {
        Container app = Container.builder()
                .add(Def.value(3))
                .autowire(TypeRegistry.of(LookupTest.Disk.class))
                .build();
        assertCollected(usePlugin(app));
        assertThat(app.get(int.class)).isEqualTo(3);
    }

    private WeakReference<ClassLoader> usePlugin(Container app) throws Exception {
        try (URLClassLoader loader = new Javac(folder)
                .source(
                        "p.Plugin",
                        "@Singleton public class Plugin { @Inject int size; public int twice(int n) { return n + size; } }")
                .compileAndLoad()) {
            Class<?> type = loader.loadClass("p.Plugin");
            try (Container child = app.child("plugin", binder -> binder.add(Def.wired(type)))) {
                assertThat(app.call(app.inject(child.get(type)), "twice")).isEqualTo(6);
                assertThat(app.find(type)).isEmpty();
            }
            return new WeakReference<>(loader);
        }
    }

    @Test
    void tenMillionRequestsAndTenMillionUnsharedGetsFitIn64Megabytes() throws Exception {
        String classPath = Javac.LIBRARY + File.pathSeparator + Javac.pathOf(SmallHeap.class);
        assertThat(Javac.java(folder, "-Xmx64m", "-cp", classPath, SmallHeap.class.getName()))
                .isEqualTo("closed 10000000, made 30000000, open 0");
    }

    static final class SmallHeap {
        private static final int ROUNDS = 10_000_000;
        private static int closed;
        private static int made;

        @Singleton
        record Pool() {}

        @RequestScoped
        record Lease(Pool pool) implements AutoCloseable {
            @Override
            public void close() {
                closed++;
            }
        }

        record Handler(Lease lease) {}

        record Plain(Pool pool, Provider<Plain> next) {
            Plain {
                made++;
            }
        }

        @Singleton
        record Holder(Provider<Plain> plain) {}

        public static void main(String[] arguments) {
            Container app = Container.builder()
                    .autowire(TypeRegistry.of(Pool.class, Lease.class, Handler.class, Plain.class, Holder.class))
                    .build();
            for (int i = 0; i < ROUNDS; i++) {
                try (Container request = app.subContainer()) {
                    request.get(Handler.class);
                }
            }
            Provider<Plain> held = app.get(Holder.class).plain();
            Provider<Plain> chained = held;
            for (int i = 0; i < ROUNDS; i++) {
                app.get(Plain.class);
                held.get();
                chained = chained.get().next();
            }
            System.out.print("closed " + closed + ", made " + made + ", open " + app.openSubContainers());
        }
    }
}
