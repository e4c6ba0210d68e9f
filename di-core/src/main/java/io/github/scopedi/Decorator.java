package io.github.scopedi;

/**
 * Wraps the object of a definition; see {@link Binder#decorate(Ref, Decorator)}.
 *
 * @param <T> the type of the wrapper
 */
@FunctionalInterface
public interface Decorator<T> {
    /**
     * Creates the wrapper. The container neither starts nor closes the wrapper.
     *
     * @param inner the original object, or the wrapper of an earlier decorator
     * @return the wrapper, never null
     * @throws Exception if the wrapper cannot be created; the caller gets {@code BUILD_FAILED} with this cause
     */
    T wrap(T inner, Resolver deps) throws Exception;
}
