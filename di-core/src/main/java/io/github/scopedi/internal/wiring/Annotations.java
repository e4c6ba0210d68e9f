package io.github.scopedi.internal.wiring;

import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the annotations on a class, a member or a parameter mean. */
public final class Annotations {
    private Annotations() {}

    /** Returns what scope annotations stand for in a builder or child with this widest scope, before it maps any. */
    public static Map<Class<?>, Scope> scopesInForce(Map<Class<?>, Scope> inherited, Scope widest) {
        Map<Class<?>, Scope> scopes = new HashMap<>(inherited);
        scopes.putIfAbsent(RequestScoped.class, Scope.REQUEST);
        scopes.put(Singleton.class, widest);
        return scopes;
    }

    /** Returns the scope annotations of a class or a method, counting those that {@code mapped} names. */
    public static List<Class<?>> scopes(AnnotatedElement element, Set<Class<?>> mapped) {
        List<Class<?>> found = new ArrayList<>(1);
        for (Annotation annotation : element.getAnnotations()) {
            Class<?> kind = annotation.annotationType();
            if (mapped.contains(kind) || kind.isAnnotationPresent(jakarta.inject.Scope.class)) {
                found.add(kind);
            }
        }
        return found;
    }

    static boolean isQualifier(Class<?> kind) {
        Retention retention = kind.getAnnotation(Retention.class);
        return kind.isAnnotationPresent(Qualifier.class)
                && retention != null
                && retention.value() == RetentionPolicy.RUNTIME;
    }

    private static boolean hasMembers(Class<?> kind) {
        for (Method method : kind.getDeclaredMethods()) {
            if (Modifier.isAbstract(method.getModifiers())) {
                return true;
            }
        }
        return false;
    }

    /** Returns the key with a qualifier, or with a name if that is what the annotation gives. */
    public static TypeKey qualify(TypeKey key, Annotation annotation) {
        if (annotation instanceof Named named) {
            return key.named(named.value());
        }
        Class<? extends Annotation> kind = annotation.annotationType();
        return hasMembers(kind) ? key.qualifiedWithMembers(annotation) : key.qualified(kind);
    }

    /** Returns why no injection point could have this key's name and qualifier, or null if one could. */
    public static @Nullable Problem flawOf(TypeKey key) {
        Class<?> kind = key.qualifier();
        if (kind == null) {
            return null;
        }
        if (key.name() != null) {
            return DefinitionErrors.contradiction(key.toString(), "a name", "a qualifier");
        }
        if (!isQualifier(kind)) {
            return DefinitionErrors.notAQualifier(Types.name(kind));
        }
        return !key.hasQualifierMembers() && hasMembers(kind)
                ? DefinitionErrors.qualifierHasMembers(Types.name(kind))
                : null;
    }

    /** Returns the key of a type under these annotations. Several qualifiers are a flaw of {@code member}. */
    static TypeKey key(Type type, Annotation[] annotations, Member member, List<Problem> flaws) {
        TypeKey key = TypeKey.of(type);
        Annotation first = null;
        for (Annotation annotation : annotations) {
            if (!isQualifier(annotation.annotationType())) {
                continue;
            }
            if (first == null) {
                first = annotation;
                key = qualify(key, annotation);
            } else {
                flaws.add(DefinitionErrors.contradiction(Members.describe(member), label(first), label(annotation)));
            }
        }
        return key;
    }

    private static String label(Annotation annotation) {
        return "@" + annotation.annotationType().getSimpleName();
    }

    static boolean isNullable(Annotation annotation) {
        return annotation.annotationType().getSimpleName().equals("Nullable");
    }

    /** Matches by name, so that the library needs neither the Jakarta nor the older javax annotations. */
    static boolean hasCommon(Method method, String simpleName) {
        for (Annotation annotation : method.getDeclaredAnnotations()) {
            String name = annotation.annotationType().getName();
            if (name.equals("jakarta.annotation." + simpleName) || name.equals("javax.annotation." + simpleName)) {
                return true;
            }
        }
        return false;
    }
}
