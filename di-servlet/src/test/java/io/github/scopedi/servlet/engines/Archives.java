package io.github.scopedi.servlet.engines;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Packs jars and WARs. */
public final class Archives {
    private Archives() {}

    /** Puts the jar that has each class into a folder. One that is still a folder is packed. */
    public static void addLibraries(Path lib, Class<?>... members) throws IOException, URISyntaxException {
        for (Class<?> member : members) {
            Path source = locationOf(member);
            Path jar = lib.resolve(member.getPackageName() + ".jar");
            if (Files.isDirectory(source)) {
                jar(jar, "-C", source.toString(), ".");
            } else {
                Files.copy(source, jar);
            }
        }
    }

    public static Path locationOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    public static void jar(Path file, String... contents) {
        String[] arguments = Stream.concat(Stream.of("cf", file.toString()), Stream.of(contents))
                .toArray(String[]::new);
        assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
