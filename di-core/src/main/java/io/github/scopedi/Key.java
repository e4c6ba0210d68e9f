package io.github.scopedi;

import io.github.scopedi.internal.types.TypeKey;
import io.github.scopedi.internal.wiring.Annotations;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * A type, generics included, with a name, a qualifier or neither. Keys are immutable and compare by value. A primitive
 * and its box give the same key.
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
     * @throws DIException {@code INVALID} if the type is left out or holds a type variable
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
     * As {@link #of}, for a type that is known only at run time.
     *
     * @throws DIException {@code INVALID} if it is a wildcard or holds a type variable
     */
    public static Key<?> ofType(Type type) {
        return new Key<>(TypeKey.checked(type));
    }

    /** Returns this key with a name, which is what {@code @Named} gives an injection point. */
    public final Key<T> named(String name) {
        return new Key<>(value.named(name));
    }

    /** Returns this key with a qualifier annotation that has no members. */
    public final Key<T> qualified(Class<? extends Annotation> marker) {
        return new Key<>(value.qualified(marker));
    }

    /** Returns this key with a qualifier, members included. A {@code @Named} gives a name instead. */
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
