package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ApiTest {
    private static final Path CLASSES = Path.of("target/classes");

    /** The golden file is what has been released, so it may only grow. */
    @Test
    void theApiIsTheTwoAnnotations() throws IOException {
        StringWriter listing = new StringWriter();
        try (Stream<Path> files = Files.list(CLASSES.resolve("io/github/scopedi/junit"))) {
            Stream<String> types = files.map(Path::toString)
                    .filter(file -> file.endsWith(".class") && !file.endsWith("package-info.class"))
                    .sorted();
            PrintWriter out = new PrintWriter(listing, true);
            ToolProvider.findFirst("javap").orElseThrow().run(out, out, types.toArray(String[]::new));
        }

        assertThat(listing.toString().lines().filter(line -> !line.startsWith("Compiled from")))
                .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/golden/api.txt")));
    }

    @Test
    void theExtensionIsNotExported() {
        ModuleDescriptor module = ModuleFinder.of(CLASSES)
                .find("io.github.scopedi.junit")
                .orElseThrow()
                .descriptor();

        assertThat(module.exports())
                .extracting(ModuleDescriptor.Exports::source)
                .containsExactly(module.name());
    }
}
