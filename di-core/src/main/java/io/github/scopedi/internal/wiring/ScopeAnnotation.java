package io.github.scopedi.internal.wiring;

import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.SessionScoped;
import io.github.scopedi.internal.types.Types;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A scope annotation on a class or a method.
 *
 * @param kind the type of the annotation
 * @param meaning the annotation to look the scope up by: the same type, or its equivalent in this library
 * @param mandatory whether the container must obey the annotation. Another library's annotation is obeyed where
 *     possible, and otherwise causes a warning.
 */
public record ScopeAnnotation(Class<?> kind, Class<?> meaning, boolean mandatory) {
    /**
     * Returns the scope of each annotation for a builder or child container, before its own calls of
     * {@code scopeAnnotation}. The mapping starts from the inherited one, and {@code @Singleton} always starts as the
     * widest scope of that builder or child.
     */
    public static Map<Class<?>, Scope> scopesInForce(Map<Class<?>, Scope> inherited, Scope widest) {
        Map<Class<?>, Scope> scopes = new HashMap<>(inherited);
        scopes.putIfAbsent(RequestScoped.class, Scope.REQUEST);
        scopes.putIfAbsent(SessionScoped.class, Scope.SESSION);
        scopes.put(Singleton.class, widest);
        return scopes;
    }

    /**
     * Returns the scope annotations of a class or a method. Every annotation in {@code mapped} counts as a scope
     * annotation. A Kotlin {@code object} without a scope annotation counts as a singleton.
     */
    public static List<ScopeAnnotation> on(AnnotatedElement element, Set<Class<?>> mapped) {
        List<ScopeAnnotation> found = new ArrayList<>(1);
        boolean kotlin = false;
        Annotation[] annotations = element.getAnnotations();
        for (Annotation annotation : annotations) {
            Class<?> kind = annotation.annotationType();
            ScopeAnnotation scope = of(kind, mapped);
            if (scope != null) {
                found.add(scope);
            } else {
                kotlin |= AnnotationKind.of(kind) == AnnotationKind.KOTLIN;
            }
        }
        // CDI's scope annotations are inherited, unless the class declares its own scope or @Dependent.
        if (annotations.length > 1
                && !found.isEmpty()
                && !found.get(0).mandatory
                && (AnnotationKind.UNSCOPED.isOn(element)
                        || found.stream().anyMatch(scope -> isDeclared(scope.kind, element)))) {
            found.removeIf(scope -> !scope.mandatory && !isDeclared(scope.kind, element));
        }
        if (kotlin && found.isEmpty() && KotlinClass.instanceOf((Class<?>) element) != null) {
            found.add(new ScopeAnnotation(Singleton.class, Singleton.class, false));
        }
        return found;
    }

    private static boolean isDeclared(Class<?> kind, AnnotatedElement element) {
        return element.getDeclaredAnnotation(kind.asSubclass(Annotation.class)) != null;
    }

    private static @Nullable ScopeAnnotation of(Class<?> kind, Set<Class<?>> mapped) {
        if (kind == Singleton.class || mapped.contains(kind)) {
            return new ScopeAnnotation(kind, kind, true);
        }
        AnnotationKind category = AnnotationKind.of(kind);
        Class<?> ours = switch (category) {
            case SINGLETON -> Singleton.class;
            case REQUEST_SCOPED -> RequestScoped.class;
            case SESSION_SCOPED -> SessionScoped.class;
            default -> null;
        };
        if (ours != null) {
            return new ScopeAnnotation(kind, ours, kind == ours);
        }
        return category == AnnotationKind.LIFETIME
                        || (category == AnnotationKind.NONE && AnnotationKind.SCOPE.isOn(kind))
                ? new ScopeAnnotation(kind, kind, kind.isAnnotationPresent(jakarta.inject.Scope.class))
                : null;
    }

    public boolean isOfSession() {
        return meaning == SessionScoped.class;
    }

    /** Returns whether this annotation makes an object shared even if no builder maps it to a scope. */
    public boolean shares() {
        return mandatory || meaning == Singleton.class || meaning == RequestScoped.class || isOfSession();
    }

    @Override
    public String toString() {
        return "@" + Types.name(kind);
    }
}
