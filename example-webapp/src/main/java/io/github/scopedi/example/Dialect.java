package io.github.scopedi.example;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** All that differs between the databases. Each is given 30 seconds to answer, in its driver's own words. */
enum Dialect {
    H2("h2", "SELECT COUNT(*) AS \"Value\" FROM information_schema.sessions"),
    POSTGRESQL(
            "postgresql",
            "SELECT COUNT(*) AS value FROM pg_stat_activity WHERE datname = current_database() AND usesysid IS NOT NULL"),
    MARIADB("mariadb", "SHOW GLOBAL STATUS LIKE 'Threads_connected'");

    private final String scheme;
    private final String countQuery;

    Dialect(String scheme, String countQuery) {
        this.scheme = scheme;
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

    String migrations() {
        return "classpath:db/" + scheme;
    }

    Map<String, String> driverProperties() {
        return switch (this) {
            // H2's own shutdown hook would close the database under the requests that are still finishing.
            case H2 -> Map.of("LOCK_TIMEOUT", "30000", "DB_CLOSE_ON_EXIT", "FALSE");
            case POSTGRESQL -> Map.of("socketTimeout", "30", "loginTimeout", "5");
            case MARIADB -> Map.of("socketTimeout", "30000");
        };
    }

    /** The database's own count of the connections to it. */
    long countConnections(Connection connection) throws SQLException {
        return new Sql(connection)
                .query(countQuery, row -> row.getLong("Value"))
                .get(0);
    }
}
