package io.github.scopedi.promise;

/** One thing that a generated request does. */
enum Step {
    // Writes in the request's transaction. Each inserts two rows.
    WRITE,
    WRITE_THROUGH_DATA_SOURCE,
    WRITE_IN_BLOCK,

    /** Changes the schema and the isolation level, which the pool's next borrower must not see. */
    CHANGE_SETTINGS,

    /** Starts a worker that writes single rows, and races with everything that follows. */
    START_RACING_WORKER,

    // Units of work, and callbacks that start a unit
    RUN_UNIT,
    SUBMIT_UNIT,
    ADD_AFTER_SUCCESS,
    ADD_AFTER_CLOSE,

    // The response
    DECLARE_LENGTH,
    SEND_LITTLE,
    SEND_MUCH,
    FLUSH,

    // The calls that complete the response
    CLOSE,
    SEND_LAST_BYTE,
    SEND_NO_CONTENT,
    REDIRECT,

    // The ways to pass on the remaining steps
    FORWARD,
    DISPATCH,
    START_TASK,
    START_WORKER,

    // Faults
    WRITE_REFUSED_ROW,
    WRITE_ROW_THAT_KILLS_THE_COMMIT,
    KILL_CONNECTION,
    THROW,
    FAIL,
    SET_ERROR_STATUS,
    SET_ROLLBACK_ONLY,
    LET_CLIENT_LEAVE,
    /** Passes the remaining steps to a worker that never completes the request. */
    TIME_OUT,
    /** Runs a statement that only the time-out can end. */
    HANG_IN_STATEMENT;

    boolean isFault() {
        return compareTo(WRITE_REFUSED_ROW) >= 0;
    }

    boolean passesOn() {
        return this == FORWARD || this == DISPATCH || this == START_TASK || this == START_WORKER || this == TIME_OUT;
    }
}
