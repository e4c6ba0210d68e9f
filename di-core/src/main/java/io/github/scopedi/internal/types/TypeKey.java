package io.github.scopedi.internal.types;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Names;
import java.lang.annotation.Annotation;
import java.lang.invoke.VarHandle;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The internal form of a {@link Key}: a type, and optionally a <i>label</i>, which is a name or a qualifier. The key of
 * a definition with no declared type has no type.
 */
public final class TypeKey {
    public static final TypeKey NONE = new TypeKey(null, null, null, null);

    private static final VarHandle KEY_VALUE = Fields.find(Key.class, "value", TypeKey.class);

    private final @Nullable Type type;
    private final @Nullable String name;
    private final @Nullable Class<? extends Annotation> qualifier;

    /** The instance of the qualifier annotation if it has members, because their values are part of the key. */
    private final @Nullable Annotation members;

    private final int hash;

    private TypeKey(
            @Nullable Type type,
            @Nullable String name,
            @Nullable Class<? extends Annotation> qualifier,
            @Nullable Annotation members) {
        this.type = type instanceof Class<?> raw ? Types.box(raw) : type;
        this.name = name;
        this.qualifier = qualifier;
        this.members = members;
        this.hash = (Objects.hashCode(this.type) * 31 + Objects.hashCode(name)) * 31
                + Objects.hashCode(members != null ? members : qualifier);
    }

    public static TypeKey of(Key<?> key) {
        return (TypeKey) KEY_VALUE.get(requireNonNull(key, "key"));
    }

    public static TypeKey of(Type type) {
        return NONE.withType(requireNonNull(type, "type"));
    }

    /**
     * Returns the key of an object's class. A path or an enum constant may have a class that users cannot name, so its
     * key is that of {@code Path} or of the enum.
     */
    public static TypeKey ofObject(Object object) {
        if (requireNonNull(object, "object") instanceof Enum<?> constant) {
            return of(constant.getDeclaringClass());
        }
        return of(object instanceof Path ? Path.class : object.getClass());
    }

    /** Returns the key of the type argument in {@code new Key<...>() {}}, given that anonymous class. */
    public static TypeKey capturedBy(Class<?> keySubclass) {
        return checked(Types.argumentsAs(keySubclass, Key.class).get(0));
    }

    /**
     * Checks a type that a user passed in, and returns its key. Any library may have implemented the {@link Type}, so
     * the key holds a copy that compares equal to the JDK's implementation.
     */
    public static TypeKey checked(Type type) {
        if (type instanceof WildcardType
                || (type instanceof ParameterizedType generic
                        && generic.getActualTypeArguments().length
                                != Types.raw(type).getTypeParameters().length)) {
            throw DefinitionErrors.notAType(Types.name(type)).exception();
        }
        if (!Types.isKnown(requireNonNull(type, "type"))) {
            throw DefinitionErrors.unresolvedType("this Key", Types.name(type)).exception();
        }
        return of(Types.canonical(type));
    }

    public TypeKey withType(@Nullable Type other) {
        return new TypeKey(other, name, qualifier, members);
    }

    public TypeKey named(String other) {
        return new TypeKey(type, requireNonNull(other, "name"), qualifier, members);
    }

    public TypeKey qualified(Class<? extends Annotation> marker) {
        return new TypeKey(type, name, requireNonNull(marker, "marker"), null);
    }

    public TypeKey qualifiedWithMembers(Annotation annotation) {
        return new TypeKey(type, name, annotation.annotationType(), annotation);
    }

    public boolean hasType() {
        return type != null;
    }

    public Type type() {
        return requireNonNull(type);
    }

    public @Nullable String name() {
        return name;
    }

    public @Nullable Class<? extends Annotation> qualifier() {
        return qualifier;
    }

    public boolean isQualified() {
        return qualifier != null;
    }

    public boolean hasQualifierMembers() {
        return members != null;
    }

    /** Returns whether this key has a name or a qualifier. */
    public boolean isLabelled() {
        return name != null || qualifier != null;
    }

    /** Returns a key that has this key's name or qualifier and no type. */
    public TypeKey label() {
        return withType(null);
    }

    public boolean hasLabelOf(TypeKey other) {
        return Objects.equals(name, other.name)
                && qualifier == other.qualifier
                && Objects.equals(members, other.members);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof TypeKey key && Objects.equals(type, key.type) && hasLabelOf(key));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Returns a short description for messages: the quoted name if this key has a name, or else the whole key. */
    public String shortName() {
        return name != null ? Names.quote(name) : toString();
    }

    @Override
    public String toString() {
        String text = type == null ? "(unnamed)" : Types.name(type);
        if (name != null) {
            text = type == null ? Names.quote(name) : Names.quote(name) + " (" + text + ")";
        }
        if (qualifier == null) {
            return text;
        }
        String full = members == null ? "" : members.toString();
        String values = full.contains("(") ? Names.visible(full.substring(full.indexOf('('))) : "";
        return "@" + Types.name(qualifier) + values + " " + text;
    }
}
