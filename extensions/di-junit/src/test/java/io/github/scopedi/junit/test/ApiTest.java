package io.github.scopedi.junit.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ApiTest {
    private static final Path CLASSES = Path.of("target/classes");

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
