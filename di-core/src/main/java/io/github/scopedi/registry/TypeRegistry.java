package io.github.scopedi.registry;

import io.github.scopedi.Def;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;

/**
 * The classes that a container may make without definitions. Write one by hand, or let {@link GenerateRegistry} do it.
 * It is immutable.
 */
public final class TypeRegistry {
    private final List<Class<?>> types;
    private final boolean publicFields;

    private TypeRegistry(List<Class<?>> types, boolean publicFields) {
        this.types = types;
        this.publicFields = publicFields;
    }

    /** Returns a registry of classes, interfaces and holders of factory methods. One given twice counts once. */
    public static TypeRegistry of(Class<?>... types) {
        return new TypeRegistry(List.copyOf(new LinkedHashSet<>(Arrays.asList(types))), false);
    }

    /** Returns a registry whose classes are wired as by {@link Def#withPublicFields()}. */
    public TypeRegistry withPublicFields() {
        return new TypeRegistry(types, true);
    }

    /** Returns the types, in the order given. */
    public List<Class<?>> types() {
        return types;
    }

    /** Returns whether {@link #withPublicFields()} was called. */
    public boolean fillsPublicFields() {
        return publicFields;
    }

    @Override
    public String toString() {
        return "TypeRegistry" + types.stream().map(Class::getName).toList();
    }
}
