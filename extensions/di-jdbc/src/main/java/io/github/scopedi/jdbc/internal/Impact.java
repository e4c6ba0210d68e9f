package io.github.scopedi.jdbc.internal;

/**
 * What a statement has done to its transaction. The constants are ordered by how much it matters whether a rollback
 * undoes the statement.
 */
enum Impact {
    READS,

    /** The statement has taken a lock or changed a setting, and a rollback would undo that. */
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
