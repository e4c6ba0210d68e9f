package io.github.scopedi.internal.wiring;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.internal.errors.DefinitionErrors;
import io.github.scopedi.internal.errors.Names;
import io.github.scopedi.internal.errors.Problem;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The inside of a {@link Key}: a type, with a name or a qualifier. A typeless definition's key has no type. */
public final class TypeKey {
    public static final TypeKey NONE = new TypeKey(null, null, null);

    private static @Nullable Function<Key<?>, TypeKey> reader;

    private final @Nullable Type type;
    private final @Nullable String name;

    /** The class of an annotation that has no members, or else the annotation. */
    private final @Nullable Object qualifier;

    private final int hash;

    private TypeKey(@Nullable Type type, @Nullable String name, @Nullable Object qualifier) {
        this.type = type instanceof Class<?> raw ? Types.box(raw) : type;
        this.name = name;
        this.qualifier = qualifier;
        this.hash = (Objects.hashCode(this.type) * 31 + Objects.hashCode(name)) * 31 + Objects.hashCode(qualifier);
    }

    /** Called once, as {@link Key} is initialised, and so before any exists. */
    public static void readKeysWith(Function<Key<?>, TypeKey> access) {
        reader = access;
    }

    public static TypeKey of(Key<?> key) {
        requireNonNull(key, "key");
        return requireNonNull(reader).apply(key);
    }

    public static TypeKey of(Type type) {
        return new TypeKey(requireNonNull(type, "type"), null, null);
    }

    /** Returns the key of an object's class; for a path or an enum constant, of the class that users can name. */
    public static TypeKey ofObject(Object object) {
        if (requireNonNull(object, "object") instanceof Enum<?> constant) {
            return of(constant.getDeclaringClass());
        }
        return of(object instanceof Path ? Path.class : object.getClass());
    }

    public static TypeKey capturedBy(Class<?> keySubclass) {
        TypeVariable<?> variable = Key.class.getTypeParameters()[0];
        Type type = Types.resolve(variable, keySubclass);
        if (!Types.isKnown(type)) {
            throw DefinitionErrors.unresolvedType("this Key", Types.name(type)).exception();
        }
        return of(type);
    }

    public TypeKey withType(@Nullable Type other) {
        return new TypeKey(other, name, qualifier);
    }

    public TypeKey named(String other) {
        return new TypeKey(type, requireNonNull(other, "name"), qualifier);
    }

    public TypeKey qualified(Class<? extends Annotation> marker) {
        return new TypeKey(type, name, requireNonNull(marker, "marker"));
    }

    public TypeKey qualified(Annotation annotation) {
        if (annotation instanceof Named named) {
            return named(named.value());
        }
        Class<? extends Annotation> kind = annotation.annotationType();
        return new TypeKey(type, name, Annotations.hasMembers(kind) ? annotation : kind);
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

    public boolean isQualified() {
        return qualifier != null;
    }

    /** Returns whether it has a name or a qualifier. */
    public boolean isLabelled() {
        return name != null || qualifier != null;
    }

    public boolean hasLabelOf(TypeKey other) {
        return Objects.equals(name, other.name) && Objects.equals(qualifier, other.qualifier);
    }

    /** Returns why no injection point could have this name and qualifier, or null if one could. */
    public @Nullable Problem flaw() {
        if (qualifier == null) {
            return null;
        }
        if (name != null) {
            return DefinitionErrors.contradiction(toString(), "a name", "a qualifier");
        }
        Class<?> kind = qualifier instanceof Annotation annotation ? annotation.annotationType() : (Class<?>) qualifier;
        if (!Annotations.isQualifier(kind)) {
            return DefinitionErrors.notAQualifier(kind.getSimpleName());
        }
        return qualifier instanceof Class<?> && Annotations.hasMembers(kind)
                ? DefinitionErrors.qualifierHasMembers(kind.getSimpleName())
                : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof TypeKey key && Objects.equals(type, key.type) && hasLabelOf(key));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Returns the name alone if there is one, as a sentence would have it. */
    public String shortName() {
        return name != null ? Names.quote(name) : toString();
    }

    @Override
    public String toString() {
        String text = type == null ? "(unnamed)" : Types.name(type);
        if (name != null) {
            text = type == null ? Names.quote(name) : Names.quote(name) + " (" + text + ")";
        }
        if (qualifier instanceof Annotation annotation) {
            String full = annotation.toString();
            String members = full.contains("(") ? full.substring(full.indexOf('(')) : "";
            return "@" + annotation.annotationType().getSimpleName() + members + " " + text;
        }
        return qualifier instanceof Class<?> marker ? "@" + marker.getSimpleName() + " " + text : text;
    }
}
