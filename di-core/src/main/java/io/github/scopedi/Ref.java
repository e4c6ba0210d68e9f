package io.github.scopedi;

/**
 * Identifies the object to get from a container. A reference is either a {@link Key} or a <i>handle</i>, which is the
 * very {@link Def} instance that was added to the container.
 *
 * @param <T> the type of the object
 */
public sealed interface Ref<T> permits Def, Key {}
