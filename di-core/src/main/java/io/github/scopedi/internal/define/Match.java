package io.github.scopedi.internal.define;

import io.github.scopedi.internal.errors.Problem;

/** The result of a lookup in a {@link KeyIndex} or a registry. */
public sealed interface Match<T> {
    record One<T>(T found) implements Match<T> {}

    /**
     * A match whose object must be checked against a type that its definition does not declare, or must be converted
     * from text to that type.
     */
    record Cast<T>(T found, Class<?> type, boolean converts) implements Match<T> {}

    /** A lookup that failed with a problem to report, for example because several definitions match {@code wanted}. */
    record Refused<T>(Problem problem, String wanted) implements Match<T> {}
}
