package io.github.scopedi.jaxrs.internal.model;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An annotated field or method that a JAX-RS implementation may inject. Whether it does so is the implementation's decision,
 * because an application can teach the implementation annotations of its own.
 */
public final class InjectionTarget {
    public final AccessibleObject site;

    /** The field, or the parameters of the method. */
    public final List<JaxrsMember> members;

    /** Whether a subclass overrides the method and does not repeat its annotation. */
    public final boolean isOverridden;

    private InjectionTarget(AccessibleObject site, Class<?> owner, boolean isOverridden) {
        this.site = site;
        this.members = JaxrsMember.allOf(site, owner);
        this.isOverridden = isOverridden;
    }

    /** Returns the fields and then the methods of a class, each starting with those of the topmost superclass. */
    public static List<InjectionTarget> allOf(Class<?> type) {
        Deque<InjectionTarget> fields = new ArrayDeque<>();
        Deque<InjectionTarget> methods = new ArrayDeque<>();
        Set<List<?>> inSubclass = new HashSet<>();
        Set<List<?>> annotatedInSubclass = new HashSet<>();
        for (Class<?> declaring : JaxrsClasses.supertypes(type)
                .filter(supertype -> !supertype.isInterface() && !supertype.isRecord())
                .toList()) {
            for (Field field : declaring.getDeclaredFields()) {
                if (field.getAnnotations().length > 0 && !field.isAnnotationPresent(Inject.class)) {
                    fields.addFirst(new InjectionTarget(field, type, false));
                }
            }
            for (Method method : declaring.getDeclaredMethods()) {
                List<?> signature = Modifier.isPrivate(method.getModifiers())
                        ? List.of(method)
                        : List.of(method.getName(), List.of(method.getParameterTypes()));
                boolean isOverridden = !inSubclass.add(signature);
                if (mayBeInjected(method) && annotatedInSubclass.add(signature) && !method.isBridge()) {
                    methods.addFirst(new InjectionTarget(method, type, isOverridden));
                }
            }
        }
        List<InjectionTarget> all =
                Stream.concat(fields.stream(), methods.stream()).toList();
        boolean usesJaxrs = all.stream().anyMatch(InjectionTarget::isAnnotated)
                || (!all.isEmpty() && JaxrsClasses.isComponent(type));
        return usesJaxrs ? all : List.of();
    }

    private static boolean mayBeInjected(Method method) {
        return method.getAnnotations().length > 0
                && method.getParameterCount() > 0
                && !Modifier.isStatic(method.getModifiers())
                && !method.isAnnotationPresent(Inject.class)
                && !JaxrsClasses.isResourceMethodOrLocator(method);
    }

    /** Returns whether the field or method has {@code @Context} or a parameter annotation that this library knows. */
    public boolean isAnnotated() {
        return members.get(0).isAnnotated;
    }

    public boolean isField() {
        return site instanceof Field;
    }

    public boolean isStaticField() {
        return site instanceof Field field && Modifier.isStatic(field.getModifiers());
    }

    public boolean isFinalField() {
        return site instanceof Field field && Modifier.isFinal(field.getModifiers());
    }

    /**
     * Returns whether this is a final field that the constructor has set. Kotlin and Lombok repeat the annotation of a
     * constructor's parameter on such a field.
     */
    public boolean isSetByConstructor(Object object) throws IllegalAccessException {
        return isFinalField() && (!site.trySetAccessible() || ((Field) site).get(object) != null);
    }

    /** Sets the field, or calls the method and throws what the method throws. */
    public void inject(Object object, @Nullable Object[] values) throws Throwable {
        site.setAccessible(true);
        if (site instanceof Field field) {
            field.set(object, values[0]);
            return;
        }
        try {
            ((Method) site).invoke(object, values);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }
}
