package io.github.scopedi.internal.plan;

import io.github.scopedi.Key;
import io.github.scopedi.internal.wiring.TypeKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A definition on its way into a plan, with what choosing and overriding have attached to it. Immutable. */
final class Entry {
    final Definition<?> definition;

    /** For the alias of a {@code bind}: the wired class to add if nothing else defines it. */
    final @Nullable Definition<?> brings;

    /** Other definitions whose handles lead here. */
    final List<Definition<?>> handles;

    /** Replaced definitions whose handles this one does not fit. */
    final List<Definition<?>> misfits;

    Entry(Definition<?> definition, @Nullable Definition<?> brings) {
        this(definition, brings, List.of(), List.of());
    }

    Entry(
            Definition<?> definition,
            @Nullable Definition<?> brings,
            List<Definition<?>> handles,
            List<Definition<?>> misfits) {
        this.definition = definition;
        this.brings = brings;
        this.handles = handles;
        this.misfits = misfits;
    }

    static Entry binding(TypeKey key, Class<?> implementation) {
        Definition<?> wired = Definition.wired(implementation);
        return key.equals(wired.parts.key)
                ? new Entry(wired, null)
                : new Entry(Definition.alias(key, Key.of(implementation)), wired);
    }
}
