package io.github.scopedi.internal.wiring;

import io.github.scopedi.IfMissing;
import io.github.scopedi.Initializer;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.Types;
import jakarta.inject.Inject;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the constructor, the injected members and the callbacks of one class, by the jakarta.inject rules. */
final class ClassReader {
    private final Class<?> type;
    private final List<Problem> flaws = new ArrayList<>();
    private final List<Site> members = new ArrayList<>();
    private final List<Site> postConstruct = new ArrayList<>(0);
    private final List<Site> preDestroy = new ArrayList<>(0);

    ClassReader(Class<?> type) {
        this.type = type;
    }

    /** Returns the class and its superclasses, the topmost first. The JDK's own have nothing to inject or provide. */
    static List<Class<?>> hierarchy(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>(2);
        for (Class<?> c = type; c != null && !isOfTheJdk(c); c = c.getSuperclass()) {
            classes.add(0, c);
        }
        return classes;
    }

    static boolean isOfTheJdk(Class<?> type) {
        return type.getName().startsWith("java.");
    }

    /** Returns the methods of a class's own source that have annotations, in an order that does not vary. */
    static List<Method> annotatedMethods(Class<?> declaring) {
        List<Method> methods = new ArrayList<>(0);
        for (Method method : declaring.getDeclaredMethods()) {
            if (!method.isSynthetic() && method.getDeclaredAnnotations().length > 0) {
                methods.add(method);
            }
        }
        if (methods.size() > 1) {
            methods.sort(Comparator.comparing(Members::describe));
        }
        return methods;
    }

    Recipe read(boolean construct, boolean publicFields) {
        Constructor<?> constructor = construct ? constructor() : null;
        Site maker = constructor == null ? null : new Site(constructor, type, flaws);
        for (Class<?> declaring : hierarchy(type)) {
            readFields(declaring, false, publicFields);
            for (Method method : annotatedMethods(declaring)) {
                if (!isOverridden(method)) {
                    readMethod(method, false);
                    readCallback(method, "PostConstruct", postConstruct);
                    readCallback(method, "PreDestroy", preDestroy);
                }
            }
        }
        if (!postConstruct.isEmpty() && Initializer.class.isAssignableFrom(type)) {
            postConstruct.removeIf(method -> method.isNamed("init")); // it runs once, as the Initializer
        }
        return new Recipe(maker, members, postConstruct, preDestroy, flaws);
    }

    /** Reads the static members that the class itself declares. */
    Recipe readStatics() {
        readFields(type, true, false);
        for (Method method : annotatedMethods(type)) {
            readMethod(method, true);
        }
        return new Recipe(null, members, List.of(), List.of(), flaws);
    }

    static List<Constructor<?>> injectConstructors(Constructor<?>[] all) {
        List<Constructor<?>> marked = new ArrayList<>(1);
        for (Constructor<?> constructor : all) {
            if (constructor.isAnnotationPresent(Inject.class)) {
                marked.add(constructor);
            }
        }
        return marked;
    }

    private @Nullable Constructor<?> constructor() {
        if (Types.isAbstract(type) || type.isEnum()) {
            String what = type.isInterface() ? "an interface" : type.isEnum() ? "an enum" : "abstract";
            return refuse(DefinitionErrors.notConstructible(Types.name(type), what));
        }
        if (!Modifier.isStatic(type.getModifiers()) && type.getEnclosingClass() != null) {
            return refuse(DefinitionErrors.innerClass(Types.name(type)));
        }
        Constructor<?>[] all = type.getDeclaredConstructors();
        if (all.length == 1 && Modifier.isPublic(all[0].getModifiers())) {
            return all[0]; // every rule below would pick it, and its annotations need not be parsed
        }
        List<Constructor<?>> marked = injectConstructors(all);
        if (marked.size() > 1) {
            List<String> names = marked.stream().map(Members::describe).sorted().toList();
            return refuse(DefinitionErrors.severalConstructors(Types.name(type), names));
        }
        if (marked.size() == 1) {
            return marked.get(0);
        }
        if (!type.isRecord() && type.getConstructors().length == 1) {
            return type.getConstructors()[0];
        }
        Class<?>[] parameters = type.isRecord()
                ? Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new)
                : new Class<?>[0];
        try {
            return type.getDeclaredConstructor(parameters);
        } catch (NoSuchMethodException e) {
            return refuse(DefinitionErrors.noConstructor(Types.name(type)));
        }
    }

    private @Nullable Constructor<?> refuse(Problem flaw) {
        flaws.add(flaw);
        return null;
    }

    private void readFields(Class<?> declaring, boolean statics, boolean publicFields) {
        for (Field field : declaring.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) != statics) {
                continue;
            }
            boolean marked = field.isAnnotationPresent(Inject.class);
            if (marked && Modifier.isFinal(field.getModifiers())) {
                flaws.add(DefinitionErrors.finalField(Members.describe(field)));
            } else if (marked || (publicFields && isOpenToAll(field))) {
                members.add(new Site(field, type, flaws));
            }
        }
    }

    /** A field with some other library's annotation is that library's to fill. */
    private static boolean isOpenToAll(Field field) {
        for (Annotation annotation : field.getAnnotations()) {
            if (!(annotation instanceof IfMissing)
                    && !Annotations.isNullable(annotation)
                    && !Annotations.isQualifier(annotation.annotationType())) {
                return false;
            }
        }
        return Modifier.isPublic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers());
    }

    private void readMethod(Method method, boolean statics) {
        if (Modifier.isStatic(method.getModifiers()) == statics && method.isAnnotationPresent(Inject.class)) {
            if (method.getTypeParameters().length > 0) {
                flaws.add(DefinitionErrors.genericMethod(Members.describe(method)));
            } else {
                members.add(new Site(method, type, flaws));
            }
        }
    }

    private void readCallback(Method method, String annotation, List<Site> callbacks) {
        if (Annotations.hasCommon(method, annotation)) {
            if (method.getParameterCount() > 0 || Modifier.isStatic(method.getModifiers())) {
                flaws.add(DefinitionErrors.badCallback(Members.describe(method), annotation));
            } else {
                callbacks.add(new Site(method, type, flaws));
            }
        }
    }

    /** Returns whether the class, or one between it and the method's own, overrides the method. */
    private boolean isOverridden(Method method) {
        for (Class<?> sub = type; sub != method.getDeclaringClass(); sub = sub.getSuperclass()) {
            for (Method other : sub.getDeclaredMethods()) {
                if (overrides(other, method)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Bridges do not count, since javac also writes one that only makes an inherited method public. */
    static boolean overrides(Method lower, Method upper) {
        int modifiers = upper.getModifiers();
        if (lower.isSynthetic()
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
}
