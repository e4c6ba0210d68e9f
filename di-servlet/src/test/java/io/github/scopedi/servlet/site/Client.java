package io.github.scopedi.servlet.site;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.scopedi.servlet.engines.Server;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Talks HTTP/1.1 to one application of a server on this machine. */
public final class Client {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int port;
    private final String contextPath;

    public Client(Server server, String contextPath) {
        this(server.port(), contextPath);
    }

    public Client(int port, String contextPath) {
        this.port = port;
        this.contextPath = contextPath;
    }

    public HttpResponse<String> get(String path) {
        return awaited(send("GET", path));
    }

    /** Uses POST, which the client never repeats by itself when a connection breaks. */
    public HttpResponse<String> post(String path) {
        return awaited(send("POST", path));
    }

    public CompletableFuture<HttpResponse<String>> send(String method, String path) {
        return send(HttpRequest.newBuilder(uri(path)).method(method, HttpRequest.BodyPublishers.noBody()));
    }

    public CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    /** Returns the body of the answer, and leaves no connection open. */
    public String fetch(String path) throws IOException {
        return exchange(path, "close").body();
    }

    /** For load. The blocking client has no thread of its own that could race with the reuse of a connection. */
    public Answer getBlocking(String path) throws IOException {
        return exchange(path, "keep-alive");
    }

    public record Answer(int status, String body) {}

    public Answer exchange(String path, String connectionHeader) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) uri(path).toURL().openConnection();
        connection.setRequestProperty("Connection", connectionHeader);
        connection.setReadTimeout((int) Waiting.LIMIT.toMillis());
        int status = connection.getResponseCode();
        try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Answer(status, body == null ? "" : new String(body.readAllBytes(), UTF_8));
        } finally {
            if (connectionHeader.equals("close")) {
                connection.disconnect();
            }
        }
    }

    public URI uri(String path) {
        return URI.create("http://" + Server.HOST + ":" + port + contextPath + path);
    }

    /** Sends a request on a connection of its own. Closing the socket resets it, as when a client vanishes. */
    public Socket connect(String path, String... headers) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoLinger(true, 0);
        socket.setSoTimeout((int) Waiting.LIMIT.toMillis());
        String head = "GET " + contextPath + path + " HTTP/1.1\r\nHost: " + Server.HOST + "\r\n"
                + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining()) + "\r\n";
        socket.getOutputStream().write(head.getBytes(UTF_8));
        return socket;
    }
}
