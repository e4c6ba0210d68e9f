package io.github.scopedi.internal.wiring;

import org.jspecify.annotations.Nullable;

/** Gives the object for each point of a recipe, by its place among them. */
public interface Arguments {
    @Nullable
    Object argument(int index);
}
