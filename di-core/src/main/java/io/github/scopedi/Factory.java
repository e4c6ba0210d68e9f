package io.github.scopedi;

/**
 * Creates the object of a definition.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface Factory<T> {
    /**
     * Creates the object. Whatever is fetched through {@code deps}, now or later, is a dependency of the object and is
     * closed after it.
     *
     * @return the object, never null
     * @throws Exception if the object cannot be created; the caller gets {@code BUILD_FAILED} with this cause
     */
    T create(Resolver deps) throws Exception;
}
