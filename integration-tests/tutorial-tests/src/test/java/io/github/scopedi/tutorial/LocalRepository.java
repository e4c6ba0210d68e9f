package io.github.scopedi.tutorial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Creates a Maven repository that has the jars of this build, as if {@code mvn install} had run. All other artifacts are
 * links into the user's repository, so they are not downloaded again and the user's repository gets none of our jars.
 */
final class LocalRepository {
    private static final Path ROOT = Path.of("../..");
    private static final String VERSION = System.getProperty("library.version");
    private static final List<String> LIBRARIES =
            List.of("di-core", "di-servlet", "extensions/di-jdbc", "extensions/di-junit");

    private LocalRepository() {}

    static Path createIn(Path folder) throws IOException {
        Path original = Path.of(System.getProperty("maven.repository"));
        Path group = folder;
        for (String segment : List.of("io", "github", "scopedi")) {
            linkAllExcept(segment, original, Files.createDirectories(group));
            original = original.resolve(segment);
            group = group.resolve(segment);
        }
        install(ROOT.resolve("pom.xml"), group, "scoped-di", ".pom");
        for (String library : LIBRARIES) {
            Path module = ROOT.resolve(library);
            String artifact = module.getFileName().toString();
            install(module.resolve("pom.xml"), group, artifact, ".pom");
            install(module.resolve("target/" + artifact + "-" + VERSION + ".jar"), group, artifact, ".jar");
        }
        return folder;
    }

    /** JUnit would log a warning for each link that it finds in a temporary folder. */
    static void removeLinksIn(Path folder) throws IOException {
        try (Stream<Path> entries = Files.walk(folder)) {
            for (Path link : entries.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }

    private static void linkAllExcept(String name, Path original, Path copy) throws IOException {
        if (Files.isDirectory(original)) {
            try (Stream<Path> entries = Files.list(original)) {
                for (Path entry : entries.filter(path -> !path.endsWith(name)).toList()) {
                    Files.createSymbolicLink(copy.resolve(entry.getFileName()), entry);
                }
            }
        }
    }

    private static void install(Path file, Path group, String artifact, String extension) throws IOException {
        Path folder = Files.createDirectories(group.resolve(artifact).resolve(VERSION));
        Files.copy(file, folder.resolve(artifact + "-" + VERSION + extension));
    }
}
