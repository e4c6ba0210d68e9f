package io.github.scopedi.internal.define;

import io.github.scopedi.Key;
import io.github.scopedi.internal.types.TypeKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A definition on its way into a plan, with what choosing and overriding have attached to it. Immutable. */
public final class Entry implements Keyed {
    private final Definition<?> definition;

    /** For the alias of a {@code bind}: the wired class to add if nothing else defines it. */
    public final @Nullable Definition<?> brings;

    /** Other definitions whose handles lead here. */
    public final List<Definition<?>> handles;

    /** Replaced definitions whose handles this one does not fit. */
    public final List<Definition<?>> misfits;

    public Entry(Definition<?> definition) {
        this(definition, null, List.of(), List.of());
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
        return key.equals(wired.key())
                ? new Entry(wired)
                : new Entry(Definition.alias(key, Key.of(implementation)), wired, List.of(), List.of());
    }

    @Override
    public Definition<?> definition() {
        return definition;
    }

    @Override
    public boolean isAlias() {
        return definition.origin() instanceof Origin.Alias;
    }

    @Override
    public Entry canonical() {
        return this;
    }

    @Override
    public String toString() {
        return definition.toString();
    }
}
