package io.github.scopedi.jdbc.spi;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * The transaction of one request, for a library that buffers changes and has to take part in the real commit. Such a
 * library enlists a {@link io.github.scopedi.spi.Participant} after it has fetched the {@code Connection}, so the
 * container prepares and commits that participant first. All methods are thread-safe. Do not implement this interface.
 */
public interface SharedTransaction {
    /**
     * Returns the transaction of a connection, and borrows nothing.
     *
     * @throws SQLException if the connection does not come from {@code JdbcModule}
     */
    static SharedTransaction of(Connection connection) throws SQLException {
        return connection.unwrap(SharedTransaction.class);
    }

    /**
     * Returns another connection to this transaction. The new connection has its own auto-commit mode and savepoints.
     * It shares the schema, the isolation level and the other setters with the connection that was given to
     * {@link #of}.
     */
    Connection openHandle();

    /**
     * Really commits the transaction. Call this method only from {@link io.github.scopedi.spi.Participant#commit}.
     *
     * @throws SQLException if the transaction is doomed or rollback-only, or the commit fails
     */
    void commit() throws SQLException;

    /** Makes the next commit fail with this cause. */
    void doom(Throwable cause);

    /** Returns whether the running transaction may have changed rows, so that a query may see uncommitted data. */
    boolean hasChangedRows();

    /** Returns whether the running transaction is read-only. A commit leaves the cursors of such a transaction open. */
    boolean isReadOnly();
}
