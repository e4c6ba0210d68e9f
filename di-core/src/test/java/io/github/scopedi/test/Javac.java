package io.github.scopedi.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import jakarta.inject.Inject;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Runs the real compiler, and real JVMs, on sources that a test writes. */
final class Javac {
    static final String LIBRARY = pathOf(Container.class, Inject.class);

    final Path sources;
    final Path classes;

    Javac(Path folder) throws IOException {
        sources = Files.createDirectories(folder.resolve("src"));
        classes = Files.createDirectories(folder.resolve("classes"));
    }

    static String pathOf(Class<?>... classes) {
        StringJoiner path = new StringJoiner(File.pathSeparator);
        for (Class<?> type : classes) {
            try {
                path.add(Path.of(type.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI())
                        .toString());
            } catch (URISyntaxException e) {
                throw new IllegalStateException(e);
            }
        }
        return path.toString();
    }

    /** Writes a class of this full name, with its package line and the usual imports. */
    Javac source(String name, String body) throws IOException {
        String header = "package " + name.substring(0, name.lastIndexOf('.'))
                + "; import io.github.scopedi.*; import io.github.scopedi.registry.*; import jakarta.inject.*;\n";
        return file(name.replace('.', '/') + ".java", header + body);
    }

    Javac file(String path, String text) throws IOException {
        Files.createDirectories(sources.resolve(path).getParent());
        Files.writeString(sources.resolve(path), text);
        return this;
    }

    void delete(String name) throws IOException {
        Files.delete(sources.resolve(name.replace('.', '/') + ".java"));
    }

    /** Compiles all sources, and returns each warning and error with its file and line. */
    List<String> compile(String... options) throws IOException {
        return compile(file -> true, options);
    }

    /** Compiles only the sources with these simple names, as a build does that compiles only what has changed. */
    List<String> compileOnly(List<String> simpleNames, String... options) throws IOException {
        return compile(
                file -> simpleNames.contains(file.getFileName().toString().replace(".java", "")), options);
    }

    private List<String> compile(Predicate<Path> chosen, String... options) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        List<String> all = new ArrayList<>(List.of("-d", classes.toString(), "-cp", LIBRARY));
        all.addAll(List.of(options));
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, Locale.ROOT, null);
                Stream<Path> walk = Files.walk(sources)) {
            var units = files.getJavaFileObjectsFromPaths(
                    walk.filter(Files::isRegularFile).filter(chosen).toList());
            compiler.getTask(null, files, diagnostics, all, null, units).call();
        }
        return diagnostics.getDiagnostics().stream()
                .map(found -> found.getKind() + " "
                        + (found.getSource() == null
                                ? ""
                                : Path.of(found.getSource().toUri()).getFileName())
                        + ":" + found.getLineNumber() + " " + found.getMessage(Locale.ROOT))
                .toList();
    }

    URLClassLoader compileAndLoad(String... options) throws IOException {
        assertThat(compile(options)).isEmpty();
        return new URLClassLoader(new URL[] {classes.toUri().toURL()}, Javac.class.getClassLoader());
    }

    /** Runs a JVM that must succeed, and returns what it printed. */
    static String java(Path folder, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        Path output = folder.resolve("output.txt");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("the JVM ended").isTrue();
            assertThat(process.exitValue()).as(Files.readString(output)).isZero();
            return Files.readString(output);
        } finally {
            process.destroyForcibly();
        }
    }
}
