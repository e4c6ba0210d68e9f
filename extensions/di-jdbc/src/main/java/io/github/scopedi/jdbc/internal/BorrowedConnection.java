package io.github.scopedi.jdbc.internal;

import static java.sql.Connection.TRANSACTION_NONE;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A connection from the pool, with all that the request has changed on it. Pools differ in what they reset, and DBCP even
 * commits a read-only transaction, so {@link #giveBack} relies on the pool for nothing.
 */
final class BorrowedConnection {
    /** A property that some handle has set. */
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

    /** {@code TRANSACTION_NONE} until it is needed, because asking for the level costs PostgreSQL a round trip. */
    private int pooledIsolation = TRANSACTION_NONE;

    /** {@code TRANSACTION_NONE} while the connection has the pool's level. */
    private int changedIsolation = TRANSACTION_NONE;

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
            // The driver keeps setReadOnly to itself.
            try (Statement statement = connection.createStatement()) {
                statement.execute("START TRANSACTION READ ONLY");
            }
        }
    }

    void commit() throws SQLException {
        connection.commit();
        transactionEnded();
    }

    void rollBack() throws SQLException {
        connection.rollback();
        transactionEnded();
        forgetSetterValues();
    }

    private void transactionEnded() {
        inTransaction = false;
        if (!properties.isEmpty()) {
            properties.keySet().removeIf(property -> Setter.endsWithTransaction(property, dialect));
        }
    }

    /** Prepares for a call that may run SQL, which must not start a transaction that nobody would end. */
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

    /** A pool whose connections are read-only stays that way. */
    private void setReadOnly(boolean readOnly) throws SQLException {
        if (readOnly != madeReadOnly && (madeReadOnly || !connection.isReadOnly())) {
            connection.setReadOnly(readOnly);
            madeReadOnly = readOnly;
        }
    }

    // Setters

    /** Gives the connection the values of one handle's setters, and its original values for all other properties. */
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

    /** On PostgreSQL a rollback, also to a savepoint, undoes the setters that the driver has sent as SQL. */
    void forgetSetterValues() {
        if (dialect.isFullyTransactional()) {
            properties.values().forEach(property -> property.current = null);
        }
    }

    // Returning

    /**
     * Undoes any transaction, and returns the connection to the pool as it came. If that fails, the connection is aborted, so
     * that nobody gets it, and the failure is thrown.
     */
    void giveBack() throws SQLException {
        try {
            if (inTransaction) {
                rollBack();
            }
            apply(Map.of());
            setIsolation(TRANSACTION_NONE);
            setReadOnly(false);
            setAutoCommit(pooledAutoCommit);
        } catch (SQLException | RuntimeException | Error e) {
            discard(connection, e);
            throw e;
        }
        connection.close();
    }

    /** Ends a connection's session without a commit, and tells the pool. Further failures are added to {@code cause}. */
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
