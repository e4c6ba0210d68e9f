package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Clients that begin an upload and do not finish it. There are twice as many of them as Jetty has threads. */
class StalledUploadsTest {
    private static final int CLIENTS = 400;

    private final Options options = Options.parse(Map.of(), "--port=0", "--jdbc-url=jdbc:h2:mem:stalled");
    private final List<Socket> stalled = new ArrayList<>();
    private LedgerServer server;
    private Client client;

    @BeforeEach
    void start() throws IOException {
        server = ApiSuite.startNode(options);
        client = new Client(server.uri());
    }

    @AfterEach
    void stop() throws IOException {
        for (Socket socket : stalled) {
            socket.close();
        }
        try {
            client.awaitNothingBorrowed();
        } finally {
            server.close();
        }
    }

    @Test
    void otherClientsAreServedMeanwhile() throws IOException {
        stall();

        client.transfer(client.open("From", 1), client.open("To", 0), 1).then().statusCode(201);

        client.awaitPool(Map.of("active", 0, "openRequests", CLIENTS + 1));
    }

    @Test
    void eachStalledClientGets408AndIsDisconnected() throws IOException {
        options.uploadSeconds = 1;
        stall();

        for (Socket socket : stalled) {
            assertThat(Client.rest(socket))
                    .startsWith("HTTP/1.1 408")
                    .contains("Connection: close", "application/problem+json", "did not arrive within");
        }
    }

    @Test
    void anUploadThatTricklesGets408Too() throws IOException {
        options.uploadSeconds = 1;
        try (Socket trickling = client.beginUpload("/api/accounts", 60_000)) {
            assertThat(Client.trickleUntilTheResponse(trickling)).isEqualTo("HTTP/1.1 408");
        }
    }

    private void stall() throws IOException {
        while (stalled.size() < CLIENTS) {
            Socket socket = client.beginUpload(stalled.size() % 2 == 0 ? "/api/accounts" : "/api/transfers", 99);
            stalled.add(socket);
            socket.getOutputStream().write('{');
        }
    }
}
