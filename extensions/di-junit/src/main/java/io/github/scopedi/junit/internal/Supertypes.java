package io.github.scopedi.junit.internal;

import java.util.LinkedHashSet;
import java.util.Set;

/** Lists what a class inherits from. */
final class Supertypes {
    private Supertypes() {}

    /** Returns the class, its superclasses and their interfaces, with each type listed after its own supertypes. */
    static Set<Class<?>> of(Class<?> type) {
        Set<Class<?>> all = new LinkedHashSet<>();
        Class<?> parent = type.getSuperclass();
        if (parent != null) {
            all.addAll(of(parent));
        }
        for (Class<?> implemented : type.getInterfaces()) {
            all.addAll(of(implemented));
        }
        all.add(type);
        return all;
    }
}
