package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.registry.RegistryProcessor;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.test.Fixtures.RecordingLogger;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryProcessorTest {
    @TempDir
    Path folder;

    private Javac app;

    @BeforeEach
    void writeSources() throws IOException {
        app = new Javac(folder.resolve("app"))
                .source("shop.Main", "@GenerateRegistry public class Main {}")
                .source(
                        "shop.web.Cart",
                        "public record Cart(shop.Prices prices) { public static class Line {} public class Inner {} static class Hidden {} }")
                .source("shop.Prices", "public interface Prices {}")
                .source(
                        "shop.Factories",
                        "@Deprecated public final class Factories { public static Prices newPrices() { return new Prices() {}; } }")
                .source("shop.Internal", "class Internal {}")
                .source("shop.Marker", "public @interface Marker {}")
                .source("shop.web.admin.Panel", "public class Panel<T> {}")
                .source("shopping.Other", "public class Other {}");
    }

    private String[] options(Path... libraries) {
        StringJoiner path =
                new StringJoiner(File.pathSeparator).add(Javac.LIBRARY).add(app.classes.toString());
        Arrays.stream(libraries).forEach(library -> path.add(library.toString()));
        return new String[] {
            "-processor",
            RegistryProcessor.class.getName(),
            "-Xlint:all",
            "-sourcepath",
            app.sources.toString(),
            "-cp",
            path.toString()
        };
    }

    private static TypeRegistry registry(ClassLoader loader, String name) throws ReflectiveOperationException {
        return (TypeRegistry) loader.loadClass(name).getMethod("get").invoke(null);
    }

    private List<String> listed(String name) throws Exception {
        try (URLClassLoader loader = app.compileAndLoad(options())) {
            return registry(loader, name).types().stream().map(Class::getName).toList();
        }
    }

    @Test
    void writesAReadableSortedRegistryThatCompilesWithoutWarningsAndWires() throws Exception {
        try (URLClassLoader loader = app.compileAndLoad(options())) {
            Golden.check("AppRegistry.txt", Files.readString(app.classes.resolve("shop/AppRegistry.java")));
            assertThat(Container.builder()
                            .autowire(registry(loader, "shop.AppRegistry"))
                            .build()
                            .make("Cart")
                            .toString())
                    .startsWith("Cart[prices=shop.Factories$1");
        }
    }

    @Test
    void takesANameAndPackagesToIncludeAndExclude() throws Exception {
        app.source(
                "shop.Main",
                "@GenerateRegistry(name = \"Types\", packages = {\"shop.web\", \"shopping\"}, exclude = \"shop.web.admin\") public class Main {}");
        assertThat(listed("shop.Types")).containsExactly("shop.web.Cart", "shop.web.Cart$Line", "shopping.Other");
    }

    @Test
    void aDeletedClassIsGoneThoughItsClassFileRemains() throws Exception {
        app.source("shop.Old", "public class Old {}");
        assertThat(listed("shop.AppRegistry")).contains("shop.Old", "shop.web.admin.Panel");
        app.delete("shop.Old");
        app.delete("shop.web.admin.Panel");
        // As Maven does with what was generated, before it compiles again.
        Files.delete(app.classes.resolve("shop/AppRegistry.java"));
        Files.delete(app.classes.resolve("shop/AppRegistry.class"));
        assertThat(listed("shop.AppRegistry")).doesNotContain("shop.Old", "shop.web.admin.Panel", "shop.AppRegistry");
    }

    @Test
    void listsALibrarysPackagesOneByOne() throws Exception {
        Javac library = new Javac(folder.resolve("library"))
                .source("lib.Client", "public class Client { public interface Listener {} }")
                .source("lib.Hidden", "class Hidden {}")
                .source("lib.extra.Extra", "public class Extra {}");
        assertThat(library.compile()).isEmpty();
        app.source("shop.Main", "@GenerateRegistry(packages = \"lib\") public class Main {}");
        assertThat(app.compile(options(library.classes))).isEmpty();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {app.classes.toUri().toURL(), library.classes.toUri().toURL()})) {
            assertThat(registry(loader, "shop.AppRegistry").types())
                    .map(Class::getName)
                    .containsExactly("lib.Client", "lib.Client$Listener");
        }
    }

    @Test
    void aClassThatCannotBeLoadedDoesNoHarmUntilItIsUsed() throws Exception {
        Javac provided = new Javac(folder.resolve("provided"))
                .source("lib.Base", "public class Base {}")
                .source("lib.Row", "public class Row {}");
        assertThat(provided.compile()).isEmpty();
        app.source("shop.Export", "public interface Export<T> {}")
                .source(
                        "shop.Excel",
                        "public class Excel extends lib.Base implements Runnable { public void run() {} public static class Cell {} }")
                .source("shop.RowExport", "public class RowExport implements Export<lib.Row> {}")
                .source("shop.Csv", "public class Csv implements Export<String> {}")
                .source("shop.Rows", "public class Rows { public static lib.Row newRow() { return null; } }")
                .source("shop.Report", "public record Report(Export<String> export) {}");
        try (URLClassLoader loader = app.compileAndLoad(options(provided.classes));
                Container container = Container.builder()
                        .autowire(registry(loader, "shop.AppRegistry").withPublicFields())
                        .build()) {
            assertThat(container.make("Cart").toString()).startsWith("Cart[");
            assertThat(container.make("Cell").getClass().getName()).isEqualTo("shop.Excel$Cell");
            assertThatThrownBy(() -> container.make("Excel"))
                    .hasMessageContainingAll("INVALID", "shop.Excel", "NoClassDefFoundError: lib/Base");
            assertThatThrownBy(() -> container.get(Runnable.class))
                    .hasMessageContainingAll("NOT_FOUND", "could not load shop.Excel", "lib/Base");
            assertThat(container.make("Report").toString()).startsWith("Report[export=shop.Csv");
            assertThatThrownBy(() -> container.make("Rows")).hasMessageContainingAll("Rows", "lib/Row");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"extends lib.Base {", "{ void export(lib.Base base) {}"})
    void aFactoryMethodThatIsLostToAMissingClassIsWarnedOfWhenItsResultIsNeeded(String mention) throws Exception {
        Javac provided = new Javac(folder.resolve("provided")).source("lib.Base", "public class Base {}");
        assertThat(provided.compile()).isEmpty();
        app.source("shop.Limits", "public class Limits {}")
                .source(
                        "shop.Defaults",
                        "public class Defaults " + mention + " public static Limits newLimits() { return null; } }");
        RecordingLogger logger = new RecordingLogger(System.Logger.Level.WARNING);
        try (URLClassLoader loader = app.compileAndLoad(options(provided.classes));
                Container container = Container.builder()
                        .logger(logger)
                        .autowire(registry(loader, "shop.AppRegistry"))
                        .build()) {
            container.make("Cart");
            assertThat(logger.lines).isEmpty();

            container.make("Limits");
            assertThat(logger.lines).singleElement().asString().contains("shop.Defaults.newLimits", "lib/Base");
        }
    }

    @Test
    void aVeryLargeRegistryStillCompiles() throws Exception {
        app.source(
                "shop.Main",
                IntStream.range(0, 2500)
                        .mapToObj(i -> "public interface T" + i + " {}")
                        .collect(Collectors.joining("\n", "@GenerateRegistry public class Main {", "}")));
        assertThat(listed("shop.AppRegistry")).hasSize(2506).doesNotHaveDuplicates();
    }

    @Test
    void badSettingsAreCompilerErrorsOnTheAnnotation() throws Exception {
        for (String setting : List.of("packages = \"shop.wbe\"", "exclude = \"shop.wbe\"", "name = \"shop.wbe\"")) {
            app.source("shop.Main", "\n@GenerateRegistry(" + setting + ")\npublic class Main {}");
            assertThat(app.compile(options()))
                    .singleElement()
                    .asString()
                    .startsWith("ERROR Main.java:3 @GenerateRegistry")
                    .contains("\"shop.wbe\"");
        }
    }

    @Test
    void doesNotRunUnlessTheBuildNamesIt() throws Exception {
        assertThat(app.compile("-processorpath", Javac.LIBRARY)).isEmpty();
        assertThat(app.classes.resolve("shop/Main.class")).exists();
        assertThat(app.classes.resolve("shop/AppRegistry.java")).doesNotExist();
    }
}
