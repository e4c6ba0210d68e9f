package io.github.scopedi.internal.wiring;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the code that the Kotlin compiler generates for objects, default values and properties. */
final class KotlinClass {
    private static final Annotation[] NONE = {};
    private static final String ANNOTATIONS = "$annotations";

    private KotlinClass() {}

    /**
     * Returns the static field that holds the instance of an {@code object} or a companion object. Returns null for any
     * other Kotlin class.
     */
    static @Nullable Field instanceOf(Class<?> type) {

        try {
            Class<?> outer = type.getDeclaringClass();
            Field field = constant(type, "INSTANCE", type);
            field = field != null || outer == null ? field : constant(outer, type.getSimpleName(), type);
            // An ordinary class may have such a constant too. A Kotlin object differs in that it has no constructor
            // that other code can call.
            return field != null
                            && Arrays.stream(type.getDeclaredConstructors()).allMatch(KotlinClass::isOfAnObject)
                    ? field
                    : null;
        } catch (LinkageError unreadable) {
            // The error is reported later, when the class is wired.
            return null;
        }
    }

    private static boolean isOfAnObject(Constructor<?> constructor) {
        return constructor.isSynthetic()
                || (Modifier.isPrivate(constructor.getModifiers()) && constructor.getParameterCount() == 0);
    }

    private static @Nullable Field constant(Class<?> declaring, String name, Class<?> type) {
        for (Field field : declaring.getDeclaredFields()) {
            if (field.getName().equals(name) && field.getType() == type && Modifier.isStatic(field.getModifiers())) {
                return field;
            }
        }
        return null;
    }

    /** Removes the constructors that only call another candidate with default values for some parameters. */
    static List<Constructor<?>> withoutOverloads(List<Constructor<?>> candidates, Constructor<?>[] all) {
        List<Constructor<?>> kept = new ArrayList<>(candidates);
        for (Constructor<?> full : candidates) {
            if (Arrays.stream(all).anyMatch(other -> appliesDefaultsOf(other, full))) {
                kept.removeIf(other -> takesSubsetOf(other, full));
            }
        }
        return kept;
    }

    /**
     * Returns whether {@code other} is the synthetic constructor that applies the default values of {@code full}. It
     * takes the same parameters, then an {@code int} mask for every 32 of them, and then a marker.
     */
    private static boolean appliesDefaultsOf(Constructor<?> other, Constructor<?> full) {
        int count = full.getParameterCount();
        Class<?>[] types = other.getParameterTypes();
        return other.isSynthetic()
                && count > 0
                && types.length == count + (count + Integer.SIZE - 1) / Integer.SIZE + 1
                && types[count] == int.class
                && Arrays.equals(Arrays.copyOf(types, count), full.getParameterTypes());
    }

    private static boolean takesSubsetOf(Constructor<?> other, Constructor<?> full) {
        Class<?>[] subset = other.getParameterTypes();
        int matched = 0;
        for (Class<?> type : full.getParameterTypes()) {
            matched += matched < subset.length && subset[matched] == type ? 1 : 0;
        }
        return matched == subset.length && subset.length < full.getParameterCount();
    }

    /**
     * Returns the annotations of the property behind a field, and those of its getter. Kotlin puts the annotations of a
     * property on a synthetic method whose name ends in {@code $annotations}.
     */
    static Annotation[] annotationsOfProperty(Field field) {
        Annotation[] found = NONE;
        for (Method method : field.getDeclaringClass().getDeclaredMethods()) {
            // For an internal property, the method's name also has a dollar sign and the name of the module.
            String name = method.getName().split("\\$", -1)[0];
            boolean carriesAnnotations =
                    name.equals(field.getName()) && method.getName().endsWith(ANNOTATIONS);
            if (method.getParameterCount() == 0
                    && (carriesAnnotations || name.equalsIgnoreCase("get" + field.getName()))) {
                found = Annotations.join(found, method.getDeclaredAnnotations());
            }
        }
        return found;
    }
}
