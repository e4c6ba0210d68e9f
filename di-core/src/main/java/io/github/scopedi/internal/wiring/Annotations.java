package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What the annotations on a class, a member or a parameter mean. */
public final class Annotations {
    private Annotations() {}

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

    static boolean hasMembers(Class<?> kind) {
        for (Method method : kind.getDeclaredMethods()) {
            if (Modifier.isAbstract(method.getModifiers())) {
                return true;
            }
        }
        return false;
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
                key = key.qualified(annotation);
            } else {
                flaws.add(DefinitionErrors.contradiction(Site.describe(member), label(first), label(annotation)));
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
