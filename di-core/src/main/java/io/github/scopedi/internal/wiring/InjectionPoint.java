package io.github.scopedi.internal.wiring;

import io.github.scopedi.IfMissing;
import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.types.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A field or a parameter that is to be injected. */
public final class InjectionPoint {
    private final Member member;
    private final int index;
    private final TypeKey key;
    private final Annotation[] annotations;
    private final boolean ofOptionalMember;

    InjectionPoint(Member member, int index, TypeKey key, Annotation[] annotations, boolean ofOptionalMember) {
        this.ofOptionalMember = ofOptionalMember;
        this.member = member;
        this.index = index;
        this.key = key;
        this.annotations = annotations;
    }

    public TypeKey key() {
        return key;
    }

    public Class<?> declaringClass() {
        return member.getDeclaringClass();
    }

    /** Returns the field or the parameter. */
    public AnnotatedElement element() {
        return member instanceof Executable executable ? executable.getParameters()[index] : (Field) member;
    }

    /** Returns whether this injection point is a field that is null in the given object. */
    public boolean isUnsetFieldOf(Object object) {
        try {
            return member instanceof Field field && field.get(object) == null;
        } catch (IllegalAccessException notOpened) {
            return false;
        }
    }

    /** Returns the name of the field or parameter, or null if the class file has no parameter names. */
    public @Nullable String memberName() {
        if (member instanceof Executable executable) {
            Parameter parameter = executable.getParameters()[index];
            return parameter.isNamePresent() ? parameter.getName() : null;
        }
        return member.getName();
    }

    /** Returns the value of this injection point's {@code @IfMissing}, or null if it has no such annotation. */
    public @Nullable String defaultText() {
        for (Annotation annotation : annotations) {
            if (annotation instanceof IfMissing fallback) {
                return fallback.value();
            }
        }
        return null;
    }

    /**
     * Returns whether the member is skipped if nothing provides an object. That is so for a member with Guice's
     * {@code @Inject(optional = true)}, and for a public field without {@code @Inject}.
     */
    public boolean isLeftAloneIfMissing() {
        return ofOptionalMember || (member instanceof Field field && !AnnotationKind.INJECT.isOn(field));
    }

    /** Returns the value of this injection point's {@code @Assisted}, or null if it has no such annotation. */
    public @Nullable String assisted() {
        Annotation assisted = AnnotationKind.ASSISTED.among(annotations);
        return assisted == null ? null : (String) Annotations.read(assisted, "value");
    }

    boolean has(Annotation annotation) {
        return Arrays.asList(annotations).contains(annotation);
    }

    /**
     * Returns whether this injection point may be left without an object. Type annotations are slow to read, so callers
     * should check this last.
     */
    public boolean isOptional() {
        if (isLeftAloneIfMissing()) {
            return true;
        }
        if (member instanceof Executable executable && executable.getParameterTypes()[index].isPrimitive()) {
            return false;
        }
        return Annotations.hasNullable(annotations) || Annotations.isNullable(annotatedType());
    }

    /**
     * Returns whether this injection point is a {@code @Nullable} field, which is set to null if its object is absent.
     */
    public boolean isNullableField() {
        return member instanceof Field field
                && !field.getType().isPrimitive()
                && (Annotations.hasNullable(annotations) || Annotations.isNullable(annotatedType()));
    }

    /** Returns whether the type is or wraps a provider of a nullable type, as {@code List<Provider<@Nullable Mailer>>} does. */
    public boolean hasProviderOfNullable() {
        return hasProviderOfNullable(annotatedType());
    }

    private static boolean hasProviderOfNullable(AnnotatedType type) {
        if (!(type instanceof AnnotatedParameterizedType generic)) {
            return false;
        }
        AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
        return Proxies.isProvider(Types.raw(type.getType()))
                ? Annotations.isNullable(arguments[0])
                : Arrays.stream(arguments).anyMatch(InjectionPoint::hasProviderOfNullable);
    }

    private AnnotatedType annotatedType() {
        return member instanceof Executable executable
                ? executable.getParameters()[index].getAnnotatedType()
                : ((Field) member).getAnnotatedType();
    }

    @Override
    public String toString() {
        if (member instanceof Field) {
            return Members.describe(member);
        }
        String name = memberName();
        return "parameter " + (name != null ? name : String.valueOf(index + 1)) + " of " + Members.describe(member);
    }
}
