package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.errors.SpiErrors;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Interprets the qualifiers and other annotations on a class, a member or a parameter. */
public final class Annotations {
    private Annotations() {}

    public static boolean isQualifier(Class<?> annotationType) {
        AnnotationKind meaning = AnnotationKind.of(annotationType);
        if (meaning != AnnotationKind.NONE) {
            // Guice declares @Assisted as a qualifier too, but here it is not part of a key.
            return meaning == AnnotationKind.NAMED;
        }
        Retention retention = annotationType.getAnnotation(Retention.class);
        return AnnotationKind.QUALIFIER.isOn(annotationType)
                && retention != null
                && retention.value() == RetentionPolicy.RUNTIME;
    }

    static @Nullable Annotation qualifierAmong(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (isQualifier(annotation.annotationType())) {
                return annotation;
            }
        }
        return null;
    }

    /** Returns the value of a class's {@code @Named}, or null if the annotation is absent or its value is empty. */
    public static @Nullable String nameOf(Class<?> type) {
        Annotation named = AnnotationKind.NAMED.among(type.getDeclaredAnnotations());
        String name = named == null ? "" : (String) read(named, "value");
        return name.isEmpty() ? null : name;
    }

    /** Reads a member of an annotation by reflection, for annotation types that this library cannot import. */
    static Object read(Annotation annotation, String member) {
        try {
            return requireNonNull(annotation.annotationType().getMethod(member).invoke(annotation));
        } catch (ReflectiveOperationException e) {
            throw DefinitionErrors.unreadable(annotation.annotationType().getName(), e)
                    .at(List.of(), e);
        }
    }

    static boolean isGuiceInject(Annotation inject) {
        return inject.annotationType().getName().equals("com.google.inject.Inject");
    }

    /** Returns whether the annotations include Guice's {@code @Inject(optional = true)}. */
    static boolean isOptionalInject(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (isGuiceInject(annotation)) {
                return (Boolean) read(annotation, "optional");
            }
        }
        return false;
    }

    private static boolean hasMembers(Class<?> annotationType) {
        for (Method method : annotationType.getDeclaredMethods()) {
            if (Modifier.isAbstract(method.getModifiers())) {
                return true;
            }
        }
        return false;
    }

    /** Returns the key with the annotation as its qualifier, or with a name if the annotation is {@code @Named}. */
    public static TypeKey qualify(TypeKey key, Annotation annotation) {
        if (AnnotationKind.of(annotation) == AnnotationKind.NAMED) {
            return key.named(annotation instanceof Named named ? named.value() : (String) read(annotation, "value"));
        }
        Class<? extends Annotation> annotationType = annotation.annotationType();
        return hasMembers(annotationType) ? key.qualifiedWithMembers(annotation) : key.qualified(annotationType);
    }

    /**
     * Returns the reason why no injection point could have this key's name and qualifier, or null if the key is valid.
     */
    public static @Nullable Problem problemWith(TypeKey key) {
        Class<?> annotationType = key.qualifier();
        if (annotationType == null) {
            return null;
        }
        if (key.name() != null) {
            return DefinitionErrors.contradiction(key.toString(), "a name", "a qualifier");
        }
        if (!isQualifier(annotationType)) {
            return DefinitionErrors.notAQualifier(Types.name(annotationType));
        }
        return !key.hasQualifierMembers() && hasMembers(annotationType)
                ? DefinitionErrors.qualifierHasMembers(Types.name(annotationType))
                : null;
    }

    /**
     * Returns the key of a type with these annotations. Qualifiers that disagree are reported to {@code diagnostics},
     * and a qualifier marked with jakarta.inject's {@code @Qualifier} wins over another library's qualifier.
     */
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

    /**
     * Returns the key of any field, whether or not the field is injected. Unlike {@link #key}, this method throws if
     * two qualifiers disagree, whichever libraries they come from.
     */
    public static Key<?> keyOf(Field field) {
        Type type = field.getGenericType();
        if (!Types.isKnown(type)) {
            throw SpiErrors.fieldHasTypeVariable(Members.describe(field), type.getTypeName())
                    .exception();
        }
        Key<?> plain = Key.ofType(type);
        Key<?> key = plain;
        for (Annotation annotation : field.getDeclaredAnnotations()) {
            if (isQualifier(annotation.annotationType())) {
                Key<?> qualified = plain.qualified(annotation);
                if (!key.equals(plain) && !key.equals(qualified)) {
                    throw SpiErrors.fieldHasTwoKeys(Members.describe(field), key.toString(), qualified.toString())
                            .exception();
                }
                key = qualified;
            }
        }
        return key;
    }

    private static boolean isStandard(Annotation qualifier) {
        return qualifier.annotationType().isAnnotationPresent(Qualifier.class);
    }

    static String label(Annotation annotation) {
        return "@" + Types.name(annotation.annotationType());
    }

    /** Returns whether an annotation selects what is injected: a qualifier, {@code @IfMissing} or {@code @Assisted}. */
    static boolean selectsDependency(Annotation annotation) {
        AnnotationKind meaning = AnnotationKind.of(annotation);
        return meaning == AnnotationKind.IF_MISSING
                || meaning == AnnotationKind.ASSISTED
                || isQualifier(annotation.annotationType());
    }

    /**
     * Combines an injection point's own annotations with those that apply to it indirectly, such as the annotations on
     * the field that a parameter is stored in. The injection point's own qualifier hides an indirect qualifier.
     */
    static Annotation[] join(Annotation[] own, Annotation[] indirect) {
        if (indirect.length == 0) {
            return own;
        }
        List<Annotation> all = new ArrayList<>(Arrays.asList(own));
        boolean qualified = qualifierAmong(own) != null;
        for (Annotation annotation : indirect) {
            if (selectsDependency(annotation) && !(qualified && isQualifier(annotation.annotationType()))) {
                all.add(annotation);
            }
        }
        return all.toArray(new Annotation[0]);
    }

    static boolean isNullable(AnnotatedType type) {
        return hasNullable(type.getAnnotations());
    }

    static boolean hasNullable(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (isNullable(annotation)) {
                return true;
            }
        }
        return false;
    }

    static boolean isNullable(Annotation annotation) {
        return annotation.annotationType().getSimpleName().equals("Nullable");
    }
}
