package io.github.scopedi.junit.internal;

import io.github.scopedi.Binder;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One {@code @Replaces} field of one instance, and the value that the container got from it. */
final class Replacement {
    private final Key<?> key;
    private final Field field;
    private final Object instance;
    private @Nullable Object given;

    Replacement(Key<?> key, Field field, Object instance) {
        this.key = key;
        this.field = field;
        this.instance = instance;
    }

    Key<?> key() {
        return key;
    }

    Field field() {
        return field;
    }

    boolean isUnset() {
        return read() == null;
    }

    /** Returns the field's value, which must not change from now on. */
    Object take() {
        given = read();
        if (given == null) {
            throw Problems.unset(field);
        }
        return given;
    }

    @SuppressWarnings("unchecked") // the key has the field's type
    void overrideIn(Binder binder) {
        Key<Object> original = (Key<Object>) key;
        binder.override(original, Def.value(original, take()));
    }

    /** Returns whether a problem of {@code build()} says that no definition has this key. */
    boolean lacksOriginal(DIException problem) {
        return problem.kind() == DIException.Kind.NOT_FOUND && problem.path().equals(List.of(key.toString()));
    }

    /**
     * Throws if the field has a new value. The test would then stub and verify one object while the code under test
     * calls another.
     */
    void requireUnchanged() {
        Object now = read();
        if (field.getType().isPrimitive() ? !Objects.equals(now, given) : now != given) {
            throw Problems.reassigned(field);
        }
    }

    private @Nullable Object read() {
        try {
            field.trySetAccessible();
            return field.get(instance);
        } catch (IllegalAccessException e) {
            throw Problems.notOpen(field.getDeclaringClass());
        }
    }
}
