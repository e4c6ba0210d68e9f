package io.github.scopedi.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.RestAssured;
import io.restassured.config.EncoderConfig;
import io.restassured.config.HttpClientConfig;
import io.restassured.config.RestAssuredConfig;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One node, as its users see it over HTTP. */
record Client(URI uri) {
    private static final RestAssuredConfig CONFIG = RestAssuredConfig.config()
            .encoderConfig(EncoderConfig.encoderConfig().appendDefaultContentCharsetToContentTypeIfUndefined(false))
            .httpClient(HttpClientConfig.httpClientConfig().readTimeout(Machine.PATIENCE));

    RequestSpecification request() {
        return RestAssured.given().config(CONFIG).baseUri(uri.toString()).urlEncodingEnabled(false);
    }

    Response get(String path) {
        return read(request().get(path));
    }

    Response post(String path, String json) {
        return post(path, "application/json", json.getBytes(UTF_8));
    }

    Response post(String path, String contentType, byte[] body) {
        return read(request().contentType(contentType).body(body).post(path));
    }

    long open(String name, long balance) {
        Response response =
                post("/api/accounts", Json.MAPPER.writeValueAsString(Map.of("name", name, "balance", balance)));
        return response.then().statusCode(201).extract().jsonPath().getLong("id");
    }

    long balance(long account) {
        return get("/api/accounts/" + account)
                .then()
                .statusCode(200)
                .extract()
                .jsonPath()
                .getLong("balance");
    }

    Response transfer(long from, long to, long amount) {
        return post("/api/transfers", transferJson(from, to, amount));
    }

    Response transfer(String key, long from, long to, long amount) {
        return read(request()
                .header("Idempotency-Key", key)
                .contentType("application/json")
                .body(transferJson(from, to, amount).getBytes(UTF_8))
                .post("/api/transfers"));
    }

    CompletableFuture<Response> transferInBackground(long from, long to, long amount) {
        return CompletableFuture.supplyAsync(() -> transfer(from, to, amount), task -> new Thread(task).start());
    }

    int databaseConnections() {
        return get("/api/connections").then().statusCode(200).extract().path("database");
    }

    void awaitPool(Map<String, Integer> figures) {
        Machine.await("the pool's figures")
                .untilAsserted(() -> assertThat(get("/api/pool").jsonPath().<String, Integer>getMap(""))
                        .containsAllEntriesOf(figures));
    }

    /** An answer can arrive just before its request's container closes, hence the wait. */
    void awaitNothingBorrowed() {
        awaitPool(Map.of("active", 0, "waiting", 0, "openRequests", 1));
    }

    /** Sends what no HTTP client would, and leaves the socket open. */
    Socket sendRaw(String text) throws IOException {
        Socket socket = new Socket(uri.getHost(), uri.getPort());
        socket.setSoTimeout((int) Machine.PATIENCE.toMillis());
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }

    /** Begins a POST, and returns once the node is waiting for the body. */
    Socket beginUpload(String path, int length) throws IOException {
        String goOn = "HTTP/1.1 100 Continue\r\n\r\n";
        Socket socket = sendRaw(postHead(path, length) + "Expect: 100-continue\r\n\r\n");
        assertThat(socket.getInputStream().readNBytes(goOn.length()))
                .asString(UTF_8)
                .isEqualTo(goOn);
        return socket;
    }

    /** Sends a byte now and then until the node responds, and returns the response's protocol and status. */
    static String trickleUntilTheResponse(Socket upload) throws IOException {
        Machine.await("a response").pollInterval(Duration.ofMillis(200)).until(() -> {
            boolean responded = upload.getInputStream().available() > 0;
            if (!responded) {
                upload.getOutputStream().write(' ');
            }
            return responded;
        });
        return new String(upload.getInputStream().readNBytes(12), UTF_8);
    }

    /** Sends it, and returns all that comes back. */
    String exchange(String text) throws IOException {
        try (Socket socket = sendRaw(text)) {
            socket.shutdownOutput();
            return rest(socket);
        }
    }

    static String rest(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    /** The head of a request with a JSON body, to which more header lines may be added. */
    static String postHead(String path, long length) {
        return "POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                + length + "\r\n";
    }

    static String rawPost(String path, String json) {
        return postHead(path, json.length()) + "\r\n" + json;
    }

    static String transferJson(long from, long to, long amount) {
        return "{\"from\":" + from + ",\"to\":" + to + ",\"amount\":" + amount + "}";
    }

    /** Checks an error: its form, what it says, that it hides the insides, and that only a 503 invites a retry. */
    static void assertProblem(Response response, int status, String detail) {
        assertThat(response.statusCode()).as(response.asString()).isEqualTo(status);
        assertThat(response.contentType()).isEqualTo("application/problem+json");
        assertThat(response.header("Retry-After")).isEqualTo(status == 503 ? "1" : null);
        assertThat(response.jsonPath().<String, Object>getMap(""))
                .containsOnlyKeys("title", "status", "detail")
                .containsEntry("status", status);
        assertThat(response.jsonPath().getString("detail"))
                .contains(detail)
                .doesNotContain("Exception", "SQL", "SELECT", "INSERT", "java.");
    }

    /** REST Assured frees its socket only once the body has been read. */
    private static Response read(Response response) {
        response.asByteArray();
        return response;
    }
}
