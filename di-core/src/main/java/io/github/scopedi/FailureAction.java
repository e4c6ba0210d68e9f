package io.github.scopedi;

/**
 * Something done to an object before it closes, if its container was marked by {@link Container#fail}.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface FailureAction<T> {
    /** Does it. The object is closed even if this throws. */
    void run(T object, Throwable cause) throws Exception;
}
