package io.github.scopedi;

/**
 * Wraps the object of a definition; see {@link Binder#decorate(Ref, Decorator)}.
 *
 * @param <T> the type of the wrapper
 */
@FunctionalInterface
public interface Decorator<T> {
    /**
     * Makes the wrapper, which the container neither starts nor closes.
     *
     * @param inner the original, or the wrapper of an earlier decorator
     * @return the wrapper, never null
     * @throws Exception if it cannot; the asker gets {@code BUILD_FAILED} with this cause
     */
    T wrap(T inner, Resolver deps) throws Exception;
}
