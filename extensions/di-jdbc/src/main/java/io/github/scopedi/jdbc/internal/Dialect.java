package io.github.scopedi.jdbc.internal;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The kind of database behind a connection. Each comparison with a constant says why that database differs. */
enum Dialect {
    POSTGRESQL("select txid_current_if_assigned() is not null"),
    MARIADB("select @@in_transaction"),
    H2("select transaction_id() is not null"),
    OTHER("");

    private final String workQuery;

    Dialect(String workQuery) {
        this.workQuery = workQuery;
    }

    /** Costs no round trip. Each borrowed connection is asked, because one {@code DataSource} may lead to several servers. */
    static Dialect of(Connection connection) throws SQLException {
        return switch (String.valueOf(connection.getMetaData().getDatabaseProductName())) {
            case "PostgreSQL" -> POSTGRESQL;
            case "MariaDB", "MySQL" -> MARIADB;
            case "H2" -> H2;
            default -> OTHER;
        };
    }

    /** PostgreSQL refuses all statements after an error, and silently turns the commit into a rollback. */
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

    /** Only PostgreSQL undoes a {@code SET} with the transaction, and keeps DDL inside the transaction. */
    boolean isFullyTransactional() {
        return this == POSTGRESQL;
    }

    /**
     * Asks the database whether the connection has something to commit. An unknown database is assumed to have.
     *
     * @throws SQLException on PostgreSQL, if an earlier error has aborted the transaction
     */
    boolean hasWork(Connection connection) throws SQLException {
        if (this == OTHER) {
            return true;
        }
        try (Statement statement = connection.createStatement();
                ResultSet answer = statement.executeQuery(workQuery)) {
            return !answer.next() || answer.getBoolean(1);
        }
    }
}
