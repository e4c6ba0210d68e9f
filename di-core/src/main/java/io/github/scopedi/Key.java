package io.github.scopedi;

import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.Annotations;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Identifies an object by its type, including any type arguments, and optionally by a name or a qualifier. Keys are
 * immutable and compare by value. A primitive type and its wrapper class give the same key.
 *
 * <pre>{@code
 * Key<DataSource> replica = Key.of(DataSource.class).named("replica");
 * Key<List<String>> hosts = new Key<List<String>>() {};
 * }</pre>
 *
 * @param <T> the type
 */
public non-sealed class Key<T> implements Ref<T> {
    private final TypeKey value;

    /**
     * Takes the type from the subclass, as in {@code new Key<List<String>>() {}}.
     *
     * @throws DIException {@code INVALID} if the type argument is left out or contains a type variable
     */
    protected Key() {
        value = TypeKey.capturedBy(getClass());
    }

    private Key(TypeKey value) {
        this.value = value;
    }

    /** Returns the key of a class, with no name and no qualifier. */
    public static <T> Key<T> of(Class<T> type) {
        return new Key<>(TypeKey.of(type));
    }

    /**
     * Works like {@link #of} for a type that is known only at run time.
     *
     * @throws DIException {@code INVALID} if the type is a wildcard or contains a type variable
     */
    public static Key<?> ofType(Type type) {
        return new Key<>(TypeKey.checked(type));
    }

    /** Returns a copy of this key with a name. The result matches an injection point with that {@code @Named} value. */
    public final Key<T> named(String name) {
        return new Key<>(value.named(name));
    }

    /** Returns a copy of this key with a qualifier annotation that has no members. */
    public final Key<T> qualified(Class<? extends Annotation> marker) {
        return new Key<>(value.qualified(marker));
    }

    /**
     * Returns a copy of this key with a qualifier, including the values of its members. A {@code @Named} annotation
     * gives the key a name instead.
     */
    public final Key<T> qualified(Annotation qualifier) {
        return new Key<>(Annotations.qualify(value, qualifier));
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Key<?> key && value.equals(key.value);
    }

    @Override
    public final int hashCode() {
        return value.hashCode();
    }

    @Override
    public final String toString() {
        return value.toString();
    }
}
