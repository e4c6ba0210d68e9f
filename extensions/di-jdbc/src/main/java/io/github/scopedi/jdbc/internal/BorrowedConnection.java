package io.github.scopedi.jdbc.internal;

import static java.sql.Connection.TRANSACTION_NONE;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A connection from the pool, and a record of everything that the request has changed on it. Pools differ in what they
 * reset, and DBCP even commits a read-only transaction. So {@link #giveBack} resets everything itself.
 */
final class BorrowedConnection {
    /** A property of the connection, such as the schema, that some handle has set. */
    private static final class Property {
        final Setter.Change original;

        /** Null if a rollback may have changed the value. */
        Setter.@Nullable Change current;

        Property(Setter.Change original) {
            this.original = original;
            this.current = original;
        }
    }

    final Connection connection;
    final Dialect dialect;
    final boolean pooledAutoCommit;

    private boolean autoCommit;
    private boolean inTransaction;
    private boolean madeReadOnly;
    private Map<String, Property> properties = Map.of();

    /**
     * {@code TRANSACTION_NONE} until the pool's level is needed, because asking for the level costs PostgreSQL a round
     * trip.
     */
    private int pooledIsolation = TRANSACTION_NONE;

    /** {@code TRANSACTION_NONE} while the connection has the pool's level. */
    private int changedIsolation = TRANSACTION_NONE;

    /** Null until the request's SQL changes the session. */
    private @Nullable SessionState sessionState;

    private boolean mayHaveUnreadResults;

    /**
     * The error that {@link #requireNoUnreadError} has found. After such an error, the driver's results can no longer
     * be trusted.
     */
    private @Nullable SQLException unreadError;

    BorrowedConnection(Connection connection) throws SQLException {
        this.connection = connection;
        this.dialect = Dialect.of(connection);
        this.pooledAutoCommit = connection.getAutoCommit();
        this.autoCommit = pooledAutoCommit;
    }

    // Transactions

    /** Starts a transaction. The level {@code TRANSACTION_NONE} stands for the pool's level. */
    void begin(int level, boolean readOnly) throws SQLException {
        setIsolation(level);
        setReadOnly(readOnly);
        setAutoCommit(false);
        inTransaction = true;
        if (readOnly && dialect == Dialect.MARIADB) {
            // MariaDB's driver does not pass setReadOnly on to the server.
            try (Statement statement = connection.createStatement()) {
                statement.execute("START TRANSACTION READ ONLY");
            }
        }
    }

    void commit() throws SQLException {
        connection.commit();
        if (sessionState != null) {
            sessionState.committed();
        }
        transactionEnded();
    }

    void rollBack() throws SQLException {
        connection.rollback();
        transactionEnded();
        forgetSetterValues();
    }

    /**
     * Rolls back on the module's own initiative. Such a rollback may undo SQL with which the application has cleaned up
     * the session.
     */
    void rollBackUnasked() throws SQLException {
        if (sessionState != null) {
            sessionState.rolledBack();
        }
        rollBack();
    }

    private void transactionEnded() {
        inTransaction = false;
        if (!properties.isEmpty()) {
            properties.keySet().removeIf(property -> Setter.endsWithTransaction(property, dialect));
        }
    }

    /**
     * Turns auto-commit on unless a transaction is running. Otherwise a call that runs SQL inside the driver would
     * start a transaction that nothing ends.
     */
    void avoidStartingATransaction() throws SQLException {
        if (!inTransaction) {
            setAutoCommit(true);
        }
    }

    private void setAutoCommit(boolean on) throws SQLException {
        if (autoCommit != on) {
            connection.setAutoCommit(on);
            autoCommit = on;
        }
    }

    int isolation() throws SQLException {
        return changedIsolation != TRANSACTION_NONE ? changedIsolation : pooledIsolation();
    }

    int pooledIsolation() throws SQLException {
        if (pooledIsolation == TRANSACTION_NONE) {
            avoidStartingATransaction();
            pooledIsolation = connection.getTransactionIsolation();
        }
        return pooledIsolation;
    }

    private void setIsolation(int level) throws SQLException {
        int wanted = level == TRANSACTION_NONE || level == pooledIsolation() ? TRANSACTION_NONE : level;
        if (wanted != changedIsolation) {
            avoidStartingATransaction();
            connection.setTransactionIsolation(wanted == TRANSACTION_NONE ? pooledIsolation : wanted);
            changedIsolation = wanted;
        }
    }

    /** Sets the read-only mode, but never makes a connection writable that came from the pool as read-only. */
    private void setReadOnly(boolean readOnly) throws SQLException {
        if (readOnly != madeReadOnly && (madeReadOnly || !connection.isReadOnly())) {
            connection.setReadOnly(readOnly);
            madeReadOnly = readOnly;
        }
    }

    // Streamed results

    /** Notes a statement that is about to run. With a fetch size, MariaDB's driver reads results only on demand. */
    void beforeExecuting(Statement statement) throws SQLException {
        mayHaveUnreadResults |= dialect == Dialect.MARIADB && statement.getFetchSize() != 0;
    }

    /**
     * Throws if a streamed statement has ended in an error that its caller has not read. MariaDB's driver sends the
     * next command before it reads the remaining results, and mistakes such an error for the response to that command.
     * A commit would be stored and yet throw, and every later command would get the response to the previous command.
     */
    void requireNoUnreadError() throws SQLException {
        if (mayHaveUnreadResults) {
            mayHaveUnreadResults = false;
            try (Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery("SELECT 'scoped_di'")) {
                if (!row.next() || !"scoped_di".equals(row.getString(1))) {
                    throw Messages.resultOfEarlierStatement();
                }
            } catch (SQLException e) {
                unreadError = Messages.unreadError(e);
            }
        }
        if (unreadError != null) {
            throw unreadError;
        }
    }

    // The session

    void sessionChangedBy(SqlText sql) {
        sessionState = sessionState != null ? sessionState : new SessionState(dialect);
        sessionState.changedBy(sql);
    }

    // Setters

    /** Applies one handle's setters to the connection, and restores the original value of every other property. */
    void apply(Map<String, Setter> setters) throws SQLException {
        if (setters.isEmpty() && properties.isEmpty()) {
            return;
        }
        avoidStartingATransaction();
        for (Setter setter : setters.values()) {
            boolean applies = inTransaction || !Setter.endsWithTransaction(setter.property, dialect);
            if (applies && !properties.containsKey(setter.property)) {
                properties = new LinkedHashMap<>(properties);
                properties.put(setter.property, new Property(setter.snapshotOf(connection, dialect)));
            }
        }
        for (Map.Entry<String, Property> entry : properties.entrySet()) {
            Property property = entry.getValue();
            Setter setter = setters.get(entry.getKey());
            Setter.Change wanted = setter == null ? property.original : setter.change;
            if (!wanted.equals(property.current)) {
                property.current = null;
                wanted.applyTo(connection, dialect);
                property.current = wanted;
            }
        }
    }

    /**
     * Restores the original value of every property, and forgets those values. A later setter reads the original value
     * again, because SQL may have changed it in the meantime.
     */
    void undoSetters() throws SQLException {
        apply(Map.of());
        properties = Map.of();
    }

    /**
     * Makes {@link #apply} repeat every setter. On PostgreSQL a rollback, even to a savepoint, undoes the setters that
     * the driver has sent as SQL.
     */
    void forgetSetterValues() {
        if (dialect.isFullyTransactional()) {
            properties.values().forEach(property -> property.current = null);
        }
    }

    // Returning

    /**
     * Rolls back any transaction, restores the connection's original state, and returns the connection to the pool. If
     * that fails, this method aborts the connection, so that no other borrower gets it, and throws the failure. The
     * connection is also aborted if its {@link SessionState} is unfit for the pool.
     */
    void giveBack(boolean requestHasFailed) throws SQLException {
        try {
            requireNoUnreadError();
            if (inTransaction) {
                rollBackUnasked();
            }
            if (sessionState != null && sessionState.hasLocks()) {
                avoidStartingATransaction();
                sessionState.releaseLocks(connection);
            }
            undoSetters();
            setIsolation(TRANSACTION_NONE);
            setReadOnly(false);
            setAutoCommit(pooledAutoCommit);
        } catch (SQLException | RuntimeException | Error e) {
            discard(connection, e);
            throw e;
        }
        if (sessionState != null && sessionState.isUnfitForThePool(requestHasFailed)) {
            retire();
        } else {
            connection.close();
        }
    }

    /** Ends the session, so that the pool opens a new connection. H2 ignores {@code abort}, and keeps its session. */
    private void retire() throws SQLException {
        try {
            connection.abort(Runnable::run);
        } finally {
            try {
                connection.close();
            } catch (SQLException expected) {
                // The pool has noticed that the session is over.
            }
        }
    }

    /**
     * Ends a connection's session without a commit, and tells the pool. Further failures are added to {@code cause}.
     */
    @SuppressWarnings("ReferenceEquality")
    static void discard(Connection connection, Throwable cause) {
        try (connection) {
            connection.abort(Runnable::run);
        } catch (SQLException | RuntimeException e) {
            if (e != cause) {
                cause.addSuppressed(e);
            }
        }
    }
}
