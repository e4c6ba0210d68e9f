package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The suite, and the failures that only PostgreSQL can be made to show at an exact moment. */
@Tag("system")
class PostgresTest extends ApiSuite {
    private PostgresServer postgres;

    @Override
    Database startDatabase(Path directory) throws IOException {
        postgres = new PostgresServer(directory);
        return postgres.database();
    }

    @Override
    void stopDatabase() throws IOException {
        postgres.close();
    }

    @Test
    void aConnectionLostDuringTheCommitIs500AndInvitesNoRetry() throws SQLException {
        long from = client().open("From", 100);
        long to = client().open("To", 0);
        database().execute("""
                CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS
                    'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); PERFORM pg_sleep(30); RETURN NULL; END';
                CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON transfers INITIALLY DEFERRED
                    FOR EACH ROW EXECUTE FUNCTION hang_up()""");
        try {
            Response response = client().transfer(from, to, 10);
            assertProblem(response, 500, "may or may not have been stored");
            assertThat(response.header("X-Correlation-Id")).isNotEmpty();
        } finally {
            database().execute("DROP FUNCTION hang_up CASCADE");
        }

        assertThat(client().balance(from) + client().balance(to)).isEqualTo(100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"IMMEDIATE", "DEFERRED"})
    void aLockTimeOutOfTheServerIs503AlsoInTheCommit(String when) throws SQLException {
        long from = client().open("From", 100);
        long to = client().open("To", 0);
        database().execute("""
                CREATE FUNCTION queue_up() RETURNS trigger LANGUAGE plpgsql SET lock_timeout = 10 AS
                    'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
                CREATE CONSTRAINT TRIGGER waits AFTER INSERT ON transfers DEFERRABLE INITIALLY %s
                    FOR EACH ROW EXECUTE FUNCTION queue_up()""".formatted(when));
        try (Connection lock = database().hold("SELECT pg_advisory_xact_lock(1)")) {
            assertProblem(client().transfer(from, to, 10), 503, "Nothing was changed");
            lock.rollback();
        } finally {
            database().execute("DROP FUNCTION queue_up CASCADE");
        }

        assertThat(client().balance(from)).isEqualTo(100);
    }

    /** Reading the view leaves a row in another table, whose trigger ends the session at the commit. */
    @ParameterizedTest
    @ValueSource(strings = {"?limit=1", "?limit=1000"})
    void aConnectionLostWhileAReadCommitsIs503(String page) throws SQLException {
        long account = client().open("Read", 0);
        database().execute("""
                CREATE TABLE reads (n INT);
                CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS
                    'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); PERFORM pg_sleep(30); RETURN NULL; END';
                CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON reads INITIALLY DEFERRED
                    FOR EACH ROW EXECUTE FUNCTION hang_up();
                CREATE FUNCTION noted() RETURNS INT LANGUAGE sql AS 'INSERT INTO reads VALUES (1) RETURNING n';
                ALTER TABLE transfers RENAME TO transfers_away;
                CREATE VIEW transfers AS
                    SELECT id::BIGINT, %s::BIGINT AS from_id, 0::BIGINT AS to_id, amount::BIGINT
                    FROM generate_series(1, 1000) id, noted() amount""".formatted(account));
        try {
            assertProblem(client().get("/api/accounts/" + account + "/statement" + page), 503, "try again");
        } finally {
            database().execute("DROP FUNCTION noted, hang_up CASCADE; DROP TABLE reads");
            database().execute("ALTER TABLE transfers_away RENAME TO transfers");
        }
    }

    @Test
    void aConnectionLostBeforeTheCommitIs503AndChangesNothing() throws SQLException {
        long from = client().open("From", 100);
        long to = client().open("To", 0);
        String endTheWaiter = "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_locks WHERE NOT granted";

        try (Connection lock = database().hold("LOCK TABLE transfers")) {
            CompletableFuture<Response> transfer = client().transferInBackground(from, to, 10);
            Machine.await("the transfer to reach its insert")
                    .until(() -> database().number(endTheWaiter) > 0);
            assertProblem(transfer.join(), 503, "Nothing was changed");
            lock.rollback();
        }

        assertThat(client().balance(from)).isEqualTo(100);
    }

    @Test
    void aDatabaseThatDoesNotAnswerIs503() throws Exception {
        long account = client().open("Stuck", 0);
        Database impatient = new Database(database().url() + "?socketTimeout=2", "postgres", "");

        try (LedgerServer node = startNode(impatient, 1);
                Connection lock = database().hold("LOCK TABLE transfers")) {
            Client client = new Client(node.uri());
            assertProblem(client.get("/api/accounts/" + account + "/statement"), 503, "try again");
            client.awaitNothingBorrowed();
            lock.rollback();
        }
    }

    @Test
    void aStatementKeepsItsConnectionUntilItsWorkerEndsEvenIfTheClientLeaves() throws Exception {
        long account = client().open("Slow", 0);

        try (Connection lock = database().hold("LOCK TABLE transfers")) {
            try (Socket socket = client().sendRaw(
                            "GET /api/accounts/" + account + "/statement HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
                Machine.await("the worker to reach the table")
                        .until(() -> database().number("SELECT COUNT(*) FROM pg_locks WHERE NOT granted") == 1);
                socket.setSoLinger(true, 0);
            }
            client().awaitPool(Map.of("active", 1, "openRequests", 2));
            lock.rollback();
        }
    }
}
