package io.github.scopedi;

/**
 * A callback, such as a rollback, that runs before an object closes if {@link Container#fail} or
 * {@link Container#setRollbackOnly} was called on the object's container.
 *
 * @param <T> the type of the object
 */
@FunctionalInterface
public interface FailureAction<T> {
    /** Runs the action. The object is closed even if this method throws. */
    void run(T object, Throwable cause) throws Exception;
}
