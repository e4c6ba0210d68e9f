package io.github.scopedi.internal.define;

import org.jspecify.annotations.Nullable;

/** An item of a {@link KeyIndex}: a {@link Declaration} while overrides are matched, and a node in a plan. */
public interface Indexable {
    Definition<?> definition();

    boolean isAlias();

    /** Returns the item at the end of a resolved alias's chain, or this item if it is anything else. */
    Indexable canonical();

    default boolean givesObjectOf(@Nullable Indexable other) {
        return other != null && canonical() == other.canonical();
    }
}
