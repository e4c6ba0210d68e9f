package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a connection is borrowed, and when it comes back. */
interface PoolCases extends RunningLedger {
    @Test
    default void reportsAnIdlePoolWithoutBorrowingFromIt() {
        Machine.await("a full pool")
                .untilAsserted(() -> assertThat(client().get("/api/pool").asString())
                        .isEqualTo("{\"active\":0,\"idle\":4,\"max\":4,\"waiting\":0,\"openRequests\":1}"));
    }

    @Test
    default void reportsTheDatabasesOwnCountOfConnections() throws SQLException {
        Machine.await("the pool's connections").until(() -> client().databaseConnections() == POOL_SIZE);

        try (Connection fifth = database().connect()) {
            assertThat(fifth.isValid(0)).isTrue();
            assertThat(client().get("/api/connections").asString()).isEqualTo("{\"database\":5}");
        }
    }

    @Test
    default void answers503WhileNoConnectionIsFreeAndThenRecovers() throws SQLException {
        long from = client().open("From", 100);
        long to = client().open("To", 0);
        List<CompletableFuture<Response>> blocked;

        try (Connection lock = database().lockAccount(from)) {
            blocked = Stream.generate(() -> client().transferInBackground(from, to, 1))
                    .limit(POOL_SIZE)
                    .toList();
            client().awaitPool(Map.of("active", POOL_SIZE, "idle", 0, "openRequests", POOL_SIZE + 1));

            CompletableFuture<Response> oneTooMany = client().transferInBackground(from, to, 50);
            client().awaitPool(Map.of("waiting", 1));
            assertProblem(client().get("/api/accounts/" + from + "/statement"), 503, "try again");
            assertProblem(oneTooMany.join(), 503, "try again");
            assertProblem(client().transfer(from, to, 0), 400, "amount");
            assertProblem(client().get("/api/transfers"), 405, "POST");
            assertProblem(client().get("/api/accounts?limit=0"), 400, "limit");
            lock.rollback();
        }

        blocked.forEach(transfer -> transfer.join().then().statusCode(201));
        assertThat(client().balance(to)).isEqualTo(POOL_SIZE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/accounts", "/api/transfers"})
    default void aSlowUploadBorrowsNothing(String path) throws Exception {
        try (Socket upload = client().sendRaw(Client.postHead(path, 99) + "Expect: 100-continue\r\n\r\n")) {
            assertThat(upload.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 100");
            client().awaitPool(Map.of("active", 0, "openRequests", 2));
            upload.shutdownOutput();
        }
    }

    @Test
    default void aClientThatLeavesMidTransferLeavesNothingBehind() throws Exception {
        long from = client().open("From", 100);
        long to = client().open("To", 0);
        String body = Client.transferJson(from, to, 30);

        try (Connection lock = database().lockAccount(to)) {
            try (Socket socket = client().sendRaw(Client.rawPost("/api/transfers", body))) {
                client().awaitPool(Map.of("active", 1, "openRequests", 2));
                socket.setSoLinger(true, 0);
            }
            lock.rollback();
        }

        client().awaitNothingBorrowed();
        assertThat(List.of(client().balance(from), client().balance(to))).containsExactly(70L, 30L);
    }

    @Test
    default void aSecondNodeWithOneConnectionSharesTheDatabase() throws Exception {
        long from = client().open("From", 100);
        long to = client().open("To", 0);

        try (LedgerServer second = ApiSuite.startNode(database(), 1)) {
            Client other = new Client(second.uri());
            other.transfer(from, to, 40).then().statusCode(201);
            assertThat(other.get("/api/accounts/" + to + "/statement")
                            .jsonPath()
                            .getList("amount"))
                    .containsExactly(40);
        }

        assertThat(client().balance(to)).isEqualTo(40);
        Machine.await("the second pool to be gone").until(() -> client().databaseConnections() == POOL_SIZE);
    }
}
