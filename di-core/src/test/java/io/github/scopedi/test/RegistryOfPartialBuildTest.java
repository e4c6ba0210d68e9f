package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.registry.RegistryProcessor;
import io.github.scopedi.registry.TypeRegistry;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A registry lists the same classes, however the build divides them between runs of the compiler. */
class RegistryOfPartialBuildTest {
    private static final List<String> ALL = List.of("shop.Main", "shop.Prices", "shop.web.Cart", "shop.web.Cart$Line");

    @TempDir
    Path folder;

    private Javac main;

    @BeforeEach
    void compileEverything() throws IOException {
        main = new Javac(folder.resolve("main"))
                .source("shop.Main", "@GenerateRegistry(exclude = \"shop.old\") public class Main {}")
                .source("shop.Prices", "public interface Prices {}")
                .source("shop.old.Legacy", "public class Legacy {}")
                .source("shop.web.Cart", "public class Cart { public static class Line {} }");
        assertThat(main.compile(likeMaven(main))).isEmpty();
    }

    private String[] likeMaven(Javac module) throws IOException {
        Path generated = Files.createDirectories(module.classes.resolveSibling("generated"));
        return new String[] {
            "-processor", RegistryProcessor.class.getName(),
            "-s", generated.toString(),
            "-sourcepath", module.sources + File.pathSeparator + generated,
            "-cp", String.join(File.pathSeparator, module.classes.toString(), main.classes.toString(), Javac.LIBRARY)
        };
    }

    private List<String> listed(Javac module, String name) throws Exception {
        URL[] path = {module.classes.toUri().toURL(), main.classes.toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(path)) {
            TypeRegistry registry =
                    (TypeRegistry) loader.loadClass(name).getMethod("get").invoke(null);
            return registry.types().stream().map(Class::getName).toList();
        }
    }

    private List<String> listedAfterCompiling(String... simpleNames) throws Exception {
        assertThat(main.compileOnly(List.of(simpleNames), likeMaven(main))).isEmpty();
        return listed(main, "shop.AppRegistry");
    }

    @Test
    void unchangedClassesStayListedWhenOnlyTheAnnotatedClassIsCompiled() throws Exception {
        assertThat(listedAfterCompiling("Main")).isEqualTo(ALL);
    }

    @Test
    void aNewClassIsListedAlthoughTheAnnotatedClassIsNotCompiled() throws Exception {
        main.source("shop.mail.Mailer", "public class Mailer {}").source("shop.old.Older", "public class Older {}");
        assertThat(listedAfterCompiling("Mailer", "Older"))
                .containsAll(ALL)
                .contains("shop.mail.Mailer")
                .hasSize(5);

        main.source("shop.Tax", "public class Tax {}").delete("shop.mail.Mailer");
        assertThat(listedAfterCompiling("Tax"))
                .containsAll(ALL)
                .contains("shop.Tax")
                .hasSize(5);
    }

    @Test
    void aClassThatIsNoLongerPublicLeavesTheList() throws Exception {
        main.source("shop.web.Cart", "class Cart {}");
        assertThat(listedAfterCompiling("Cart")).containsExactly("shop.Main", "shop.Prices");
    }

    @Test
    void aRegistryWhoseAnnotationWasRemovedIsNoLongerUpdated() throws Exception {
        main.source("shop.Main", "public class Main {}").source("shop.Tax", "public class Tax {}");
        assertThat(listedAfterCompiling("Main")).isEqualTo(ALL);
        assertThat(listedAfterCompiling("Tax")).isEqualTo(ALL);
    }

    @Test
    void aSourceThatTheBuildExcludesIsNeitherListedNorCompiled() throws Exception {
        main.source("shop.Broken", "public class Broken extends Nothing {}");
        assertThat(main.compileOnly(List.of("Main"), likeMaven(main)))
                .singleElement()
                .asString()
                .startsWith("NOTE")
                .contains("shop.Broken");
        assertThat(listed(main, "shop.AppRegistry")).isEqualTo(ALL);
    }

    @Test
    void withoutASourcePathTheCompilerWarnsAboutTheClassesThatAreLeftOut() throws Exception {
        String classPath = main.classes + File.pathSeparator + Javac.LIBRARY;
        assertThat(main.compileOnly(List.of("Main"), "-processor", RegistryProcessor.class.getName(), "-cp", classPath))
                .singleElement()
                .asString()
                .startsWith("WARNING Main.java")
                .contains("[shop.Prices, shop.web.Cart]", "clean build");
    }

    @Test
    void compilingEverythingAgainIntoTheSameFolderGivesNoWarning() throws Exception {
        Javac plain = new Javac(folder.resolve("plain"))
                .source("shop.Main", "@GenerateRegistry public class Main { @Deprecated void old() {} }");
        String[] options = {"-processor", RegistryProcessor.class.getName(), "-Xlint:all"};
        assertThat(plain.compile(options)).isEmpty();
        assertThat(plain.compile(options)).isEmpty();
    }

    @Test
    void theRegistryOfTheTestsListsTheMainClassesOfItsPackages() throws Exception {
        Javac tests = new Javac(folder.resolve("tests"))
                .source(
                        "shop.Setup",
                        "@GenerateRegistry(name = \"TestRegistry\", exclude = \"shop.old\") class Setup {}")
                .source("shop.FakePrices", "public class FakePrices implements Prices {}");
        assertThat(tests.compile(likeMaven(tests))).isEmpty();
        assertThat(listed(tests, "shop.TestRegistry"))
                .containsAll(ALL)
                .contains("shop.FakePrices")
                .doesNotContain("shop.old.Legacy");
    }
}
