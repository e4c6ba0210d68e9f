package io.github.scopedi.junit.internal;

import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.internal.wiring.Annotations;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;

/** Works out the key that a field stands for. */
final class FieldKeys {
    private FieldKeys() {}

    static Key<?> of(Field field) {
        Key<?> plain = typeOf(field);
        Key<?> key = plain;
        for (Annotation annotation : field.getDeclaredAnnotations()) {
            if (Annotations.isQualifier(annotation.annotationType())) {
                Key<?> qualified = plain.qualified(annotation);
                if (!key.equals(plain) && !key.equals(qualified)) {
                    throw Problems.twoQualifiers(field, key, qualified);
                }
                key = qualified;
            }
        }
        return key;
    }

    private static Key<?> typeOf(Field field) {
        try {
            return Key.ofType(field.getGenericType());
        } catch (DIException e) {
            throw Problems.typeVariable(field, e);
        }
    }
}
