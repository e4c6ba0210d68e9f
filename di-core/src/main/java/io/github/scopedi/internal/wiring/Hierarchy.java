package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.types.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Walks the supertypes of a class to find members to inject, callbacks and {@code @Provides} methods, and applies
 * Java's rules for overriding to those methods.
 */
final class Hierarchy {
    private Hierarchy() {}

    /**
     * Returns the class and its superclasses, the topmost first. The JDK's classes are left out, because they have
     * nothing to inject or provide.
     */
    static List<Class<?>> classes(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>(2);
        for (Class<?> c = type; c != null && !isOfTheJdk(c); c = c.getSuperclass()) {
            classes.add(0, c);
        }
        return classes;
    }

    /** Returns the interfaces of a class, each after the interfaces that it extends, followed by {@link #classes}. */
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

    /**
     * Returns the annotated methods in the source of {@code declaring}, which is {@code type} or one of its supertypes.
     * From an implemented interface, only default methods are returned. The methods are sorted, because reflection
     * returns them in no fixed order.
     */
    static List<Method> annotatedMethods(Class<?> declaring, Class<?> type) {
        boolean defaultsOnly = declaring.isInterface() && declaring != type;
        List<Method> methods = new ArrayList<>(0);
        for (Method method : methodsOf(declaring)) {
            if (isInSource(method)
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

    /**
     * Returns the declared methods. An interface that mentions a missing class is treated as having no methods, because
     * the classes that implement it still work.
     */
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

    /**
     * Returns whether a method was written by the programmer. A bridge method does not count as an override, because
     * compilers also generate bridges that merely call an inherited method.
     */
    private static boolean isInSource(Method method) {
        return !method.isSynthetic() && !method.isBridge();
    }

    /** Returns whether any of these types overrides the method with a method that passes the test. */
    static boolean isOverridden(Method method, List<Class<?>> supertypes, Predicate<Method> test) {
        Class<?> declaring = method.getDeclaringClass();
        for (Class<?> sub : supertypes) {
            // A class's method overrides a default method even if only a subclass implements the interface.
            if (sub != declaring
                    && (declaring.isAssignableFrom(sub) || (declaring.isInterface() && !sub.isInterface()))) {
                for (Method other : methodsOf(sub)) {
                    if (overrides(other, method) && test.test(other)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static boolean overrides(Method subMethod, Method superMethod) {
        int modifiers = superMethod.getModifiers();
        if (!isInSource(subMethod)
                || !subMethod.getName().equals(superMethod.getName())
                || Modifier.isPrivate(modifiers)
                || Modifier.isStatic(modifiers)) {
            return false;
        }
        Class<?> sub = subMethod.getDeclaringClass();
        Class<?> declaring = superMethod.getDeclaringClass();
        boolean samePackage = sub.getPackageName().equals(declaring.getPackageName())
                && sub.getClassLoader() == declaring.getClassLoader();
        Object[] resolved = Arrays.stream(superMethod.getGenericParameterTypes())
                .map(parameter -> Types.raw(Types.resolve(parameter, sub)))
                .toArray();
        return (samePackage || Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers))
                && (Arrays.equals(subMethod.getParameterTypes(), superMethod.getParameterTypes())
                        || Arrays.equals(subMethod.getParameterTypes(), resolved));
    }

    /** Returns whether a method has the same signature as a method of {@code Object}. */
    static boolean isOfObject(Method method) {
        return Arrays.stream(Object.class.getDeclaredMethods())
                .anyMatch(own -> own.getName().equals(method.getName())
                        && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
    }
}
