package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which names a node answers to. Every request goes to the node's own port on loopback, whatever it names. */
class HostTest {
    private static LedgerServer server;
    private static Client client;

    @BeforeAll
    static void start() throws IOException {
        server = LedgerServer.start(
                Options.parse(Map.of("ALLOWED_HOSTS", "Proxy.example:8443, dotted.example.,2001:db8::7"), "--port=0"));
        client = new Client(server.uri());
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost",
                "LocalHost:8080",
                "localhost.",
                "localhost.:1",
                "127.0.0.1",
                "127.0.0.1.:80",
                "127.8.9.255",
                "[::1]",
                "[0:0:0:0:0:0:0:1]:8080",
                "[::FFFF:127.0.0.1]",
                "proxy.example",
                "PROXY.example.:443",
                "dotted.example",
                "[2001:DB8:0::7]:80"
            })
    void servesLoopbackAndAllowedNamesInEverySpelling(String host) throws IOException {
        assertThat(ask(client, "GET /api/pool HTTP/1.1", host)).startsWith("HTTP/1.1 200");
        assertThat(ask(client, "GET http://" + host + "/api/pool HTTP/1.1", host))
                .startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "other.example",
                "OTHER.example.:8080",
                "localhost.other.example",
                "127.0.0.1.other.example",
                "127.0.0.256",
                "notlocalhost",
                "sub.proxy.example",
                "0.0.0.0",
                "192.0.2.1",
                "[::]",
                "[2001:db8::1]"
            })
    void refusesOtherNamesAndNamesTheOption(String host) throws IOException {
        assertThat(ask(client, "GET /api/accounts HTTP/1.1", host))
                .startsWith("HTTP/1.1 421")
                .contains("application/problem+json", "X-Correlation-Id", "--allowed-hosts", "ALLOWED_HOSTS");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET /", "GET /di", "HEAD /ledger.js", "POST /api/transfers", "PUT /nowhere"})
    void guardsEveryPath(String request) throws IOException {
        assertThat(ask(client, request + " HTTP/1.1", "other.example")).startsWith("HTTP/1.1 421");
    }

    @ParameterizedTest
    @CsvSource({
        "GET http://other.example/api/pool HTTP/1.1, other.example, 421",
        "GET http://other.example/api/pool HTTP/1.1, localhost, 400",
        "GET http://localhost/api/pool HTTP/1.1, other.example, 400",
        "GET http://other.example/api/pool HTTP/1.0, , 421",
        "GET /api/pool HTTP/1.0, other.example, 421",
        "GET /api/pool HTTP/1.0, , 200",
        "GET /api/pool HTTP/1.1, , 400",
        "GET /api/pool HTTP/1.1, '', 400"
    })
    void judgesAnAbsoluteTargetAndAMissingHost(String requestLine, String host, int status) throws IOException {
        assertThat(ask(client, requestLine, host)).matches("(?s)HTTP/1\\.[01] " + status + " .*");
    }

    @ParameterizedTest
    @CsvSource({"localhost, 421", "0.0.0.0, 200"})
    void refusesOnlyWhileBoundToLoopback(String boundTo, int status) throws IOException {
        try (LedgerServer node = LedgerServer.start(Options.parse(Map.of(), "--port=0", "--host=" + boundTo))) {
            Client local =
                    new Client(URI.create("http://localhost:" + node.uri().getPort()));

            assertThat(ask(local, "GET / HTTP/1.1", "other.example")).startsWith("HTTP/1.1 " + status);
        }
    }

    private static String ask(Client node, String requestLine, String host) throws IOException {
        return node.exchange(requestLine + (host == null ? "" : "\r\nHost: " + host) + "\r\nConnection: close\r\n\r\n");
    }
}
