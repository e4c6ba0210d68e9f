package io.github.scopedi.example;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** All that differs between the databases. Each gives up on a statement or a lock by itself, after 5 seconds. */
enum Dialect {
    H2(
            "SET LOCK_TIMEOUT 5000; SET QUERY_TIMEOUT 5000",
            "SELECT COUNT(*) AS \"Value\" FROM information_schema.sessions"),
    POSTGRESQL(
            "SET lock_timeout = 5000; SET statement_timeout = 5000; SELECT set_config('synchronous_commit', 'on', false)"
                    + " WHERE current_setting('synchronous_commit') = 'off'",
            "SELECT COUNT(*) AS value FROM pg_stat_activity WHERE datname = current_database() AND usesysid IS NOT NULL"),
    // Only MariaDB runs the first of these comments, and only MySQL the second.
    MARIADB(
            "SET innodb_lock_wait_timeout = 5, lock_wait_timeout = 5"
                    + " /*M! , max_statement_time = 5 */ /*!50708 , max_execution_time = 5000 */",
            "SHOW GLOBAL STATUS LIKE 'Threads_connected'");

    private static final int H2_NEEDS_ADMIN = 90_040;

    final String sessionSettings;
    private final String countQuery;
    private final String scheme = name().toLowerCase(Locale.ROOT);

    Dialect(String sessionSettings, String countQuery) {
        this.sessionSettings = sessionSettings;
        this.countQuery = countQuery;
    }

    /** The dialect of a URL, if one of the drivers accepts it. */
    static Optional<Dialect> of(String jdbcUrl) {
        try {
            DriverManager.getDriver(jdbcUrl);
        } catch (SQLException noDriverAcceptsIt) {
            return Optional.empty();
        }
        return Arrays.stream(values())
                .filter(dialect -> jdbcUrl.startsWith("jdbc:" + dialect.scheme + ":"))
                .findFirst();
    }

    /** By SQLSTATE, 08 is a lost connection, 40 a conflict, and 57 and 70 a statement or session that was ended. */
    static boolean isPassing(SQLException e) {
        return e instanceof SQLTransientException
                || e instanceof SQLNonTransientConnectionException
                || String.valueOf(e.getSQLState()).matches("(08|40|57|70)...")
                || isLockTimeout(e);
    }

    /** PostgreSQL's and MariaDB's, which their drivers do not call transient. */
    static boolean isLockTimeout(SQLException e) {
        return "55P03".equals(e.getSQLState()) || e.getErrorCode() == 1205;
    }

    String migrations() {
        return "classpath:db/" + scheme;
    }

    /** A database that has gone silent is given 30 seconds, in its driver's own words. */
    Map<String, String> driverProperties(String url) {
        return switch (this) {
            case H2 -> h2Properties(url.toUpperCase(Locale.ROOT));
            case POSTGRESQL -> Map.of("socketTimeout", "30", "loginTimeout", "5");
            case MARIADB -> Map.of("socketTimeout", "30000");
        };
    }

    /** H2's own shutdown hook would close the database under the last requests, but AUTO_SERVER insists on it. */
    private static Map<String, String> h2Properties(String url) {
        Map<String, String> properties = new HashMap<>(Map.of("NETWORK_TIMEOUT", "30000"));
        if (!url.contains(";AUTO_SERVER=TRUE")) {
            properties.put("DB_CLOSE_ON_EXIT", "FALSE");
        }
        properties.keySet().removeIf(name -> url.contains(";" + name + "=")); // H2 refuses two values for one.
        return properties;
    }

    /** H2 writes a commit to its file some time later, unless it is told to do so now. */
    void flush(Connection connection) throws SQLException {
        if (this == H2) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("CHECKPOINT SYNC");
            } catch (SQLException e) {
                if (e.getErrorCode() != H2_NEEDS_ADMIN) {
                    throw e;
                }
                LoggerFactory.getLogger(Dialect.class).warn("Only an administrator can make H2 write a commit at once");
            }
        }
    }

    /** The database's own count of the connections to it. */
    long countConnections(Connection connection) {
        return Sql.query(connection, countQuery, row -> row.getLong("Value")).get(0);
    }
}
