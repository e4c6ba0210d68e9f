package io.github.scopedi.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.restassured.response.Response;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** SIGTERM during requests, uploads and a migration. These tests mostly wait, so they run at the same time. */
class ShutdownIT {
    private static final String ACCOUNT = "{\"name\":\"Late\",\"balance\":1}";
    private static final List<String> LOG_THE_POOL = List.of("-Dorg.slf4j.simpleLogger.log.com.zaxxer.hikari=info");

    @TempDir
    Path directory;

    @Tag("system")
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void letsRunningRequestsFinishAndThenClosesThePool() throws Exception {
        try (PostgresServer postgres = new PostgresServer(directory);
                Node node = new Node(LOG_THE_POOL, postgres.database().environment(), "--port=0")) {
            Client client = node.client();
            long from = client.open("From", 100);
            long to = client.open("To", 0);

            try (Connection lock = postgres.database().hold("LOCK TABLE transfers");
                    Socket idle = client.sendRaw("")) {
                CompletableFuture<Response> transfer = client.transferInBackground(from, to, 30);
                CompletableFuture<Response> statement =
                        CompletableFuture.supplyAsync(() -> client.get("/api/accounts/" + to + "/statement"));
                client.awaitPool(Map.of("active", 2, "openRequests", 3));

                node.sigterm();
                assertThat(idle.getInputStream().read())
                        .as("an idle client is sent away")
                        .isEqualTo(-1);
                assertThatThrownBy(() -> client.sendRaw("").close()).isInstanceOf(ConnectException.class);
                assertThat(node.err()).doesNotContain("Shutdown initiated");
                lock.rollback();

                transfer.join().then().statusCode(201);
                statement.join().then().statusCode(200);
            }

            assertThat(node.exitStatus()).isEqualTo(143);
            assertThat(node.err()).contains("pool - Shutdown completed").doesNotContain("WARN", "ERROR");
            assertThat(postgres.database().number("SELECT balance FROM accounts WHERE id = " + to))
                    .isEqualTo(30);
        }
    }

    @Tag("system")
    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void givesUpOnARequestThatDoesNotFinishAndLosesNoMoney() throws Exception {
        try (PostgresServer postgres = new PostgresServer(directory);
                Node node = new Node(LOG_THE_POOL, postgres.database().environment(), "--port=0")) {
            Client client = node.client();
            Bank bank = new Bank(client);
            // The insert outlasts the database's own limits.
            postgres.database().execute("""
                    CREATE FUNCTION hang() RETURNS trigger LANGUAGE plpgsql AS
                        'BEGIN PERFORM pg_sleep(60); EXCEPTION WHEN query_canceled THEN PERFORM pg_sleep(60); END';
                    CREATE TRIGGER hangs BEFORE INSERT ON transfers FOR EACH ROW EXECUTE FUNCTION hang()""");

            CompletableFuture<Integer> status = client.transferInBackground(bank.account(0), bank.account(1), 30)
                    .handle((response, noAnswer) -> noAnswer == null ? response.statusCode() : 0);
            client.awaitPool(Map.of("active", 1, "openRequests", 2));

            node.sigterm();

            assertThat(node.exitStatus()).isEqualTo(143);
            assertThat(status.join()).isIn(0, 503);

            assertThat(node.err()).contains("Not everything finished in time", "pool - Shutdown completed");
            assertThat(bank.audit(postgres.database())).isZero();
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void anUploadThatPausesFinishesOrIsToldToTryAgain() throws Exception {
        try (Node node = new Node(Map.of(), "--port=0");
                Socket pausing = node.client().beginUpload("/api/accounts", ACCOUNT.length());
                Socket stalled = node.client().beginUpload("/api/accounts", ACCOUNT.length())) {
            pausing.getOutputStream().write('{');
            node.sigterm();
            Thread.sleep(2_000); // The pause is the input.
            pausing.getOutputStream().write(ACCOUNT.substring(1).getBytes(UTF_8));

            // A busy machine may stretch the pause past what the node waits for.
            assertThat(Client.rest(pausing)).containsAnyOf("HTTP/1.1 201", "HTTP/1.1 503");
            assertThat(Client.rest(stalled)).contains("HTTP/1.1 503", "Retry-After: 1", "try again");
            assertThat(node.exitStatus()).isEqualTo(143);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    @Tag("system")
    void anUploadThatTricklesOnIsToldToTryAgain() throws Exception {
        try (Node node = new Node(Map.of(), "--port=0");
                Socket trickling = node.client().beginUpload("/api/accounts", 60_000)) {
            node.sigterm();

            assertThat(Client.trickleUntilTheResponse(trickling)).isEqualTo("HTTP/1.1 503");
            assertThat(node.exitStatus()).isEqualTo(143);
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    @Tag("system")
    void letsTheFirstMigrationFinish() throws Exception {
        Database database = new Database("jdbc:h2:" + directory.resolve("ledger"), "ann", "");
        List<String> logMigrations = List.of("-Dorg.slf4j.simpleLogger.log.org.flywaydb=info");
        String slowed = "--jdbc-url=" + database.url() + ";THROTTLE=100";

        try (Node node = new Node(logMigrations, database.environment(), "--port=0", slowed)) {
            Machine.await("the first migration")
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> node.err().contains("1 - ledger"));
            node.sigterm();
            assertThat(node.exitStatus()).isEqualTo(143);
        }

        assertThat(database.number("SELECT COUNT(*) FROM idempotency_keys")).isZero();
        try (LedgerServer node = ApiSuite.startNode(database, 1)) {
            assertThat(new Client(node.uri()).open("First", 1)).isEqualTo(1);
        }
    }
}
