package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** The supertypes of a class that may have something to inject, call or provide, and which of their methods count. */
final class Hierarchy {
    private Hierarchy() {}

    /** Returns the class and its superclasses, the topmost first. The JDK's own have nothing to inject or provide. */
    static List<Class<?>> classes(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>(2);
        for (Class<?> c = type; c != null && !isOfTheJdk(c); c = c.getSuperclass()) {
            classes.add(0, c);
        }
        return classes;
    }

    /** Returns its interfaces, each after those that it extends, and then its {@link #classes}. */
    static List<Class<?>> all(Class<?> type) {
        List<Class<?>> classes = classes(type);
        List<Class<?>> interfaces = new ArrayList<>(0);
        for (Class<?> declaring : classes) {
            addInterfaces(declaring, interfaces);
        }
        if (!interfaces.isEmpty()) {
            classes.addAll(0, interfaces);
        }
        return classes;
    }

    private static void addInterfaces(Class<?> type, List<Class<?>> found) {
        for (Class<?> implemented : type.getInterfaces()) {
            if (!isOfTheJdk(implemented) && !found.contains(implemented)) {
                addInterfaces(implemented, found);
                found.add(implemented);
            }
        }
    }

    static boolean isOfTheJdk(Class<?> type) {
        return type.getName().startsWith("java.");
    }

    /** Returns the annotated methods that a class has from the source of one supertype, in an order that does not vary. */
    static List<Method> annotatedMethods(Class<?> declaring, Class<?> type) {
        boolean defaultsOnly = declaring.isInterface() && declaring != type;
        List<Method> methods = new ArrayList<>(0);
        for (Method method : methodsOf(declaring)) {
            if (isWritten(method)
                    && (!defaultsOnly || method.isDefault())
                    && method.getDeclaredAnnotations().length > 0) {
                methods.add(method);
            }
        }
        if (methods.size() > 1) {
            methods.sort(Comparator.comparing(Members::describe));
        }
        return methods;
    }

    /** An interface that mentions a missing class is passed over, as its implementations work all the same. */
    private static Method[] methodsOf(Class<?> declaring) {
        try {
            return declaring.getDeclaredMethods();
        } catch (NoClassDefFoundError e) {
            if (!declaring.isInterface()) {
                throw e;
            }
            return new Method[0];
        }
    }

    /** Bridges do not count, since compilers also write one that only leads to an inherited method. */
    private static boolean isWritten(Method method) {
        return !method.isSynthetic() && !method.isBridge();
    }

    /** Returns whether one of these supertypes overrides the method, with one that passes a test. */
    static boolean isOverridden(Method method, List<Class<?>> supertypes, Predicate<Method> counts) {
        Class<?> declaring = method.getDeclaringClass();
        for (Class<?> sub : supertypes) {
            // A class's method takes a default one's place even if only a subclass has the interface.
            if (sub != declaring
                    && (declaring.isAssignableFrom(sub) || (declaring.isInterface() && !sub.isInterface()))) {
                for (Method other : methodsOf(sub)) {
                    if (overrides(other, method) && counts.test(other)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static boolean overrides(Method lower, Method upper) {
        int modifiers = upper.getModifiers();
        if (!isWritten(lower)
                || !lower.getName().equals(upper.getName())
                || Modifier.isPrivate(modifiers)
                || Modifier.isStatic(modifiers)) {
            return false;
        }
        Class<?> sub = lower.getDeclaringClass();
        Class<?> declaring = upper.getDeclaringClass();
        boolean samePackage = sub.getPackageName().equals(declaring.getPackageName())
                && sub.getClassLoader() == declaring.getClassLoader();
        Object[] resolved = Arrays.stream(upper.getGenericParameterTypes())
                .map(parameter -> Types.raw(Types.resolve(parameter, sub)))
                .toArray();
        return (samePackage || Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers))
                && (Arrays.equals(lower.getParameterTypes(), upper.getParameterTypes())
                        || Arrays.equals(lower.getParameterTypes(), resolved));
    }

    /** Returns whether it has the signature of one of {@code Object}'s. */
    static boolean isOfObject(Method method) {
        return Arrays.stream(Object.class.getDeclaredMethods())
                .anyMatch(own -> own.getName().equals(method.getName())
                        && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
    }
}
