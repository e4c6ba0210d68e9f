package io.github.scopedi.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.migration.lombok.AppRegistry;
import io.github.scopedi.migration.lombok.Report;
import io.github.scopedi.registry.TypeRegistry;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LombokTest {
    private static final String WIRED = "Report(Db[name=fixed], Db[name=replica], Db[name=main], 20)";

    private final Warned warned = new Warned();

    private Object make(TypeRegistry registry) {
        Object report =
                warned.builder().install(Db::define).autowire(registry).build().make("Report");
        assertThat(warned.lines).isEmpty();
        return report;
    }

    /** This module's build has the manual's snippet. */
    @Test
    void bothProcessorsRunAndAQualifierOnAFieldCounts() {
        assertThat(make(AppRegistry.get())).isInstanceOf(Report.class).hasToString(WIRED);
    }

    @Test
    void alsoFromTheClassPathAndWithNoNamesOfParameters(@TempDir Path folder) throws Exception {
        String source =
                Files.readString(Path.of("src/test/java", Report.class.getName().replace('.', '/') + ".java"));
        Path file =
                Files.writeString(folder.resolve("Report.java"), source.replaceFirst("package .*;", "package other;"));
        Path log = folder.resolve("log");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-d",
                folder.toString(),
                "-cp",
                System.getProperty("java.class.path"),
                file.toString()));
        if (Runtime.version().feature() >= 21) {
            command.add("-proc:full");
        }
        Process javac = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(javac.waitFor(5, TimeUnit.MINUTES) && javac.exitValue() == 0)
                    .as(Files.readString(log))
                    .isTrue();
        } finally {
            javac.destroyForcibly();
        }
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertThat(make((TypeRegistry) loader.loadClass("other.AppRegistry")
                            .getMethod("get")
                            .invoke(null)))
                    .hasToString(WIRED);
        }
    }
}
