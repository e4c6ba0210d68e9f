package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Transfers that are sent again with an {@code Idempotency-Key}. */
interface IdempotencyCases extends RunningLedger {
    @Test
    default void aRepeatGetsTheFirstResponseAlthoughTheMoneyIsGone() {
        long from = client().open("From", 10);
        long to = client().open("To", 0);

        Response first = client().transfer("a \"b\" \\c", from, to, 10);
        Response quoted = client().transfer("\"a \\\"b\\\" \\\\c\"", from, to, 10);

        first.then().statusCode(201);
        quoted.then().statusCode(201).header("Idempotent-Replayed", "true");
        assertThat(first.header("Idempotent-Replayed")).isNull();
        assertThat(quoted.asString()).isEqualTo(first.asString());
        assertThat(client().balance(to)).isEqualTo(10);
    }

    @Test
    default void theSameKeyWithAnotherTransferIs422() {
        long from = client().open("From", 10);
        long to = client().open("To", 0);
        client().transfer("taken", from, to, 1).then().statusCode(201);

        assertProblem(client().transfer("taken", from, to, 2), 422, "Idempotency-Key");
        assertProblem(client().transfer("taken", from, to, 99), 422, "Idempotency-Key");
        assertProblem(client().transfer("taken", to, from, 1), 422, "Idempotency-Key");
        assertProblem(client().transfer("taken", from, 987654321, 1), 422, "Idempotency-Key");

        assertThat(client().balance(to)).isEqualTo(1);
    }

    @Test
    default void keysThatDifferInOneCharacterAreDifferentKeys() {
        long from = client().open("From", 10);
        long to = client().open("To", 0);
        List<String> keys = List.of("key", "KEY", "\"key \"", "x".repeat(255), '"' + "x".repeat(254) + "y\"");

        keys.forEach(key -> client().transfer(key, from, to, 1).then().statusCode(201));

        assertThat(client().balance(to)).isEqualTo(keys.size());
    }

    @Test
    default void refusesAMalformedKey() throws IOException {
        String body = Client.transferJson(1, 2, 3);
        String tooLong = "x".repeat(256);

        for (String key : List.of(
                "",
                "\"\"",
                "\"open",
                "\"a\"b\"",
                "\"\\n\"",
                "é",
                "a\tb",
                tooLong,
                '"' + tooLong + '"',
                "a\r\nIdempotency-Key: b")) {
            String head = Client.postHead("/api/transfers", body.length()) + "Idempotency-Key: " + key;
            assertThat(client().exchange(head + "\r\n\r\n" + body))
                    .as(key)
                    .startsWith("HTTP/1.1 400")
                    .contains("Idempotency-Key of 1 to 255");
        }
    }

    @Test
    default void aKeyAndItsTransferAreStoredTogetherOrNotAtAll() throws SQLException {
        long from = client().open("From", 10);
        long to = client().open("To", 0);

        assertProblem(client().transfer("together", from, to, 11), 409, "not have enough money");
        database().execute("ALTER TABLE idempotency_keys ADD CONSTRAINT refuses CHECK (idempotency_key <> 'together')");
        try {
            assertProblem(client().transfer("together", from, to, 3), 500, "The request failed");
        } finally {
            database().execute("ALTER TABLE idempotency_keys DROP CONSTRAINT refuses");
        }
        client().transfer("together", from, to, 4).then().statusCode(201);

        assertThat(client().balance(to)).isEqualTo(4);
    }

    @Test
    default void concurrentRepeatsOnTwoNodesMoveTheMoneyOnce() throws Exception {
        long from = client().open("From", 10);
        long to = client().open("To", 0);
        List<CompletableFuture<Response>> repeats = new ArrayList<>();

        try (LedgerServer second = ApiSuite.startNode(database(), POOL_SIZE)) {
            try (Connection lock = database().lockAccount(from)) {
                for (Client node : List.of(client(), new Client(second.uri()))) {
                    for (int i = 0; i < POOL_SIZE; i++) {
                        repeats.add(inBackground(node, "race", from, to));
                    }
                    node.awaitPool(Map.of("active", POOL_SIZE));
                }
                lock.rollback();
            }

            repeats.forEach(repeat -> repeat.join().then().statusCode(201));
        }

        assertThat(repeats.stream().map(repeat -> repeat.join().asString()).distinct())
                .hasSize(1);
        assertThat(client().balance(to)).isEqualTo(10);
    }

    @Test
    default void aKeyThatAnotherTransferIsJustStoringIs422() throws Exception {
        long from = client().open("From", 10);
        long to = client().open("To", 0);
        long other = client().transfer(client().open("Other", 1), client().open("Other", 0), 1)
                .jsonPath()
                .getLong("id");
        String inserting = "SELECT COUNT(*) FROM "
                + switch (Dialect.of(database().url()).orElseThrow()) {
                    case H2 -> "information_schema.sessions WHERE executing_statement LIKE 'INSERT INTO idem%'";
                    case POSTGRESQL -> "pg_stat_activity WHERE state = 'active' AND query LIKE 'INSERT INTO idem%'";
                    case MARIADB -> "information_schema.processlist WHERE info LIKE 'INSERT INTO idem%'";
                };

        try (Connection rival = database().hold("INSERT INTO idempotency_keys VALUES ('rival', " + other + ")")) {
            CompletableFuture<Response> transfer = inBackground(client(), "rival", from, to);
            Machine.await("the transfer to wait for the key")
                    .until(() -> database().number(inserting) == 1);
            rival.commit();

            assertProblem(transfer.join(), 422, "Idempotency-Key");
        }

        assertThat(client().balance(from)).isEqualTo(10);
    }

    private static CompletableFuture<Response> inBackground(Client node, String key, long from, long to) {
        return CompletableFuture.supplyAsync(() -> node.transfer(key, from, to, 10), task -> new Thread(task).start());
    }
}
