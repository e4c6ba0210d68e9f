package io.github.scopedi.internal.types;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A set of class loaders that stay reachable whether or not a cache refers to them. A cache may refer to a type from
 * these loaders. It must not refer to any other type, because that type may belong to a plug-in whose loader must be
 * garbage-collected later. This class is immutable.
 */
public final class RetainedLoaders {
    /** This library's own class loader and its ancestors. */
    public static final RetainedLoaders OURS =
            new RetainedLoaders(Set.of()).plusThoseOf(List.of(RetainedLoaders.class));

    private final Set<ClassLoader> loaders;

    private RetainedLoaders(Set<ClassLoader> loaders) {
        this.loaders = loaders;
    }

    /** Returns a copy that also has the loaders of these types and of their type arguments, with their ancestors. */
    public RetainedLoaders plusThoseOf(Collection<? extends Type> types) {
        Set<ClassLoader> more = new HashSet<>(loaders);
        for (Type type : types) {
            addLoaders(type, more);
        }
        return new RetainedLoaders(more);
    }

    private static void addLoaders(Type type, Set<ClassLoader> found) {
        addWithAncestors(Types.raw(type).getClassLoader(), found);
        for (Type part : Types.parts(type)) {
            addLoaders(part, found);
        }
    }

    /** Returns whether a reference to this type would keep alive only the class loaders in this set. */
    public boolean cover(Type type) {
        for (Type part : Types.parts(type)) {
            if (!cover(part)) {
                return false;
            }
        }
        ClassLoader loader = Types.raw(type).getClassLoader();
        return loader == null || loaders.contains(loader);
    }

    /** Returns a copy that also has the given class loader and its ancestors. */
    public RetainedLoaders plus(@Nullable ClassLoader added) {
        Set<ClassLoader> more = new HashSet<>(loaders);
        addWithAncestors(added, more);
        return new RetainedLoaders(more);
    }

    private static void addWithAncestors(@Nullable ClassLoader first, Set<ClassLoader> found) {
        ClassLoader loader = first;
        while (loader != null && found.add(loader)) {
            loader = loader.getParent();
        }
    }

    /** Returns the classes in a type, its type arguments included, that belong to none of these class loaders. */
    public List<Class<?>> foreignClassesIn(Type type) {
        List<Class<?>> found = new ArrayList<>();
        if (!cover(Types.raw(type))) {
            found.add(Types.raw(type));
        }
        for (Type part : Types.parts(type)) {
            found.addAll(foreignClassesIn(part));
        }
        return found;
    }
}
