package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What does not depend on the database: the page, the inspector, correlation ids, and broken HTTP. */
class HttpTest {
    private static final String HEADER = "X-Correlation-Id";
    private static final String EXPECT = "Expect: 100-continue\r\n\r\n";
    private static final String UUID = "[0-9a-f-]{36}";

    private static LedgerServer server;
    private static Client client;

    @BeforeAll
    static void start() throws IOException {
        server = ApiSuite.startNode(Options.parse(Map.of(), "--port=0"));
        client = new Client(server.uri());
    }

    @AfterEach
    void leavesNothingBorrowed() {
        client.awaitNothingBorrowed();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource({"/, text/html, <h1>Ledger", "/ledger.css, text/css, :root", "/ledger.js, text/javascript, fetch("})
    void servesThePage(String path, String mediaType, String content) {
        Response response = client.get(path);

        assertThat(response.contentType()).isEqualTo(mediaType + ";charset=utf-8");
        assertThat(response.header("Content-Security-Policy")).startsWith("default-src 'self'");
        assertThat(response.asString()).contains(content);
    }

    @Test
    void servesTheInspector() {
        assertThat(client.get("/di").asString()).contains("<svg", "connection", "TransferServlet");
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST", "PATCH", "TRACE"})
    void theInspectorRefusesOtherMethodsLikeEveryPath(String method) {
        Response response = client.request().request(method, "/di");

        assertProblem(response, 405, "GET, HEAD");
        assertThat(response.header("Allow")).isEqualTo("GET, HEAD");
    }

    @Test
    void answersHeadLikeGetWithoutTheBody() {
        Response response = client.request().head("/api/accounts");

        response.then().statusCode(200).contentType("application/json");
        assertThat(response.asString()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/pool", "/api/accounts/404/statement", "/nowhere", "/di"})
    void sendsBackACorrelationId(String path) {
        String id = "aZ09._-" + "x".repeat(57);

        assertThat(client.request().header(HEADER, id).get(path).header(HEADER)).isEqualTo(id);
    }

    @Test
    void replacesACorrelationIdThatIsNotSafe() {
        for (String id : new String[] {"", "two words", "<b>", "é", "x".repeat(65)}) {
            assertThat(client.request().header(HEADER, id).get("/api/pool").header(HEADER))
                    .matches(UUID);
        }
    }

    @Test
    void givesEachRequestANewCorrelationId() {
        String first = client.get("/api/pool").header(HEADER);

        assertThat(client.get("/api/pool").header(HEADER)).matches(UUID).isNotEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource({
        "GET /api/accounts?limit=%zz HTTP/1.1, 400",
        "GET /api/accounts?limit=%ff HTTP/1.1, 400",
        "GET /api/%zz HTTP/1.1, 400",
        "GET /../pom.xml HTTP/1.1, 400",
        "POST /api/accounts HTTP/1.1, 415"
    })
    void answersBrokenHttpWithAProblem(String requestLine, int status) throws IOException {
        assertThat(client.exchange(requestLine + "\r\nHost: localhost\r\nConnection: close\r\n\r\n"))
                .startsWith("HTTP/1.1 " + status)
                .contains("Content-Type: application/problem+json", "\"status\":" + status)
                .doesNotContain("Exception");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ";",
                "application/json;charset",
                "application/json;charset=",
                "application/json;charset=\"utf-8"
            })
    void refusesAMalformedContentType(String contentType) throws IOException {
        String head =
                "POST /api/accounts HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\nContent-Type: " + contentType;

        assertThat(client.exchange(head + "\r\n\r\n{}")).startsWith("HTTP/1.1 415");
    }

    @Test
    void refusesABodyThatEndsEarly() throws IOException {
        String head =
                "POST /api/accounts HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 99";

        assertThat(client.exchange(head + "\r\n\r\n{\"name\":\"Cut\",\"balance\":1}"))
                .startsWith("HTTP/1.1 400");
        assertThat(client.get("/api/accounts").asString()).isEqualTo("[]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/accounts", "/api/transfers"})
    void refusesADeclaredOversizeBodyWithoutAskingForIt(String path) throws IOException {
        assertThat(firstLine(Client.postHead(path, 10_000_000) + EXPECT)).startsWith("HTTP/1.1 413");
        assertThat(firstLine(Client.postHead(path, 65_537) + EXPECT)).startsWith("HTTP/1.1 413");
        assertThat(firstLine(Client.postHead(path, 1L << 32) + "\r\n")).startsWith("HTTP/1.1 413");
        assertThat(firstLine(Client.postHead(path, 65_536) + EXPECT)).startsWith("HTTP/1.1 100");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "GZIP", "br", "x-unknown", "identity, gzip", "identity\r\nContent-Encoding: gzip"})
    void refusesAnEncodedBodyWithoutAskingForIt(String encoding) throws IOException {
        for (String path : List.of("/api/accounts", "/api/transfers")) {
            String head = Client.postHead(path, 2) + "Content-Encoding: " + encoding + "\r\n";

            assertThat(client.exchange(head + "\r\n{}"))
                    .startsWith("HTTP/1.1 415")
                    .contains("Content-Encoding");
            assertThat(firstLine(head + EXPECT)).startsWith("HTTP/1.1 415");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "Identity, identity", ""})
    void readsABodyWhoseEncodingIsNone(String encoding) throws IOException {
        String head = Client.postHead("/api/accounts", 2) + "Content-Encoding: " + encoding + "\r\n";

        assertThat(client.exchange(head + "\r\n{}")).startsWith("HTTP/1.1 400").contains("is missing");
    }

    @Test
    void keepsTheConnectionAfterAnError() throws IOException {
        String refused = Client.rawPost("/api/transfers", Client.transferJson(1, 2, 3));

        assertThat(client.exchange(refused + "GET /api/pool HTTP/1.1\r\nHost: localhost\r\n\r\n"))
                .containsSubsequence("HTTP/1.1 404", "Cache-Control: no-store", "HTTP/1.1 200");
    }

    private static String firstLine(String request) throws IOException {
        try (Socket socket = client.sendRaw(request)) {
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
        }
    }
}
