package io.github.scopedi;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The result of a {@code tryGet}: either an object, or the exception that says why there is no object.
 *
 * @param <T> the type of the object
 */
public final class Result<T> {
    private final @Nullable T value;
    private final @Nullable DIException error;

    private Result(@Nullable T value, @Nullable DIException error) {
        this.value = value;
        this.error = error;
    }

    static <T> Result<T> of(Supplier<T> get) {
        try {
            return new Result<>(get.get(), null);
        } catch (DIException e) {
            return new Result<>(null, e);
        }
    }

    /** Returns whether there is an object. */
    public boolean isSuccess() {
        return error == null;
    }

    /**
     * Returns the object.
     *
     * @throws DIException the error, if there is no object
     */
    public T value() {
        if (error != null) {
            throw error;
        }
        return requireNonNull(value);
    }

    /**
     * Returns the error.
     *
     * @throws IllegalStateException if there is an object
     */
    public DIException error() {
        if (error == null) {
            throw new IllegalStateException("This result is a success, so it has no error.");
        }
        return error;
    }

    @Override
    public String toString() {
        return error == null ? "Result[success]" : "Result[" + error.kind() + "]";
    }
}
