package io.github.scopedi.internal.define;

import org.jspecify.annotations.Nullable;

/**
 * An item of a {@link KeyIndex}. The items are {@link Declaration}s while overrides are matched, and nodes in a plan.
 */
public interface Indexable {
    Definition<?> definition();

    boolean isAlias();

    /** For a resolved alias, returns the item at the end of its chain of aliases. Any other item returns itself. */
    Indexable canonical();

    default boolean givesObjectOf(@Nullable Indexable other) {
        return other != null && canonical() == other.canonical();
    }
}
