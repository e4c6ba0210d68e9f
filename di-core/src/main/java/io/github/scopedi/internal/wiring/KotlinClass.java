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

/** What the Kotlin compiler makes of objects, default values and properties. */
final class KotlinClass {
    private static final Annotation[] NONE = {};
    private static final String ANNOTATIONS = "$annotations";

    private KotlinClass() {}

    /** Returns the field with the one instance of an {@code object} or a companion; null for any other Kotlin class. */
    static @Nullable Field instanceOf(Class<?> type) {

        try {
            Class<?> outer = type.getDeclaringClass();
            Field field = constant(type, "INSTANCE", type);
            field = field != null || outer == null ? field : constant(outer, type.getSimpleName(), type);
            // A class may have a constant of that name too, but an object alone has no constructor that others can
            // call.
            return field != null
                            && Arrays.stream(type.getDeclaredConstructors()).allMatch(KotlinClass::isOfAnObject)
                    ? field
                    : null;
        } catch (LinkageError unreadable) {
            return null; // wiring it says so
        }
    }

    private static boolean isOfAnObject(Constructor<?> constructor) {
        return constructor.isSynthetic()
                || (Modifier.isPrivate(constructor.getModifiers()) && constructor.getParameterCount() == 0);
    }

    private static @Nullable Field constant(Class<?> holder, String name, Class<?> type) {
        for (Field field : holder.getDeclaredFields()) {
            if (field.getName().equals(name) && field.getType() == type && Modifier.isStatic(field.getModifiers())) {
                return field;
            }
        }
        return null;
    }

    /** Leaves out the constructors that only fill in the default values of another among them. */
    static List<Constructor<?>> withoutOverloads(List<Constructor<?>> candidates, Constructor<?>[] all) {
        List<Constructor<?>> kept = new ArrayList<>(candidates);
        for (Constructor<?> full : candidates) {
            if (Arrays.stream(all).anyMatch(other -> appliesDefaultsOf(other, full))) {
                kept.removeIf(other -> takesSomeOf(other, full));
            }
        }
        return kept;
    }

    /** Such a one takes the same parameters, a mask for each 32 of them, and a marker. */
    private static boolean appliesDefaultsOf(Constructor<?> other, Constructor<?> full) {
        int count = full.getParameterCount();
        Class<?>[] types = other.getParameterTypes();
        return other.isSynthetic()
                && count > 0
                && types.length == count + (count + Integer.SIZE - 1) / Integer.SIZE + 1
                && types[count] == int.class
                && Arrays.equals(Arrays.copyOf(types, count), full.getParameterTypes());
    }

    private static boolean takesSomeOf(Constructor<?> other, Constructor<?> full) {
        Class<?>[] some = other.getParameterTypes();
        int matched = 0;
        for (Class<?> type : full.getParameterTypes()) {
            matched += matched < some.length && some[matched] == type ? 1 : 0;
        }
        return matched == some.length && some.length < full.getParameterCount();
    }

    /** Returns the annotations of a field's property, which stand on a method of their own, and those of its getter. */
    static Annotation[] annotationsOfProperty(Field field) {
        Annotation[] found = NONE;
        for (Method method : field.getDeclaringClass().getDeclaredMethods()) {
            // An internal property has its module's name after another dollar sign.
            String name = method.getName().split("\\$", -1)[0];
            boolean holds = name.equals(field.getName()) && method.getName().endsWith(ANNOTATIONS);
            if (method.getParameterCount() == 0 && (holds || name.equalsIgnoreCase("get" + field.getName()))) {
                found = Annotations.join(found, method.getDeclaredAnnotations());
            }
        }
        return found;
    }
}
