package io.github.scopedi.registry;

import io.github.scopedi.Def;
import io.github.scopedi.internal.errors.DefinitionErrors;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Lists the classes that a container may create without a definition for each. Write a registry by hand, or generate
 * one with {@link GenerateRegistry}. A registry is immutable.
 */
public final class TypeRegistry {
    private final List<Class<?>> types;
    private final List<String> packages;
    private final boolean publicFields;
    private final Map<String, LinkageError> unloadable;

    private TypeRegistry(
            List<Class<?>> types, List<String> packages, boolean publicFields, Map<String, LinkageError> unloadable) {
        this.unloadable = unloadable;
        this.packages = packages;
        this.types = types;
        this.publicFields = publicFields;
    }

    /**
     * Returns a registry of classes, interfaces, and classes with static factory methods. A type that is given twice is
     * listed once.
     */
    public static TypeRegistry of(Class<?>... types) {
        return new TypeRegistry(List.copyOf(new LinkedHashSet<>(Arrays.asList(types))), List.of(), false, Map.of());
    }

    /**
     * Returns a registry for the concrete classes in these packages and their sub-packages. The container wires such a
     * class when something first needs it.
     *
     * <p>The packages are not scanned. This registry therefore cannot find the implementations of an interface or any
     * factory methods, and {@link io.github.scopedi.Resolver#make} cannot find its classes by name.
     *
     * @throws io.github.scopedi.DIException {@code INVALID} if a string is not a valid package name
     */
    public static TypeRegistry ofPackages(String... packages) {
        for (String name : packages) {
            if (!name.matches("\\p{javaJavaIdentifierPart}+(\\.\\p{javaJavaIdentifierPart}+)*")) {
                throw DefinitionErrors.notAPackage(name).exception();
            }
        }
        return new TypeRegistry(List.of(), List.of(packages), false, Map.of());
    }

    /** Returns a copy of this registry whose classes are wired as with {@link Def#withPublicFields()}. */
    public TypeRegistry withPublicFields() {
        return new TypeRegistry(types, packages, true, unloadable);
    }

    /**
     * Returns a copy of this registry that knows which of its classes could not be loaded, so that the container can
     * name the cause when such a class is asked for. A generated registry calls this method.
     *
     * @param errors the error of each class, by the name that {@link Class#getName()} would give
     */
    public TypeRegistry withUnloadable(Map<String, LinkageError> errors) {
        return new TypeRegistry(types, packages, publicFields, Collections.unmodifiableMap(new TreeMap<>(errors)));
    }

    /** Returns the errors given to {@link #withUnloadable}. Those classes are not among the {@link #types()}. */
    public Map<String, LinkageError> unloadable() {
        return unloadable;
    }

    /** Returns the types in the order in which they were given. */
    public List<Class<?>> types() {
        return types;
    }

    /** Returns the names given to {@link #ofPackages}. */
    public List<String> packages() {
        return packages;
    }

    /** Returns whether {@link #withPublicFields()} was called. */
    public boolean fillsPublicFields() {
        return publicFields;
    }

    @Override
    public String toString() {
        return "TypeRegistry"
                + Stream.concat(
                                types.stream().map(Class::getName),
                                packages.stream().map(name -> name + ".*"))
                        .toList();
    }
}
