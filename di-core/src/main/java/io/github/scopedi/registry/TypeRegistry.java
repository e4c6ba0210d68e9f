package io.github.scopedi.registry;

import io.github.scopedi.Def;
import io.github.scopedi.internal.errors.DefinitionErrors;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * The classes that a container may make without definitions. Write one by hand, or let {@link GenerateRegistry} do it.
 * It is immutable.
 */
public final class TypeRegistry {
    private final List<Class<?>> types;
    private final List<String> packages;
    private final boolean publicFields;

    private TypeRegistry(List<Class<?>> types, List<String> packages, boolean publicFields) {
        this.packages = packages;
        this.types = types;
        this.publicFields = publicFields;
    }

    /** Returns a registry of classes, interfaces and holders of factory methods. One given twice counts once. */
    public static TypeRegistry of(Class<?>... types) {
        return new TypeRegistry(List.copyOf(new LinkedHashSet<>(Arrays.asList(types))), List.of(), false);
    }

    /**
     * Returns a registry that lists and scans nothing: a concrete class of these packages, or of one below them, is wired
     * when something needs it. It knows no implementations and no factory methods, and {@code make} does not reach it.
     *
     * @throws io.github.scopedi.DIException {@code INVALID} if one is not the name of a package
     */
    public static TypeRegistry ofPackages(String... packages) {
        for (String name : packages) {
            if (!name.matches("\\p{javaJavaIdentifierPart}+(\\.\\p{javaJavaIdentifierPart}+)*")) {
                throw DefinitionErrors.notAPackage(name).exception();
            }
        }
        return new TypeRegistry(List.of(), List.of(packages), false);
    }

    /** Returns a registry whose classes are wired as by {@link Def#withPublicFields()}. */
    public TypeRegistry withPublicFields() {
        return new TypeRegistry(types, packages, true);
    }

    /** Returns the types, in the order given. */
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
