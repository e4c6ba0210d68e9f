package io.github.scopedi.internal.define;

import io.github.scopedi.internal.errors.Problem;

/** What a lookup in a {@link KeyIndex} found. */
public sealed interface Match<T> {
    record One<T>(T found) implements Match<T> {}

    /** Its object has to be checked against a type that it does not declare, or else converted to it from text. */
    record Cast<T>(T found, Class<?> type, boolean converts) implements Match<T> {}

    /** Something answers to {@code wanted}, but cannot be used. */
    record Refused<T>(Problem problem, String wanted) implements Match<T> {}
}
