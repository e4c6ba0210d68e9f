package io.github.scopedi.benchmarks;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;

/** Many implementations of one generic interface, and for each a class that asks for it by its type argument. */
final class GenericClasses {
    final List<Class<?>> handlers = new ArrayList<>();
    final List<Class<?>> users = new ArrayList<>();

    private GenericClasses() {}

    /** Compiles the classes on the first call, into the folder that {@code -Dgenerated} names. */
    static GenericClasses load(int n) throws IOException, ClassNotFoundException {
        Path folder = Path.of(System.getProperty("generated", "generated"), "generic-" + n);
        if (!Files.exists(folder.resolve("done"))) {
            compile(n, Files.createDirectories(folder));
        }
        ClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null);
        GenericClasses classes = new GenericClasses();
        for (int i = 0; i < n; i++) {
            classes.handlers.add(loader.loadClass("H" + i));
            classes.users.add(loader.loadClass("U" + i));
        }
        return classes;
    }

    private static void compile(int n, Path folder) throws IOException {
        // Every second class asks with a wildcard, as Kotlin's classes do.
        String source = IntStream.range(0, n)
                .mapToObj(i -> "class H# implements Handler<H#> {} record U#(Handler<%sH#> handler) {}"
                        .formatted(i % 2 == 0 ? "" : "? extends ")
                        .replace("#", String.valueOf(i)))
                .collect(Collectors.joining("\n", "interface Handler<T> {}\n", "\n"));
        Path file = Files.writeString(folder.resolve("All.java"), source);
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file.toString()) != 0) {
            throw new IllegalStateException("the generic classes do not compile");
        }
        Files.createFile(folder.resolve("done"));
    }
}
