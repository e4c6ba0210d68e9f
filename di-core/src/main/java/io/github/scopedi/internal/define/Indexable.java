package io.github.scopedi.internal.define;

import org.jspecify.annotations.Nullable;

/** A definition as a {@link KeyIndex} sees it. */
public interface Indexable {
    Definition<?> definition();

    boolean isAlias();

    /** Returns the one whose object this gives: itself, but for an alias that has been followed. */
    Indexable canonical();

    default boolean givesObjectOf(@Nullable Indexable other) {
        return other != null && canonical() == other.canonical();
    }
}
