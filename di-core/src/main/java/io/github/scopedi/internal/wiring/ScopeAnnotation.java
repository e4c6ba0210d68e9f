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
 * @param meaning the annotation that it stands for: itself, or ours of the same sense
 * @param mandatory whether it must be obeyed. Another library's is obeyed where it can be, and else warned of.
 */
public record ScopeAnnotation(Class<?> kind, Class<?> meaning, boolean mandatory) {
    /** Returns what scope annotations stand for in a builder or child with this widest scope, before it maps any. */
    public static Map<Class<?>, Scope> scopesInForce(Map<Class<?>, Scope> inherited, Scope widest) {
        Map<Class<?>, Scope> scopes = new HashMap<>(inherited);
        scopes.putIfAbsent(RequestScoped.class, Scope.REQUEST);
        scopes.putIfAbsent(SessionScoped.class, Scope.SESSION);
        scopes.put(Singleton.class, widest);
        return scopes;
    }

    /** Returns those of a class or a method, counting all that {@code mapped} names. A Kotlin object is a singleton. */
    public static List<ScopeAnnotation> on(AnnotatedElement element, Set<Class<?>> mapped) {
        List<ScopeAnnotation> found = new ArrayList<>(1);
        boolean kotlin = false;
        Annotation[] annotations = element.getAnnotations();
        for (Annotation annotation : annotations) {
            Class<?> kind = annotation.annotationType();
            ScopeAnnotation mark = of(kind, mapped);
            if (mark != null) {
                found.add(mark);
            } else {
                kotlin |= AnnotationKind.of(kind) == AnnotationKind.KOTLIN;
            }
        }
        // CDI's are inherited, unless the class says otherwise.
        if (annotations.length > 1
                && !found.isEmpty()
                && !found.get(0).mandatory
                && (AnnotationKind.UNSCOPED.isOn(element)
                        || found.stream().anyMatch(mark -> isDeclared(mark.kind, element)))) {
            found.removeIf(mark -> !mark.mandatory && !isDeclared(mark.kind, element));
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
        AnnotationKind mark = AnnotationKind.of(kind);
        Class<?> ours = switch (mark) {
            case SINGLETON -> Singleton.class;
            case REQUEST_SCOPED -> RequestScoped.class;
            case SESSION_SCOPED -> SessionScoped.class;
            default -> null;
        };
        if (ours != null) {
            return new ScopeAnnotation(kind, ours, kind == ours);
        }
        return mark == AnnotationKind.LIFETIME || (mark == AnnotationKind.NONE && AnnotationKind.SCOPE.isOn(kind))
                ? new ScopeAnnotation(kind, kind, kind.isAnnotationPresent(jakarta.inject.Scope.class))
                : null;
    }

    public boolean isOfSession() {
        return meaning == SessionScoped.class;
    }

    /** Returns whether it makes an object shared even if no builder maps it. */
    public boolean shares() {
        return mandatory || meaning == Singleton.class || meaning == RequestScoped.class || isOfSession();
    }

    @Override
    public String toString() {
        return "@" + Types.name(kind);
    }
}
