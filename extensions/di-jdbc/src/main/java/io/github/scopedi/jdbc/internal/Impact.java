package io.github.scopedi.jdbc.internal;

/** What a statement has done to its transaction. Each constant matters more to a rollback than those before it. */
enum Impact {
    READS,

    /** The statement has taken a lock or made a setting, which a rollback would take away. */
    HOLDS,

    /** The statement has failed, and only a rollback can undo that. */
    FAILS,

    /** The statement may have changed rows, for example in a function or a trigger. */
    MAY_CHANGE,

    CHANGES;

    boolean isAtLeast(Impact other) {
        return compareTo(other) >= 0;
    }

    Impact or(Impact other) {
        return isAtLeast(other) ? this : other;
    }
}
