package io.github.scopedi.example;

import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The settings of each database. A statement or a lock wait ends after 5 seconds, and a silent socket after 30. */
@SuppressWarnings("ImmutableEnumChecker")
enum Dialect {
    H2(
            "SET LOCK_TIMEOUT 5000; SET QUERY_TIMEOUT 5000",
            "SELECT COUNT(*) AS \"Value\" FROM information_schema.sessions",
            Map.of("NETWORK_TIMEOUT", "30000")),
    POSTGRESQL(
            "SET lock_timeout = 5000; SET statement_timeout = 5000; SELECT set_config('synchronous_commit', 'on', false)"
                    + " WHERE current_setting('synchronous_commit') = 'off'",
            "SELECT COUNT(*) AS value FROM pg_stat_activity WHERE datname = current_database() AND usesysid IS NOT NULL",
            Map.of("socketTimeout", "30", "loginTimeout", "5")),
    // Only MariaDB runs the first of these comments, and only MySQL the second.
    MARIADB(
            "SET innodb_lock_wait_timeout = 5, lock_wait_timeout = 5"
                    + " /*M! , max_statement_time = 5 */ /*!50708 , max_execution_time = 5000 */",
            "SHOW GLOBAL STATUS LIKE 'Threads_connected'",
            Map.of("socketTimeout", "30000"));

    final String scheme = name().toLowerCase(Locale.ROOT);
    final String sessionSettings;
    final String countConnections;
    final Map<String, String> driverProperties;

    Dialect(String sessionSettings, String countConnections, Map<String, String> driverProperties) {
        this.sessionSettings = sessionSettings;
        this.countConnections = countConnections;
        this.driverProperties = driverProperties;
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
}
