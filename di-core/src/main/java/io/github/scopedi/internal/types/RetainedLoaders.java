package io.github.scopedi.internal.types;

import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The class loaders that somebody keeps alive in any case. A cache may hold a type of theirs, but no other: that may
 * be a plug-in's, which is to be unloaded one day. Immutable.
 */
public final class RetainedLoaders {
    /** This library's own loader and its parents. */
    public static final RetainedLoaders OURS =
            new RetainedLoaders(Set.of()).plusThoseOf(List.of(RetainedLoaders.class));

    private final Set<ClassLoader> alive;

    private RetainedLoaders(Set<ClassLoader> alive) {
        this.alive = alive;
    }

    public RetainedLoaders plusThoseOf(Collection<? extends Type> held) {
        Set<ClassLoader> more = new HashSet<>(alive);
        for (Type type : held) {
            addLoaders(type, more);
        }
        return new RetainedLoaders(more);
    }

    private static void addLoaders(Type type, Set<ClassLoader> found) {
        ClassLoader loader = Types.raw(type).getClassLoader();
        while (loader != null && found.add(loader)) {
            loader = loader.getParent();
        }
        for (Type part : Types.parts(type)) {
            addLoaders(part, found);
        }
    }

    /** Returns whether holding this type keeps no further loader alive. */
    public boolean cover(Type type) {
        for (Type part : Types.parts(type)) {
            if (!cover(part)) {
                return false;
            }
        }
        ClassLoader loader = Types.raw(type).getClassLoader();
        return loader == null || alive.contains(loader);
    }
}
