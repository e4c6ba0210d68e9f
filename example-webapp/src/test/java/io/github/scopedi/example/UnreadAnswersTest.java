package io.github.scopedi.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jetty.io.AbstractEndPoint;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Clients that ask and do not read, until the node is stuck in writing to each of them. */
class UnreadAnswersTest {
    private static final Database DATABASE = new Database("jdbc:h2:mem:unread", "ledger", "");
    private static final int POOL_SIZE = 10;

    private static LedgerServer server;
    private static Client client;

    @BeforeAll
    static void start() throws Exception {
        server = ApiSuite.startNode(DATABASE, POOL_SIZE);
        server.connector.setAcceptedSendBufferSize(1024);
        client = new Client(server.uri());
        DATABASE.execute("INSERT INTO accounts (name, balance) SELECT REPEAT('😀', 100), 1 FROM SYSTEM_RANGE(1, 1000)");
        DATABASE.execute("INSERT INTO transfers (from_id, to_id, amount) SELECT 1, 2, 1 FROM SYSTEM_RANGE(1, 1000)");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static Stream<String> requests() {
        Stream<String> reads = Stream.of(
                        "/api/accounts?limit=1000",
                        "/api/accounts/1",
                        "/api/accounts/1/statement?limit=1000",
                        "/api/accounts/0/statement",
                        "/api/connections")
                .map(path -> "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n");
        Stream<String> writes = Stream.of(
                Client.rawPost("/api/accounts", "{\"name\":\"Unread\",\"balance\":1}"),
                Client.rawPost("/api/transfers", Client.transferJson(1, 2, 99)));
        return Stream.concat(reads, writes);
    }

    /** Each client sends its request 50 times over, so that small answers fill the buffers too. */
    @ParameterizedTest
    @MethodSource("requests")
    void holdsNoConnectionOrLockWhileAnAnswerIsWritten(String request) throws Exception {
        List<Socket> deaf = new ArrayList<>();
        try {
            while (deaf.size() < POOL_SIZE) {
                Socket socket = new Socket();
                deaf.add(socket);
                socket.setReceiveBufferSize(1024);
                socket.connect(new InetSocketAddress(
                        server.uri().getHost(), server.uri().getPort()));
                socket.getOutputStream().write(request.repeat(50).getBytes(UTF_8));
            }
            awaitEveryAnswerStuck();

            client.awaitPool(Map.of("active", 0));
            DATABASE.execute("SELECT id FROM accounts WHERE id <= 2 FOR UPDATE");
            assertThat(client.balance(1)).isEqualTo(1);
            awaitEveryAnswerStuck(); // so it was no time-out that freed the pool
        } finally {
            for (Socket socket : deaf) {
                socket.close();
            }
        }
        client.awaitNothingBorrowed();
    }

    private static void awaitEveryAnswerStuck() {
        Machine.await("every answer to be stuck").until(() -> stuckAnswers() == POOL_SIZE);
    }

    private static long stuckAnswers() {
        return server.connector.getConnectedEndPoints().stream()
                .filter(socket -> ((AbstractEndPoint) socket).getWriteFlusher().isPending())
                .count();
    }
}
