package io.github.scopedi.example;

import org.jspecify.annotations.Nullable;

/** A request that cannot be served. The client gets the status and the detail, and never the cause. */
@SuppressWarnings("serial")
final class Problem extends RuntimeException {
    final int status;
    final String detail;

    Problem(int status, String detail) {
        this(status, detail, null);
    }

    Problem(int status, String detail, @Nullable Throwable cause) {
        super(detail, cause, false, false);
        this.status = status;
        this.detail = detail;
    }

    static Problem noAccount(long id) {
        return new Problem(404, "There is no account " + id + ".");
    }

    static Problem notInRange(String field, long min, long max) {
        return new Problem(400, "\"" + field + "\" must be a whole number from " + min + " to " + max + ".");
    }
}
