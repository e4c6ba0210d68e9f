package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Writes the jar of an application with many singleton classes, wired by one contender. Class {@code i} takes classes
 * {@code 2i+1} and {@code 2i+2}, and the last class, so getting the first object creates all of them.
 */
final class ColdSources {
    private static final int PER_METHOD = 1000;

    private ColdSources() {}

    static int sizeOf(String contender) {
        return contender.endsWith("-10000") ? 10_000 : 1_000;
    }

    static void writeJar(String contender, int size, Path jar) throws IOException {
        Path folder = Files.createTempDirectory(Files.createDirectories(jar.getParent()), contender);
        Path classes = Files.createDirectories(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(List.of("-nowarn", "-d", classes.toString(), "-s", folder.toString()));
        arguments.addAll(
                switch (contender) {
                    case "dagger" -> List.of("-processor", "dagger.internal.codegen.ComponentProcessor");
                    case "avaje" -> List.of("-processor", "io.avaje.inject.generator.InjectProcessor");
                    default -> List.of("-proc:none");
                });
        for (int i = 0; i < size; i++) {
            arguments.add(Files.writeString(folder.resolve("C" + i + ".java"), singleton(i, size))
                    .toString());
        }
        arguments.add(Files.writeString(folder.resolve("Start.java"), starter(contender, size))
                .toString());
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(new String[0])) != 0) {
            throw new IllegalStateException("the classes for " + contender + " do not compile");
        }
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                out.putNextEntry(
                        new JarEntry(classes.relativize(file).toString().replace(File.separatorChar, '/')));
                Files.copy(file, out);
            }
        }
    }

    private static String needs(int i, int size, String format) {
        return IntStream.of(2 * i + 1, 2 * i + 2, size - 1)
                .filter(need -> need < size && need != i)
                .distinct()
                .mapToObj(need -> format.replace("#", String.valueOf(need)))
                .collect(Collectors.joining(", "));
    }

    private static String singleton(int i, int size) {
        return """
                package cold;
                @jakarta.inject.Singleton
                public class C%1$d {
                    public final Object[] needs;
                    @jakarta.inject.Inject
                    public C%1$d(%2$s) { needs = new Object[] {%3$s}; }
                }""".formatted(i, needs(i, size, "C# c#"), needs(i, size, "c#"));
    }

    private static String starter(String contender, int size) {
        String body = switch (contender.replaceAll("-.*", "")) {
            case "new" ->
                IntStream.iterate(size - 1, i -> i >= 0, i -> i - 1)
                        .mapToObj(i -> "C%1$d c%1$d = new C%1$d(%2$s);".formatted(i, needs(i, size, "c#")))
                        .collect(Collectors.joining("\n", "", "return c0;"));
            case "wired" -> """
                    var builder = io.github.scopedi.Container.builder();
                    for (Class<?> type : types()) builder.add(io.github.scopedi.Def.wired(type));
                    return builder.build().get(C0.class);""";
            case "dagger" -> "return DaggerStart_App.create().root();";
            case "guice" -> """
                    return com.google.inject.Guice.createInjector(com.google.inject.Stage.PRODUCTION, binder -> {
                        for (Class<?> type : types()) binder.bind(type);
                    }).getInstance(C0.class);""";
            case "spring" -> """
                    var context = new org.springframework.context.support.GenericApplicationContext();
                    for (Class<?> type : types()) context.registerBean(type);
                    context.refresh();
                    return context.getBean(C0.class);""";
            case "avaje" ->
                "return io.avaje.inject.BeanScope.builder().modules(new ColdModule()).build().get(C0.class);";
            default -> throw new IllegalArgumentException("no contender is named " + contender);
        };
        StringBuilder lists = new StringBuilder();
        StringBuilder calls = new StringBuilder();
        for (int from = 0; from < size; from += PER_METHOD) {
            calls.append("add").append(from).append("(types);");
            lists.append(IntStream.range(from, Math.min(size, from + PER_METHOD))
                    .mapToObj(i -> "types.add(C" + i + ".class);")
                    .collect(Collectors.joining(
                            "\n", "static void add" + from + "(java.util.List<Class<?>> types) {", "}")));
        }
        return """
                package cold;
                public class Start implements java.util.concurrent.Callable<Object> {
                    @jakarta.inject.Singleton @dagger.Component interface App { C0 root(); }
                    public Object call() { %s }
                    static java.util.List<Class<?>> types() { var types = new java.util.ArrayList<Class<?>>(); %s return types; }
                    %s
                }""".formatted(body, calls, lists).replaceAll(contender.equals("dagger") ? "^$" : ".*@dagger.*", "");
    }

    /** Starts the application of a jar, and returns its first object. */
    static Object start(Path jar) throws Exception {
        // The application's classes come straight from its jar, without a search of the long class path first.
        URLClassLoader loader =
                new URLClassLoader(new URL[] {jar.toUri().toURL()}, ColdSources.class.getClassLoader()) {
                    @Override
                    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                        Class<?> loaded = findLoadedClass(name);
                        return loaded != null
                                ? loaded
                                : name.startsWith("cold.") ? findClass(name) : super.loadClass(name, resolve);
                    }
                };
        return requireNonNull(
                ((Callable<?>) loader.loadClass("cold.Start").getConstructor().newInstance()).call());
    }

    /** Throws unless there is just one object of each class. */
    static void check(Object root, int size) throws ReflectiveOperationException {
        Set<Object> seen = new HashSet<>(List.of(root));
        for (Deque<Object> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            Object object = open.remove();
            Arrays.stream((Object[]) object.getClass().getField("needs").get(object))
                    .filter(seen::add)
                    .forEach(open::add);
        }
        if (seen.size() != size) {
            throw new IllegalStateException(seen.size() + " objects were made of " + size + " classes");
        }
    }
}
