package io.github.scopedi.registry;

import static javax.tools.StandardLocation.CLASS_OUTPUT;
import static javax.tools.StandardLocation.SOURCE_OUTPUT;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/** Reads and writes files in the compiler's folders, which hold the classes that are not being compiled now. */
final class CompilerFiles {
    /**
     * The name of the file that tells a later compilation which registries to keep up to date. The file is stored
     * beside the generated sources.
     */
    private static final String REQUESTS = "scopedi-registries.tsv";

    private final ProcessingEnvironment environment;

    CompilerFiles(ProcessingEnvironment environment) {
        this.environment = environment;
    }

    /**
     * Returns the requests of the last compilation whose registries still have a class file. A full build has deleted
     * those class files, so it gets an empty list.
     */
    List<RegistryRequest> readEarlierRequests() {
        return read(path(SOURCE_OUTPUT, REQUESTS))
                .lines()
                .map(RegistryRequest::fromLine)
                .filter(Objects::nonNull)
                .filter(request -> hasClassFile(request.className()))
                .toList();
    }

    void saveRequests(List<RegistryRequest> requests) {
        try (Writer out = environment
                .getFiler()
                .createResource(SOURCE_OUTPUT, "", REQUESTS)
                .openWriter()) {
            for (RegistryRequest request : requests) {
                out.write(request.toLine() + "\n");
            }
        } catch (IOException e) {
            environment
                    .getMessager()
                    .printMessage(
                            Diagnostic.Kind.WARNING,
                            "@GenerateRegistry: " + REQUESTS + " cannot be written (" + e.getMessage()
                                    + "), so only a full build will update the registry.");
        }
    }

    /** Returns the source that an earlier compilation generated for a class, or an empty string. */
    String generatedSource(String className) {
        return read(find(SOURCE_OUTPUT, className, ".java"));
    }

    boolean hasClassFile(String className) {
        return find(CLASS_OUTPUT, className, ".class") != null;
    }

    boolean isGenerated(String className) {
        return find(SOURCE_OUTPUT, className, ".java") != null;
    }

    /** Returns the file of a class on the source path, or null. */
    @Nullable
    Path sourceOf(String className) {
        return find(StandardLocation.SOURCE_PATH, className, ".java");
    }

    /** Returns the top-level classes of a package and its sub-packages in the output folder. */
    List<String> classesInOutput(String packageName) {
        Path file = path(CLASS_OUTPUT, REQUESTS);
        return file == null ? List.of() : classesIn(file.resolveSibling(""), packageName);
    }

    /**
     * Returns the top-level classes of a package and its sub-packages in the folder that has a given class. The list is
     * empty if that class is in a jar.
     */
    List<String> classesBeside(TypeElement type, String packageName) {
        String className = type.getQualifiedName().toString();
        Path file = find(StandardLocation.CLASS_PATH, className, ".class");
        ModuleElement module = environment.getElementUtils().getModuleOf(type);
        if (file == null && module != null) {
            // Maven compiles the tests of a module as a patch of that module.
            file = find(StandardLocation.PATCH_MODULE_PATH, module.getQualifiedName() + "/" + className, ".class");
        }
        int depth = className.split("\\.", -1).length;
        return file == null
                ? List.of()
                : classesIn(file.resolve("../".repeat(depth)).normalize(), packageName);
    }

    private static List<String> classesIn(Path root, String packageName) {
        Path folder = root.resolve(packageName.replace('.', '/'));
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        // The unnamed package has no sub-packages.
        try (Stream<Path> files = Files.walk(folder, packageName.isEmpty() ? 1 : Integer.MAX_VALUE)) {
            return topLevelNames(files.map(root::relativize), ".class");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the simple names of the sources in the same folder as a source file. */
    static List<String> sourcesBeside(Path source) {
        try (Stream<Path> files = Files.list(source.resolveSibling(""))) {
            return topLevelNames(files.map(Path::getFileName), ".java");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> topLevelNames(Stream<Path> files, String extension) {
        List<String> names = new ArrayList<>();
        files.forEach(file -> {
            String name = file.toString().replace(file.getFileSystem().getSeparator(), ".");
            if (name.endsWith(extension) && !name.contains("$") && !name.contains("-")) {
                names.add(name.substring(0, name.length() - extension.length()));
            }
        });
        return names;
    }

    private static String read(@Nullable Path file) {
        try {
            return file == null ? "" : Files.readString(file);
        } catch (IOException absentOrUnreadable) {
            return "";
        }
    }

    private @Nullable Path find(StandardLocation location, String className, String extension) {
        int dot = className.lastIndexOf('.');
        Path file = path(location, className.substring(0, Math.max(dot, 0)), className.substring(dot + 1) + extension);
        return file != null && Files.exists(file) ? file : null;
    }

    private @Nullable Path path(StandardLocation location, String fileName) {
        return path(location, "", fileName);
    }

    private @Nullable Path path(StandardLocation location, String packageName, String fileName) {
        try {
            var uri = environment
                    .getFiler()
                    .getResource(location, packageName, fileName)
                    .toUri();
            return "file".equals(uri.getScheme()) ? Path.of(uri) : null;
        } catch (IOException | RuntimeException e) {
            // Compilers throw various exceptions for a file that is absent, and for a location that is not in use.
            return null;
        }
    }
}
