package io.github.scopedi.jdbc.internal;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * The kind of database behind a connection. Code that tests for one of these constants says why that database differs.
 */
enum Dialect {
    POSTGRESQL("select txid_current_if_assigned() is not null"),
    MARIADB("select @@in_transaction"),
    H2("select transaction_id() is not null"),
    OTHER("");

    private final String workQuery;

    Dialect(String workQuery) {
        this.workQuery = workQuery;
    }

    /**
     * Returns the dialect of a connection, which needs no round trip. Each borrowed connection is checked, because one
     * {@code DataSource} may lead to several servers.
     */
    static Dialect of(Connection connection) throws SQLException {
        return switch (String.valueOf(connection.getMetaData().getDatabaseProductName())) {
            case "PostgreSQL" -> POSTGRESQL;
            case "MariaDB", "MySQL" -> MARIADB;
            case "H2" -> H2;
            default -> OTHER;
        };
    }

    /**
     * Returns whether any error aborts the transaction. PostgreSQL refuses all statements after an error, and silently
     * turns the commit into a rollback.
     */
    boolean abortsOnError() {
        return this == POSTGRESQL;
    }

    /** Returns whether the database itself refuses a write in a read-only transaction. */
    boolean enforcesReadOnly() {
        return this == POSTGRESQL || this == MARIADB;
    }

    /** Returns whether a prepared statement stays with the schema that was current when the statement was prepared. */
    boolean resolvesNamesWhenPreparing() {
        return this == H2 || this == OTHER;
    }

    /**
     * Returns whether a rollback undoes a {@code SET}, and DDL stays inside the transaction. Only PostgreSQL works that
     * way.
     */
    boolean isFullyTransactional() {
        return this == POSTGRESQL;
    }

    /**
     * Returns whether the connection's isolation level is {@code REPEATABLE READ} or stricter. On MariaDB only
     * {@code SERIALIZABLE} counts. {@code REPEATABLE READ} is that database's default, so it does not show that the
     * application relies on a snapshot.
     */
    boolean hasStrictIsolation(Connection connection) throws SQLException {
        int weakestStrictLevel =
                this == MARIADB ? Connection.TRANSACTION_SERIALIZABLE : Connection.TRANSACTION_REPEATABLE_READ;
        return connection.getTransactionIsolation() >= weakestStrictLevel;
    }

    /**
     * Asks the database whether the connection has something to commit. For an unknown database, the result is always
     * true.
     *
     * @throws SQLException on PostgreSQL, if an earlier error has aborted the transaction
     */
    boolean hasWork(Connection connection) throws SQLException {
        if (this == OTHER) {
            return true;
        }
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(workQuery)) {
            return !row.next() || row.getBoolean(1);
        }
    }
}
