package io.github.scopedi.processor.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.processor.RegistryProcessor;
import jakarta.inject.Inject;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Maven puts the modules that a project requires on the module path, and a provided di-processor on the class path. */
class ModularProjectTest {
    @TempDir
    Path folder;

    private static String pathOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }

    private String write(String name, String text) throws IOException {
        Path file = folder.resolve("src").resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text).toString();
    }

    /** The compiler runs in a process of its own, because this JVM has di-core on its class path. */
    private void compile(String output, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-d",
                folder.resolve(output).toString(),
                "--module-path",
                String.join(File.pathSeparator, pathOf(Container.class), pathOf(Inject.class), folder + "/classes"),
                "-cp",
                pathOf(RegistryProcessor.class)));
        if (Runtime.version().feature() >= 23) {
            command.add("-proc:full");
        }
        command.addAll(List.of(arguments));
        Path log = folder.resolve("javac.log");
        Process javac = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(javac.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(javac.exitValue()).as(Files.readString(log)).isZero();
        } finally {
            javac.destroyForcibly();
        }
    }

    @Test
    void theProcessorListsTheClassesOfAModuleForItsMainSourcesAndForItsTests() throws Exception {
        String annotated = "package shop; @io.github.scopedi.registry.GenerateRegistry";
        compile(
                "classes",
                write("main/module-info.java", "module shop { requires io.github.scopedi; }"),
                write("main/shop/Main.java", annotated + " public class Main { Object types = AppRegistry.get(); }"),
                write("main/shop/web/Cart.java", "package shop.web; public class Cart {}"));
        assertThat(folder.resolve("classes/shop/AppRegistry.java")).content().contains("shop.web.Cart.class");

        compile(
                "test-classes",
                "--patch-module",
                "shop=" + folder.resolve("classes") + File.pathSeparator + folder.resolve("src/test"),
                write("test/shop/Setup.java", annotated + "(name = \"TestRegistry\") public class Setup {}"));
        assertThat(folder.resolve("test-classes/shop/TestRegistry.java"))
                .content()
                .contains("shop.Setup.class", "shop.Main.class", "shop.web.Cart.class");
    }
}
