package io.github.scopedi.jdbc.internal;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;

/**
 * Finds out whether one statement has ended MariaDB's transaction without an error that says so. A stored procedure may
 * commit or roll back. A batch goes on after an error and reports only the first error, so a duplicate key can hide a
 * deadlock.
 *
 * <p>The detector sets a savepoint before the statement. The end of a transaction destroys all savepoints.
 */
final class ImplicitEndDetector {
    private static final int NO_SUCH_SAVEPOINT = 1305;
    private static final long NOT_COUNTED = -1;

    private final Connection connection;
    private final long rollbacksBefore;
    private final Savepoint savepoint;

    /**
     * Sets the savepoint. Counting rollbacks costs a further round trip, but lets {@link #hasSeenRollback} tell a
     * rollback from a commit.
     */
    ImplicitEndDetector(Connection connection, boolean countsRollbacks) throws SQLException {
        this.connection = connection;
        this.rollbacksBefore = countsRollbacks ? countRollbacks() : NOT_COUNTED;
        this.savepoint = connection.setSavepoint("scoped_di_detector"); // replaces the savepoint of an earlier detector
    }

    /**
     * Returns whether the savepoint is gone. Call this method only once, and before any other savepoint is set or
     * released.
     */
    boolean hasTransactionEnded() throws SQLException {
        try {
            connection.releaseSavepoint(savepoint);
            return false;
        } catch (SQLException e) {
            if (e.getErrorCode() != NO_SUCH_SAVEPOINT) {
                throw e;
            }
            return true;
        }
    }

    /**
     * Returns whether the session has rolled back since the detector was created. Always false if the detector does not
     * count rollbacks.
     */
    boolean hasSeenRollback() throws SQLException {
        return rollbacksBefore != NOT_COUNTED && countRollbacks() != rollbacksBefore;
    }

    private long countRollbacks() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SHOW SESSION STATUS LIKE 'Handler_rollback'")) {
            return row.next() ? row.getLong(2) : NOT_COUNTED;
        }
    }
}
