package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.restassured.response.Response;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SIGTERM while a transfer and a statement wait in the database. */
class ShutdownIT {
    private static final List<String> LOG_THE_POOL = List.of("-Dorg.slf4j.simpleLogger.log.com.zaxxer.hikari=info");

    @TempDir
    Path directory;

    @Test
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

    @Test
    void givesUpOnARequestThatDoesNotFinishAndLosesNoMoney() throws Exception {
        try (PostgresServer postgres = new PostgresServer(directory);
                Node node = new Node(LOG_THE_POOL, postgres.database().environment(), "--port=0")) {
            Client client = node.client();
            Bank bank = new Bank(client);

            try (Connection lock = postgres.database().hold("LOCK TABLE transfers")) {
                CompletableFuture<Integer> status = client.transferInBackground(bank.account(0), bank.account(1), 30)
                        .handle((response, noAnswer) -> noAnswer == null ? response.statusCode() : 0);
                client.awaitPool(Map.of("active", 1, "openRequests", 2));

                node.sigterm();

                assertThat(node.exitStatus()).isEqualTo(143);
                assertThat(status.join()).isIn(0, 503);
                lock.rollback();
            }

            assertThat(node.err()).contains("Not everything finished in time", "pool - Shutdown completed");
            assertThat(bank.audit(postgres.database())).isZero();
        }
    }
}
