package io.github.scopedi.internal.wiring;

import org.jspecify.annotations.Nullable;

/** Supplies the object for each injection point of a recipe, by the index of the injection point. */
public interface Arguments {
    @Nullable
    Object argument(int index);
}
