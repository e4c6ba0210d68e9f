package io.github.scopedi.jdbc.internal;

import static java.util.Objects.requireNonNullElse;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One call of a JDBC setter, such as {@code setSchema}, which can be repeated on every connection that a request
 * borrows.
 */
final class Setter {
    static final String SCHEMA = "schema";
    static final String CLIENT_INFO = "client info ";

    /** Gives a property of a connection a value. */
    interface Change {
        void applyTo(Connection connection, Dialect dialect) throws SQLException;
    }

    /** Reads a property, and returns the change that restores the current value. */
    private interface Snapshot {
        Change take(Connection connection, Dialect dialect) throws SQLException;
    }

    final String property;
    final @Nullable Object value;
    final Change change;
    private final Snapshot snapshot;

    private Setter(String property, @Nullable Object value, Change change, Snapshot snapshot) {
        this.property = property;
        this.value = value;
        this.change = change;
        this.snapshot = snapshot;
    }

    Change snapshotOf(Connection connection, Dialect dialect) throws SQLException {
        return snapshot.take(connection, dialect);
    }

    /**
     * Returns whether a setter of this property lasts for only one transaction. On PostgreSQL the schema is set for
     * each transaction, and the session's own search path is left alone. The session's path could not be restored
     * later, because it cannot be read once {@code onBegin} has set a local path.
     */
    static boolean endsWithTransaction(String property, Dialect dialect) {
        return dialect == Dialect.POSTGRESQL && property.equals(SCHEMA);
    }

    static Setter schema(@Nullable String name) {
        return new Setter(SCHEMA, name, (c, dialect) -> setSchema(c, dialect, name), Setter::snapshotOfSchema);
    }

    private static void setSchema(Connection connection, Dialect dialect, @Nullable String name) throws SQLException {
        if (!endsWithTransaction(SCHEMA, dialect)) {
            connection.setSchema(name);
            return;
        }
        try (Statement statement = connection.createStatement()) {
            String path = name == null ? "DEFAULT" : '"' + name.replace("\"", "\"\"") + '"';
            statement.setEscapeProcessing(false);
            statement.execute("SET LOCAL search_path TO " + path);
        }
    }

    private static Change snapshotOfSchema(Connection connection, Dialect dialect) throws SQLException {
        if (!endsWithTransaction(SCHEMA, dialect)) {
            return schema(connection.getSchema()).change;
        }
        // getSchema() would return only the first schema of the path.
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SHOW search_path")) {
            String path = row.next() ? row.getString(1) : "";
            return (c, unused) -> {
                try (PreparedStatement set = c.prepareStatement("select set_config('search_path', ?, true)")) {
                    set.setString(1, path);
                    set.execute();
                }
            };
        }
    }

    static Setter catalog(@Nullable String name) {
        return new Setter("catalog", name, (c, unused) -> c.setCatalog(name), (c, unused) -> {
            String original = c.getCatalog();
            return (later, dialect) -> {
                if (original == null && dialect == Dialect.MARIADB) {
                    throw Messages.noCatalogToRestore();
                }
                later.setCatalog(original);
            };
        });
    }

    static Setter holdability(int holdability) {
        return new Setter(
                "holdability",
                holdability,
                (c, unused) -> c.setHoldability(holdability),
                (c, unused) -> holdability(c.getHoldability()).change);
    }

    static Setter networkTimeout(Executor executor, int millis) {
        // The application's executor may have been shut down by the time that the old value is restored.
        return new Setter(
                "network time-out",
                millis,
                (c, unused) -> c.setNetworkTimeout(executor, millis),
                (c, unused) -> networkTimeout(Runnable::run, c.getNetworkTimeout()).change);
    }

    static Setter typeMap(@Nullable Map<String, Class<?>> types) {
        Map<String, Class<?>> copy = new HashMap<>(requireNonNullElse(types, Map.of()));
        return new Setter(
                "type map",
                copy,
                (c, unused) -> c.setTypeMap(new HashMap<>(copy)),
                (c, unused) -> typeMap(c.getTypeMap()).change);
    }

    static Setter clientInfo(String name, @Nullable String text) {
        // MariaDB's driver does not accept the null with which JDBC clears a value.
        return new Setter(
                CLIENT_INFO + name,
                text,
                (c, dialect) -> c.setClientInfo(name, text == null && dialect == Dialect.MARIADB ? "" : text),
                (c, unused) -> clientInfo(name, c.getClientInfo(name)).change);
    }
}
