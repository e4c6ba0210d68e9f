package io.github.scopedi;

import org.jspecify.annotations.Nullable;

/**
 * Creates the object of a definition.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface Factory<T extends @Nullable Object> {
    /**
     * Creates the object. Whatever is fetched through {@code deps}, now or later, is a dependency of the object and is
     * closed after it.
     *
     * @return the object, which may be null only if the definition is {@linkplain Def#nullable() nullable}
     * @throws Exception if the object cannot be created; the caller gets {@code BUILD_FAILED} with this cause
     */
    T create(Resolver deps) throws Exception;
}
