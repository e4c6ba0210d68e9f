package io.github.scopedi.jdbc.databases;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;

/**
 * A real database, which starts when it is first used and stops with the JVM. The methods access the database from
 * outside the application's pool, in auto-commit mode. Each database has an empty default schema, and a second schema
 * named {@code other}.
 */
@SuppressWarnings("ImmutableEnumChecker") // The method references that start the servers have no state.
public enum Database {
    H2(
            Servers::startH2,
            "jdbc:h2:tcp://%s:%d/mem:test;USER=sa",
            "select session_id()",
            "select count(*) from information_schema.sessions where session_id = %d",
            "call abort_session(%d)",
            "select count(*) from information_schema.sessions where blocker_id is not null"),
    POSTGRESQL(
            Servers::startPostgres,
            "jdbc:postgresql://%s:%d/postgres?user=postgres&sslmode=disable",
            "select pg_backend_pid()",
            "select count(*) from pg_stat_activity where pid = %d",
            "select pg_terminate_backend(%d)",
            "select count(*) from pg_locks where not granted"),
    MARIADB(
            Servers::startMariaDb,
            "jdbc:mariadb://%s:%d/test?user=test&sslMode=disable",
            "select connection_id()",
            "select count(*) from information_schema.processlist where id = %d",
            "kill connection %d",
            "select variable_value from information_schema.global_status"
                    + " where variable_name = 'INNODB_ROW_LOCK_CURRENT_WAITS'");

    private final Callable<Integer> start;
    private final String url;
    private final String sessionQuery;
    private final String sessionCountQuery;
    private final String kill;
    private final String lockWaitQuery;

    Database(
            Callable<Integer> start,
            String url,
            String sessionQuery,
            String sessionCountQuery,
            String kill,
            String lockWaitQuery) {
        this.start = start;
        this.url = url;
        this.sessionQuery = sessionQuery;
        this.sessionCountQuery = sessionCountQuery;
        this.kill = kill;
        this.lockWaitQuery = lockWaitQuery;
    }

    /** Returns the databases that the system property {@code databases} lists with commas. The default is H2 alone. */
    public static List<Database> selected() {
        return Arrays.stream(System.getProperty("databases", "H2").split(","))
                .map(Database::valueOf)
                .toList();
    }

    /** Returns the loopback port on which the database listens. */
    public int port() {
        return Servers.port(this, start);
    }

    /** Returns the JDBC URL, which includes the user. H2's URL does not go through the network. */
    public String url() {
        int port = port();
        return this == H2 ? Servers.H2_IN_MEMORY : urlAt(port);
    }

    /** Returns the JDBC URL for another loopback port, such as that of a {@link Relay}. */
    public String urlAt(int port) {
        return url.formatted(Servers.HOST, port);
    }

    /** Opens a connection that belongs to no pool. */
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url());
    }

    /** Runs the statements, and commits each. */
    public void execute(String... statements) {
        try (Statement statement = Servers.observer(this).createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the first column of the query's committed rows. */
    public List<Integer> numbers(String query) {
        try {
            return numbers(Servers.observer(this), query);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the first column of the rows that the given connection sees. */
    public static List<Integer> numbers(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<Integer> numbers = new ArrayList<>();
            while (rows.next()) {
                numbers.add(rows.getInt(1));
            }
            return numbers;
        }
    }

    /** Returns the number by which the database knows the session of the connection. */
    public int session(Connection connection) throws SQLException {
        return numbers(connection, sessionQuery).get(0);
    }

    /** Ends a session from the database's side, and waits until the session is gone. */
    public void kill(int session) {
        execute(kill.formatted(session));
        await(
                "the session to end",
                () -> numbers(sessionCountQuery.formatted(session)).get(0) == 0);
    }

    /** Waits until some session is waiting for a lock. */
    public void awaitLockWait() {
        await("a session to wait for a lock", () -> numbers(lockWaitQuery).get(0) > 0);
    }

    static void await(String what, Callable<Boolean> condition) {
        Awaitility.await(what)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(Servers.PATIENCE)
                .until(condition);
    }
}
