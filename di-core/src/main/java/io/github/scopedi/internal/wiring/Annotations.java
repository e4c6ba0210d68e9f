package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the annotations on a class, a member or a parameter mean. */
public final class Annotations {
    private Annotations() {}

    public static boolean isQualifier(Class<?> kind) {
        AnnotationKind mark = AnnotationKind.of(kind);
        if (mark != AnnotationKind.NONE) {
            return mark == AnnotationKind.NAMED; // Guice calls @Assisted a qualifier too
        }
        Retention retention = kind.getAnnotation(Retention.class);
        return AnnotationKind.QUALIFIER.isOn(kind) && retention != null && retention.value() == RetentionPolicy.RUNTIME;
    }

    static @Nullable Annotation qualifierAmong(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (isQualifier(annotation.annotationType())) {
                return annotation;
            }
        }
        return null;
    }

    /** Returns the name that {@code @Named} gives a class, or null if it gives none. */
    public static @Nullable String nameOf(Class<?> type) {
        Annotation named = AnnotationKind.NAMED.among(type.getDeclaredAnnotations());
        String name = named == null ? "" : (String) read(named, "value");
        return name.isEmpty() ? null : name;
    }

    /** Returns a member of an annotation that is known by name alone. */
    static Object read(Annotation annotation, String member) {
        try {
            return requireNonNull(annotation.annotationType().getMethod(member).invoke(annotation));
        } catch (ReflectiveOperationException e) {
            throw DefinitionErrors.unreadable(annotation.annotationType().getName(), e)
                    .at(List.of(), e);
        }
    }

    static boolean isGuices(Annotation inject) {
        return inject.annotationType().getName().equals("com.google.inject.Inject");
    }

    /** Returns whether Guice's {@code @Inject} lets a member go without. */
    static boolean isOptionalInject(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (isGuices(annotation)) {
                return (Boolean) read(annotation, "optional");
            }
        }
        return false;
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
        if (AnnotationKind.of(annotation) == AnnotationKind.NAMED) {
            return key.named(annotation instanceof Named named ? named.value() : (String) read(annotation, "value"));
        }
        Class<? extends Annotation> kind = annotation.annotationType();
        return hasMembers(kind) ? key.qualifiedWithMembers(annotation) : key.qualified(kind);
    }

    /** Returns why no injection point could have this key's name and qualifier, or null if one could. */
    public static @Nullable Problem problemWith(TypeKey key) {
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

    /** Returns the key of a type under these annotations. Of qualifiers that disagree, jakarta.inject's counts. */
    static TypeKey key(Type type, Annotation[] annotations, Member member, Diagnostics diagnostics) {
        TypeKey plain = TypeKey.of(type);
        Annotation chosen = null;
        for (Annotation annotation : annotations) {
            if (!isQualifier(annotation.annotationType())) {
                continue;
            }
            if (chosen != null && !qualify(plain, chosen).equals(qualify(plain, annotation))) {
                diagnostics.misuse(
                        DefinitionErrors.contradiction(Members.describe(member), label(chosen), label(annotation)),
                        isStandard(chosen) && isStandard(annotation));
            }
            chosen = chosen == null || (isStandard(annotation) && !isStandard(chosen)) ? annotation : chosen;
        }
        return chosen == null ? plain : qualify(plain, chosen);
    }

    private static boolean isStandard(Annotation qualifier) {
        return qualifier.annotationType().isAnnotationPresent(Qualifier.class);
    }

    static String label(Annotation annotation) {
        return "@" + Types.name(annotation.annotationType());
    }

    /** Returns whether it says what an injection point is to get. */
    static boolean describesPoint(Annotation annotation) {
        AnnotationKind mark = AnnotationKind.of(annotation);
        return mark == AnnotationKind.IF_MISSING
                || mark == AnnotationKind.ASSISTED
                || isQualifier(annotation.annotationType());
    }

    /** Adds to a point's own annotations those that stand elsewhere for it. Its own qualifier hides any other. */
    static Annotation[] join(Annotation[] own, Annotation[] lent) {
        if (lent.length == 0) {
            return own;
        }
        List<Annotation> all = new ArrayList<>(Arrays.asList(own));
        boolean qualified = qualifierAmong(own) != null;
        for (Annotation annotation : lent) {
            if (describesPoint(annotation) && !(qualified && isQualifier(annotation.annotationType()))) {
                all.add(annotation);
            }
        }
        return all.toArray(new Annotation[0]);
    }

    static boolean isNullable(Annotation annotation) {
        return annotation.annotationType().getSimpleName().equals("Nullable");
    }
}
