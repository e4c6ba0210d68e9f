package io.github.scopedi.wartests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Builds the WARs for one release of Tomcat. */
final class Wars {
    private final Path folder;
    private final Path bank;

    /** Compiles the bank against the server's own Servlet API, as a user of that server would. */
    Wars(Release release, Path folder) throws IOException {
        this.folder = folder;
        bank = folder.resolve("bank");
        copyAdapted(release, Path.of("src/main/webapp"), bank);
        copyAdapted(release, Path.of("src/main/java"), folder.resolve("sources"));

        Path lib = Files.createDirectories(bank.resolve("WEB-INF/lib"));
        List<String> classPath = new ArrayList<>();
        for (String library : List.of("di-core", "di-jdbc", "jakarta.inject-api")) {
            addLibrary(library, lib.resolve(library + ".jar"));
            classPath.add(locationOf(library).toString());
        }
        for (Path jar : filesIn(release.jstl())) {
            Files.copy(jar, lib.resolve(jar.getFileName()));
        }
        classPath.add(locationOf(release.rightJar).toString());
        classPath.add(release.home().resolve("lib/servlet-api.jar").toString());

        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", bank + "/WEB-INF/classes"));
        arguments.addAll(List.of("-classpath", String.join(File.pathSeparator, classPath)));
        filesIn(folder.resolve("sources")).forEach(source -> arguments.add(source.toString()));
        run("javac", arguments.toArray(String[]::new));
    }

    /** Packs the bank with these servlet libraries. A jar is named after its position, which decides Tomcat's order. */
    Path bank(String... servletLibraries) throws IOException {
        Path libraries = Files.createTempDirectory(folder, "libraries");
        Path lib = Files.createDirectories(libraries.resolve("WEB-INF/lib"));
        for (int i = 0; i < servletLibraries.length; i++) {
            addLibrary(servletLibraries[i], lib.resolve("servlet-library-" + i + ".jar"));
        }
        Path war = Files.createTempFile(folder, "bank", ".war");
        run("jar", "cf0", war.toString(), "-C", bank.toString(), ".", "-C", libraries.toString(), "WEB-INF/lib");
        return war;
    }

    Path neighbour() {
        Path war = folder.resolve("neighbour.war");
        run("jar", "cf", war.toString(), "-C", "src/test/neighbour", ".");
        return war;
    }

    /** Returns a library's jar, or its folder of classes if the build has not packed the library yet. */
    static Path locationOf(String library) {
        return Path.of(System.getProperty("library." + library));
    }

    private static void addLibrary(String library, Path jar) throws IOException {
        Path source = locationOf(library);
        if (Files.isDirectory(source)) {
            run("jar", "cf", jar.toString(), "-C", source.toString(), ".");
        } else {
            Files.copy(source, jar);
        }
    }

    private static void copyAdapted(Release release, Path from, Path to) throws IOException {
        for (Path file : filesIn(from)) {
            Path copy = to.resolve(from.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.writeString(copy, release.adapt(Files.readString(file)));
        }
    }

    private static List<Path> filesIn(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .as("the exit code of %s", tool)
                .isZero();
    }
}
