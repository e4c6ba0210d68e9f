package io.github.scopedi;

/**
 * Makes the object of a definition.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface Factory<T> {
    /**
     * Makes the object. What it fetches through {@code deps}, now or later, is closed after it.
     *
     * @return the object, never null
     * @throws Exception if it cannot; the asker gets {@code BUILD_FAILED} with this cause
     */
    T create(Resolver deps) throws Exception;
}
