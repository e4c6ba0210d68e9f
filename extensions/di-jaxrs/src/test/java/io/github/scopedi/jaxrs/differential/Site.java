package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.servlet.site.Waiting.awaited;

import io.github.scopedi.servlet.site.Client;
import jakarta.ws.rs.core.MediaType;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Sends a test's requests to the current deployment. Headers are given as alternating names and values. */
final class Site {
    final Setup setup;
    private final Supplier<Client> client;
    private final Consumer<Reply> recorder;

    Site(Setup setup, Supplier<Client> client, Consumer<Reply> recorder) {
        this.setup = setup;
        this.client = client;
        this.recorder = recorder;
    }

    Reply get(String path, String... headers) {
        return start("GET", path, "", headers).get();
    }

    Reply post(String path, String body, String... headers) {
        return start("POST", path, body, headers).get();
    }

    Reply postForm(String path, String form, String... headers) {
        Stream<String> type = Stream.of("Content-Type", MediaType.APPLICATION_FORM_URLENCODED);
        return post(path, form, Stream.concat(type, Stream.of(headers)).toArray(String[]::new));
    }

    /** Sends a request, and returns a supplier that waits for the response. */
    Supplier<Reply> start(String method, String path, String body, String... headers) {
        URI uri = client.get().uri(path);
        HttpRequest.Builder request =
                HttpRequest.newBuilder(uri).method(method, HttpRequest.BodyPublishers.ofString(body));
        CompletableFuture<HttpResponse<String>> response =
                client.get().send(headers.length == 0 ? request : request.headers(headers));
        return () -> {
            Reply reply = new Reply(setup, awaited(response));
            recorder.accept(reply);
            return reply;
        };
    }
}
