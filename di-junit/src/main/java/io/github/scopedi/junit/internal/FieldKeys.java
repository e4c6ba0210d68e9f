package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.junit.Replaces;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;

/** Works out the key that a field stands for. */
final class FieldKeys {
    private FieldKeys() {}

    static Key<?> of(Field field) {
        Key<?> plain = typeOf(field);
        Key<?> key = plain;
        for (Annotation annotation : field.getDeclaredAnnotations()) {
            if (!(annotation instanceof Replaces) && isQualifier(annotation)) {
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

    /** The container knows other libraries' qualifiers too, and refuses a definition with any other annotation. */
    private static boolean isQualifier(Annotation annotation) {
        try {
            Container.builder().add(Def.value("").qualified(annotation)).build().close();
            return true;
        } catch (DIException refused) {
            return false;
        }
    }
}
