package io.github.scopedi.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.github.scopedi.compatibility.ApiComparison.Library;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares each jar of each release, as {@code .ci/compatibility} has built it, with today's jar. */
class ReleasedApiTest {
    private static final List<Path> CLASS_PATH = Stream.of(
                    System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.isEmpty())
            .map(Path::of)
            .toList();

    static List<Arguments> releasedJars() throws IOException {
        List<Arguments> jars = new ArrayList<>();
        for (String commit : property("released.commits").split(" ", -1)) {
            List<Path> release = filesIn(Path.of(property("released.jars"), commit));
            assertThat(release).as("the jars of %s", commit).isNotEmpty();
            // The release's own jars come first, so a released class is read with its released supertypes.
            List<Path> classPath =
                    Stream.concat(release.stream(), CLASS_PATH.stream()).toList();
            for (Path jar : release) {
                jars.add(argumentSet(jar.getFileName() + " of " + commit, library(jar, classPath)));
            }
        }
        return jars;
    }

    @ParameterizedTest
    @MethodSource("releasedJars")
    void aProgramThatUsesAReleasedJarStillLinksAndCompiles(Library released) {
        ApiComparison comparison = new ApiComparison(released, currentBuildOf(released));

        assertThat(comparison.releasedClasses()).isNotEmpty();
        assertThat(comparison.breaks()).as("breaks against %s", released.jar()).isEmpty();
    }

    private static Library currentBuildOf(Library released) {
        String name =
                released.jar().getFileName().toString().replace(".jar", "-" + property("current.version") + ".jar");
        Path jar = CLASS_PATH.stream()
                .filter(entry -> entry.endsWith(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(
                        name + " is not on the class path. Add the library to the pom of compatibility-tests."));
        return library(jar, CLASS_PATH);
    }

    /** Puts the jar first on its class path, because di-servlet and di-servlet-javax have classes of the same names. */
    private static Library library(Path jar, List<Path> classPath) {
        return new Library(
                jar, Stream.concat(Stream.of(jar), classPath.stream()).toList());
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    private static String property(String name) {
        String value = System.getProperty(name);
        assertThat(value)
                .withFailMessage("The property %s is not set. Run this test with .ci/compatibility.", name)
                .isNotBlank();
        return value;
    }
}
