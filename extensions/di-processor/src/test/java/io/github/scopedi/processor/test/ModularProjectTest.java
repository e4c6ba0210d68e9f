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

    @Test
    void theCompilerFindsTheProcessorWhenDiCoreIsOnTheModulePath() throws Exception {
        Path log = folder.resolve("javac.log");
        // The compiler runs in a process of its own, because this JVM has di-core on its class path.
        Process javac = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                        "-d",
                        folder.resolve("classes").toString(),
                        "--module-path",
                        pathOf(Container.class) + File.pathSeparator + pathOf(Inject.class),
                        "-cp",
                        pathOf(RegistryProcessor.class),
                        Runtime.version().feature() >= 23 ? "-proc:full" : "-g",
                        write("module-info.java", "module shop { requires io.github.scopedi; }"),
                        write(
                                "shop/Main.java",
                                "package shop; @io.github.scopedi.registry.GenerateRegistry"
                                        + " public class Main { Object registry = AppRegistry.get(); }"),
                        write("shop/web/Cart.java", "package shop.web; public class Cart {}"))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(javac.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(javac.exitValue()).as(Files.readString(log)).isZero();
        } finally {
            javac.destroyForcibly();
        }
        assertThat(folder.resolve("classes/shop/AppRegistry.java")).content().contains("shop.web.Cart.class");
    }
}
