package io.github.scopedi.junit.internal;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.junit.Replaces;
import io.github.scopedi.spi.InjectionPoint;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The {@link Replaces} fields that apply to one test. If several fields have the same key, the field of the innermost,
 * most derived class wins.
 */
final class Replacements {
    private final Map<Key<?>, Replacement> byKey = new LinkedHashMap<>();

    Replacements(List<Object> instances) {
        for (Object instance : instances) {
            Supertypes.of(instance.getClass()).forEach(type -> addDeclared(type, instance));
        }
    }

    private void addDeclared(Class<?> type, Object instance) {
        Map<Key<?>, Field> declared = new HashMap<>();
        for (Field field : type.getDeclaredFields()) {
            if (field.isAnnotationPresent(Replaces.class)) {
                Key<?> key = InjectionPoint.keyOf(field);
                Field rival = declared.put(key, field);
                if (rival != null) {
                    throw Problems.replacedTwice(key, rival, field);
                }
                byKey.put(key, new Replacement(key, field, instance));
            }
        }
    }

    /** Returns a field that has no value yet. */
    Optional<Field> firstUnset() {
        return byKey.values().stream()
                .filter(Replacement::isUnset)
                .map(Replacement::field)
                .findFirst();
    }

    /** Builds a container with the values that the fields have now. */
    Container build(ContainerBuilder builder) {
        byKey.values().forEach(replacement -> replacement.overrideIn(builder));
        try {
            return builder.build();
        } catch (DIException e) {
            List<Replacement> unmatched = byKey.values().stream()
                    .filter(replacement -> e.problems().stream().anyMatch(replacement::lacksOriginal))
                    .toList();
            throw unmatched.isEmpty()
                    ? e
                    : Problems.nothingToReplace(
                            unmatched.get(0).field(), unmatched.get(0).key(), e);
        }
    }

    /** Returns the fields, or throws if one of them could have another value in the next test. */
    Set<Field> constantFields() {
        Set<Field> fields = new HashSet<>();
        for (Replacement replacement : byKey.values()) {
            int modifiers = replacement.field().getModifiers();
            if (!Modifier.isStatic(modifiers) || !Modifier.isFinal(modifiers)) {
                throw Problems.notConstant(replacement.field());
            }
            replacement.take();
            fields.add(replacement.field());
        }
        return fields;
    }

    void requireUnchanged() {
        byKey.values().forEach(Replacement::requireUnchanged);
    }
}
