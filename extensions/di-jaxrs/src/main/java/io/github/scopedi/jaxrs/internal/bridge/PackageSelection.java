package io.github.scopedi.jaxrs.internal.bridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.registry.TypeRegistry;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Selects the resources and providers of some packages from a registry. */
public final class PackageSelection {
    private static final List<Class<? extends Annotation>> MARKERS = List.of(Path.class, Provider.class);

    private PackageSelection() {}

    /**
     * Returns the selected classes, and throws if a package has none.
     *
     * @param packages the packages to take, or an empty list for all
     * @param scanner finds the classes of a package that the registry names but does not list
     */
    public static List<Class<?>> classesOf(
            TypeRegistry registry, List<String> packages, Function<String, List<Class<?>>> scanner) {
        Set<Class<?>> candidates = new LinkedHashSet<>(registry.types());
        registry.packages().forEach(name -> candidates.addAll(scanner.apply(name)));
        Set<Class<?>> selected = new LinkedHashSet<>();
        for (Class<?> type : candidates) {
            if (isTaken(type.getName(), packages) && isMarked(type)) {
                selected.add(type);
            }
        }
        // Silently skipping a login filter that cannot be loaded would open the application to everybody.
        registry.unloadable().forEach((name, error) -> {
            if (isTaken(name, packages) && mayBeMarked(name, candidates)) {
                throw RestProblems.cannotLoad(name, error);
            }
        });
        for (String name : packages.isEmpty() ? registry.packages() : packages) {
            if (selected.stream().noneMatch(type -> isIn(type.getName(), List.of(name)))) {
                throw RestProblems.nothingInPackage(name);
            }
        }
        if (selected.isEmpty()) {
            throw RestProblems.nothingInPackage(null);
        }
        return withSubResources(selected, registry);
    }

    private static List<Class<?>> withSubResources(Set<Class<?>> selected, TypeRegistry registry) {
        List<Class<?>> all = new ArrayList<>(selected);
        for (int next = 0; next < all.size(); next++) {
            for (Class<?> located : JaxrsClasses.classesLocatedBy(all.get(next))) {
                // A class with @Path would also be served at that path, although its package was not selected.
                if (isConcrete(located)
                        && !JaxrsClasses.isRootResource(located)
                        && (registry.types().contains(located) || isIn(located.getName(), registry.packages()))
                        && !all.contains(located)) {
                    all.add(located);
                }
            }
        }
        return List.copyOf(all);
    }

    private static boolean isTaken(String className, List<String> packages) {
        return packages.isEmpty() || isIn(className, packages);
    }

    private static boolean isIn(String className, List<String> packages) {
        return packages.stream().anyMatch(name -> className.startsWith(name + "."));
    }

    private static boolean isMarked(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && isConcrete(type)
                && MARKERS.stream().anyMatch(marker -> type.getDeclaredAnnotation(marker) != null);
    }

    private static boolean isConcrete(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers());
    }

    /**
     * Returns whether a class that cannot be loaded may have {@code @Path} or {@code @Provider}. A class file contains
     * the name of each annotation that it uses. The file is looked up through the classes that could be loaded.
     */
    private static boolean mayBeMarked(String className, Set<Class<?>> loaded) {
        for (Class<?> type : loaded) {
            try (InputStream file = type.getResourceAsStream("/" + className.replace('.', '/') + ".class")) {
                if (file != null) {
                    String content = new String(file.readAllBytes(), ISO_8859_1);
                    return MARKERS.stream().anyMatch(marker -> content.contains(marker.descriptorString()));
                }
            } catch (IOException e) {
                return true;
            }
        }
        return true;
    }
}
