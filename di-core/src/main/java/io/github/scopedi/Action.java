package io.github.scopedi;

/**
 * A callback that receives an object, for example when the object starts or closes.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface Action<T> {
    /** Runs the action. An exception thrown here becomes the cause of a {@link DIException}. */
    void run(T object) throws Exception;
}
