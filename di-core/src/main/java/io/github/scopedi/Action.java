package io.github.scopedi;

/**
 * Something done to an object as it starts or closes.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface Action<T> {
    /** Does it. An exception becomes the cause of a {@link DIException}. */
    void run(T object) throws Exception;
}
