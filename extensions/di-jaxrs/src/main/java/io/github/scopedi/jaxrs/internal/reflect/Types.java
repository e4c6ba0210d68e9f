package io.github.scopedi.jaxrs.internal.reflect;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the erasure and the supertypes of a type. */
public final class Types {
    private Types() {}

    /** Returns the erasure of a type. A bound that cannot be loaded counts as {@code Object}. */
    public static Class<?> raw(Type type) {
        if (type instanceof ParameterizedType generic) {
            return raw(generic.getRawType());
        } else if (type instanceof GenericArrayType array) {
            return raw(array.getGenericComponentType()).arrayType();
        } else if (type instanceof WildcardType wildcard) {
            return raw(wildcard.getUpperBounds()[0]);
        } else if (type instanceof TypeVariable<?> variable) {
            try {
                return raw(variable.getBounds()[0]);
            } catch (TypeNotPresentException | LinkageError e) {
                return Object.class;
            }
        }
        return (Class<?>) type;
    }

    /** Returns a class, its superclasses and all its interfaces. */
    public static Set<Class<?>> supertypes(Class<?> type) {
        Set<Class<?>> found = new LinkedHashSet<>();
        addSupertypes(type, found);
        return found;
    }

    private static void addSupertypes(@Nullable Class<?> type, Set<Class<?>> found) {
        if (type != null && found.add(type)) {
            addSupertypes(type.getSuperclass(), found);
            for (Class<?> implemented : type.getInterfaces()) {
                addSupertypes(implemented, found);
            }
        }
    }
}
