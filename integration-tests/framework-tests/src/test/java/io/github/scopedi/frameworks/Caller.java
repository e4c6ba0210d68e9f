package io.github.scopedi.frameworks;

import static io.github.scopedi.servlet.site.Waiting.awaited;

import io.github.scopedi.servlet.engines.Server;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The client's end of one WebSocket connection. */
final class Caller implements WebSocket.Listener {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final CompletableFuture<String> greeting = new CompletableFuture<>();
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private final WebSocket socket;

    Caller(Server server, String path) {
        URI uri = URI.create("ws://" + Server.HOST + ":" + server.port() + path);
        socket = awaited(HTTP.newWebSocketBuilder().buildAsync(uri, this));
    }

    Caller greeted() {
        awaited(greeting);
        return this;
    }

    void say(String text) {
        awaited(socket.sendText(text, true));
    }

    void hangUp() {
        awaited(socket.sendClose(WebSocket.NORMAL_CLOSURE, ""));
    }

    void vanish() {
        socket.abort();
    }

    void awaitEnd() {
        awaited(end);
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        greeting.complete(text.toString());
        from.request(1);
        return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        end.complete(null);
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        end.complete(null);
    }
}
