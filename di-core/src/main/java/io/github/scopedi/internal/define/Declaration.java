package io.github.scopedi.internal.define;

import io.github.scopedi.Key;
import io.github.scopedi.internal.types.TypeKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A definition on its way into a plan, with what choosing and overriding have attached to it. Immutable. */
public final class Declaration implements Indexable {
    private final Definition<?> definition;

    /** For the alias of a {@code bind}: the wired class to add if nothing else defines it. */
    public final @Nullable Definition<?> implementation;

    /** Other definitions whose handles lead here. */
    public final List<Definition<?>> handles;

    /** Replaced definitions whose handles this one does not fit. */
    public final List<Definition<?>> incompatibleHandles;

    public Declaration(Definition<?> definition) {
        this(definition, null, List.of(), List.of());
    }

    Declaration(
            Definition<?> definition,
            @Nullable Definition<?> implementation,
            List<Definition<?>> handles,
            List<Definition<?>> incompatibleHandles) {
        this.definition = definition;
        this.implementation = implementation;
        this.handles = handles;
        this.incompatibleHandles = incompatibleHandles;
    }

    static Declaration binding(TypeKey key, Class<?> implementation) {
        Definition<?> wired = Definition.wired(implementation);
        return key.equals(wired.key())
                ? new Declaration(wired)
                : new Declaration(Definition.alias(key, Key.of(implementation)), wired, List.of(), List.of());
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
    public Declaration canonical() {
        return this;
    }

    @Override
    public String toString() {
        return definition.toString();
    }
}
