package io.github.scopedi.jdbc;

import java.sql.SQLException;

/**
 * Reports that the connection was lost during a commit, so that nobody knows whether the database has stored the work.
 * This exception is among the causes of the exception that {@code succeed()} or a unit of work throws. Check whether
 * the data is stored before you repeat the work.
 */
public final class CommitInDoubtException extends SQLException {
    private static final long serialVersionUID = 1;

    /** The standard SQL state for "transaction resolution unknown". */
    private static final String STATE = "08007";

    /** Creates an exception whose cause is what the driver threw. */
    public CommitInDoubtException(Throwable cause) {
        super("The database did not confirm the commit, so the work may or may not be stored.", STATE, cause);
    }
}
