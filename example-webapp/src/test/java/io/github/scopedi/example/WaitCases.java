package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.restassured.response.Response;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The database ends a long wait by itself. Had the driver given up instead, its sessions would still be waiting. */
interface WaitCases extends RunningLedger {
    @Test
    default void limitsLockWaitsAndStatementsSoThatTwoWaitsFitIn10Seconds() throws SQLException {
        Options options = Options.parse(database().environment(), "--pool-size=1");
        String limits = switch (dialect()) {
            case H2 ->
                "SELECT LOCK_TIMEOUT() UNION ALL SELECT CAST(setting_value AS INT) FROM information_schema.settings WHERE setting_name = 'QUERY_TIMEOUT'";
            case POSTGRESQL -> "SELECT setting FROM pg_settings WHERE name IN ('lock_timeout', 'statement_timeout')";
            case MARIADB -> "SELECT @@innodb_lock_wait_timeout * 1000 UNION ALL SELECT @@max_statement_time * 1000";
        };

        try (Container app =
                        Container.builder().install(new DatabaseModule(options)).build();
                Container request = app.subContainer()) {
            try (Connection pooled = app.get(HikariDataSource.class).getConnection()) {
                pooled.setAutoCommit(false);
                pooled.rollback(); // PostgreSQL would undo settings that the pool had not committed.
            }
            Connection connection = request.get(Connection.class);
            assertThat(Sql.query(connection, limits, row -> row.getLong(1))).containsExactly(5_000L, 5_000L);
        }
    }

    @Test
    @Tag("system")
    default void aRowThatStaysLockedIs503AndLeavesNoSessionWaiting() throws SQLException {
        long locked = client().open("Locked", 100);
        long other = client().open("Other", 0);

        try (Connection lock = database().lockAccount(locked)) {
            List<CompletableFuture<Response>> transfers = Stream.generate(
                            () -> client().transferInBackground(locked, other, 1))
                    .limit(POOL_SIZE)
                    .toList();
            transfers.forEach(transfer -> assertProblem(transfer.join(), 503, "Nothing was changed"));

            client().awaitPool(Map.of("idle", POOL_SIZE));
            Machine.await("only the pool and the lock").until(() -> client().databaseConnections() == POOL_SIZE + 1);
            lock.rollback();
        }

        client().transfer(locked, other, 100).then().statusCode(201);
    }

    @Test
    @Tag("system")
    default void aStatementThatNeverEndsIs503AndLeavesNoSessionRunning() throws SQLException {
        long account = client().open("Slow", 0);
        String endless = switch (dialect()) {
            case H2 -> "SELECT COUNT(*) AS n FROM SYSTEM_RANGE(1, 10000000000) WHERE RAND() < 0";
            case POSTGRESQL -> "SELECT COUNT(*) AS n FROM pg_sleep(120)";
            case MARIADB -> "SELECT SLEEP(120) AS n";
        };
        database().execute("ALTER TABLE transfers RENAME TO transfers_away");
        database()
                .execute("CREATE VIEW transfers AS SELECT n AS id, n AS from_id, n AS to_id, n AS amount FROM ("
                        + endless + ") t");
        try {
            assertProblem(client().get("/api/accounts/" + account + "/statement"), 503, "try again");

            client().awaitPool(Map.of("idle", POOL_SIZE));
            Machine.await("only the pool's connections").until(() -> client().databaseConnections() == POOL_SIZE);
        } finally {
            database().execute("DROP VIEW transfers");
            database().execute("ALTER TABLE transfers_away RENAME TO transfers");
        }
    }

    private Dialect dialect() {
        return Dialect.of(database().url()).orElseThrow();
    }
}
