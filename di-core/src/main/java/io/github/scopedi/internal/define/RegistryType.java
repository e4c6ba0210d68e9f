package io.github.scopedi.internal.define;

import org.jspecify.annotations.Nullable;

/**
 * A type that no definition provides but a registry can create. Two instances are equal if they have the same key and
 * come from the same registry.
 *
 * @param definition how the registry creates the type
 * @param generation the {@link Blueprint#generation} of the builder or child that has the registry
 */
public record RegistryType(Definition<?> definition, int generation) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RegistryType type
                && generation == type.generation
                && definition.key().equals(type.definition.key());
    }

    @Override
    public int hashCode() {
        return definition.key().hashCode() * 31 + generation;
    }
}
