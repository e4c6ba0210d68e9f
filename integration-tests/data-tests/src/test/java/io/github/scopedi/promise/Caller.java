package io.github.scopedi.promise;

import static io.github.scopedi.servlet.site.Waiting.awaited;

import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Site;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** A client that sends one request at a time, and keeps its connection for as long as the server does. */
final class Caller {
    static final int NO_STATUS = 0;

    /**
     * What the client has got.
     *
     * @param storedAtOnce the rows that were stored when the response had ended
     */
    record Reply(int status, boolean isComplete, Set<Integer> storedAtOnce) {
        boolean isSuccess() {
            return isComplete && status < 400;
        }
    }

    private final Client site;
    private final String emptyPage;
    private final HttpClient http;

    Caller(Site site, HttpClient.Version protocol) {
        this.site = site.client();
        this.emptyPage = site.route((request, response) -> {});
        this.http = HttpClient.newBuilder().version(protocol).build();
    }

    Reply call(String path, Journal journal) throws IOException {
        try {
            return journal.steps.contains(Step.LET_CLIENT_LEAVE) ? callAndLeave(path, journal) : post(path, journal);
        } catch (AssertionError e) {
            throw new AssertionError(
                    "No end of " + journal.steps + " over " + http.version()
                            + (journal.hasBegun ? "" : ", which has not begun"),
                    e);
        }
    }

    /** Uses POST, which the client never repeats by itself. */
    private Reply post(String path, Journal journal) {
        if (http.version() == HttpClient.Version.HTTP_2) {
            upgradeIfNecessary();
        }
        AtomicInteger status = new AtomicInteger(NO_STATUS);
        HttpRequest request = HttpRequest.newBuilder(site.uri(path))
                .POST(HttpRequest.BodyPublishers.noBody())
                .build();
        boolean isComplete = awaited(http.sendAsync(request, headers -> {
                    status.set(headers.statusCode());
                    return HttpResponse.BodySubscribers.discarding();
                })
                .handle((response, failure) -> failure == null));
        return new Reply(status.get(), isComplete, Entries.storedFor(journal.request));
    }

    /** On Tomcat, the request that upgrades a connection stalls if its response is larger than 64 KB. */
    private void upgradeIfNecessary() {
        HttpRequest request = HttpRequest.newBuilder(site.uri(emptyPage)).build();
        awaited(http.sendAsync(request, HttpResponse.BodyHandlers.discarding()).exceptionally(failure -> null));
    }

    @SuppressWarnings("try") // closing the socket resets the connection
    private Reply callAndLeave(String path, Journal journal) throws IOException {
        try (Socket socket = site.connect(path)) {
            awaited(journal.clientMayLeave);
        }
        journal.clientHasLeft.complete(null);
        return new Reply(NO_STATUS, false, Set.of());
    }
}
