package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.scopedi.Container;
import java.io.File;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The SPI as a third party's module sees it. */
class SpiModuleTest {
    @TempDir
    Path folder;

    private String run(Javac javac, String module, String main) throws Exception {
        assertThat(javac.compile("-cp", "", "--module-path", Javac.LIBRARY)).isEmpty();
        return Javac.java(
                folder,
                "-Xlog:class+load:file=\"" + folder.resolve("loaded.txt") + "\"",
                "--module-path",
                Javac.LIBRARY + File.pathSeparator + javac.classes,
                "-m",
                module + "/" + main);
    }

    @Test
    void anIntegrationNeedsOnlyTheExportedPackages() throws Exception {
        Javac javac = new Javac(folder)
                .file(
                        "module-info.java",
                        "module jobs { requires io.github.scopedi; opens jobs to io.github.scopedi; }")
                .file("jobs/Jobs.java", """
                        package jobs;

                        import io.github.scopedi.*;
                        import io.github.scopedi.spi.*;
                        import jakarta.inject.Inject;
                        import java.lang.annotation.*;
                        import java.lang.reflect.*;
                        import java.util.Map;

                        public class Jobs {
                            @Retention(RetentionPolicy.RUNTIME)
                            @interface Header {
                                String value();
                            }

                            record Message(Map<String, String> headers) {}

                            static final Def<Message> MESSAGE = Def.supplied(Message.class).tagged(Tags.INFRASTRUCTURE);
                            static final InjectionHook HOOK = new HeaderHook();
                            static final DIModule MODULE = binder -> binder.add(MESSAGE).install(InjectionHook.module(HOOK));

                            static final class HeaderHook implements InjectionHook {
                                @Override
                                public boolean claims(AnnotatedElement element) {
                                    return element.isAnnotationPresent(Header.class);
                                }

                                @Override
                                public Object valueFor(AnnotatedElement element, Resolver deps) {
                                    return deps.get(MESSAGE).headers().get(element.getAnnotation(Header.class).value());
                                }

                                @Override
                                public boolean hasMembersIn(Class<?> type) {
                                    return false; // @Header is only used on constructor parameters and @Inject fields
                                }

                                @Override
                                public void injectMembers(Object object, Resolver deps) {}
                            }

                            static void run(Container app, Class<? extends Runnable> job, Map<String, String> headers) {
                                LateSupplier supplier = definition -> definition == MESSAGE ? new Message(headers) : null;
                                try (Container request = Containers.openWithLateSupply(app, supplier, sub -> {})) {
                                    request.get(job).run();
            request.succeed();
                                }
                            }

                            static boolean canKeepOneObject(Container app, Class<?> job) {
                                Resolution resolution = Resolution.of(app, Key.of(job));
                                Scope scope = resolution.scope();
                                return resolution.isShared() && (scope == null || Containers.reaches(app, scope));
                            }

                            record Greeting(String user) implements Runnable {
                                @Inject
                                Greeting(@Header("user") String user) {
                                    this.user = user;
                                }

                                public void run() {
                                    System.out.print("Hello, " + user + ". ");
                                }
                            }

                            public static void main(String[] arguments) {
                                try (Container app = Container.builder()
                                        .install(MODULE)
                                        .add(Def.wired(Greeting.class).in(Scope.REQUEST))
                                        .build()) {
                                    run(app, Greeting.class, Map.of("user", "Ada"));
                                    run(app, Greeting.class, Map.of("user", "Bob"));
                                    System.out.print(canKeepOneObject(app, Greeting.class) + " ");
                                    System.out.print(InjectionPoint.ofClass(app, Greeting.class).size());
                                }
                            }
                        }""");

        assertThat(run(javac, "jobs", "jobs.Jobs")).isEqualTo("Hello, Ada. Hello, Bob. false 1");
    }

    @Test
    void anApplicationWithoutAnIntegrationLoadsNoClassOfTheSpi() throws Exception {
        Javac javac = new Javac(folder)
                .file("module-info.java", "module shop { requires io.github.scopedi; opens shop; }")
                .source("shop.Main", """
                        public class Main {
                            @Inject Container container;

                            public static void main(String[] arguments) {
                                try (Container app = Container.builder()
                                                .install(binder -> binder.add(Def.wired(Main.class)))
                                                .build();
                                        Container request = app.subContainer()) {
                                    System.out.print(request.get(Main.class).container == request);
                                }
                            }
                        }""");

        assertThat(run(javac, "shop", "shop.Main")).isEqualTo("true");
        assertThat(folder.resolve("loaded.txt"))
                .content()
                .contains("io.github.scopedi.Container ")
                .doesNotContain("io.github.scopedi.spi.", "SpiSupport", "ConstructWithHooks", "HookModule");
    }

    @Test
    void internalPackagesAreExportedToTheServletModuleAlone() {
        ModuleDescriptor core = ModuleFinder.of(Path.of(Javac.pathOf(Container.class)))
                .find("io.github.scopedi")
                .orElseThrow()
                .descriptor();

        assertThat(core.exports())
                .filteredOn(export -> export.source().contains(".internal"))
                .allSatisfy(export -> assertThat(export.targets())
                        .containsExactlyInAnyOrder("io.github.scopedi.servlet", "io.github.scopedi.servlet.javax"));
    }

    @Test
    void noPublicSignatureOfTheSpiMentionsAnInternalType() {
        assertThat(new ClassFileImporter().importPackages("io.github.scopedi.spi"))
                .flatExtracting(JavaClass::getMembers)
                .filteredOn(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatExtracting(member -> member.getAllInvolvedRawTypes())
                .extracting(JavaClass::getName)
                .contains("io.github.scopedi.Container")
                .noneMatch(name -> name.contains(".internal."));
    }
}
