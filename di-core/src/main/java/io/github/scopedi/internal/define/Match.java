package io.github.scopedi.internal.define;

import io.github.scopedi.internal.errors.Problem;

/** The result of a lookup in a {@link KeyIndex} or a registry. */
public sealed interface Match<T> {
    record One<T>(T found) implements Match<T> {}

    /**
     * A match whose object must be checked against a type that it does not declare, or converted to that type from
     * text.
     */
    record Cast<T>(T found, Class<?> type, boolean converts) implements Match<T> {}

    /** A lookup that failed for a reason to report, such as several definitions that match {@code wanted}. */
    record Refused<T>(Problem problem, String wanted) implements Match<T> {}
}
