package io.github.scopedi;

/**
 * Something to ask a container for: the {@link Def} that was added (its handle), or a {@link Key}.
 *
 * @param <T> the type of the object
 */
public sealed interface Ref<T> permits Def, Key {}
