package io.github.scopedi.example;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** Many requests to one node over kept connections, counted by status. A POST is never sent twice. */
final class Traffic {
    static final int NO_ANSWER = 0;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Integer, Integer> statuses = new ConcurrentSkipListMap<>();
    private final Client node;

    Traffic(Client node) {
        this.node = node;
    }

    HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return send(request(path));
    }

    HttpResponse<String> post(String path, String json) throws IOException, InterruptedException {
        return send(request(path).header("Content-Type", "application/json").POST(BodyPublishers.ofString(json)));
    }

    HttpResponse<String> transfer(Bank bank, int turn) throws IOException, InterruptedException {
        HttpResponse<String> response = post("/api/transfers", bank.crossingTransfer(turn));
        bank.record(response.statusCode(), response.body());
        return response;
    }

    void transferUnlessDead(Bank bank, int turn) throws InterruptedException {
        try {
            transfer(bank, turn);
        } catch (IOException killed) {
            // The request has been counted as NO_ANSWER.
        }
    }

    Map<Integer, Integer> statuses() {
        return statuses;
    }

    int count(int status) {
        return statuses.getOrDefault(status, 0);
    }

    void awaitMore(int status, int more) {
        int goal = count(status) + more;
        Machine.await(more + " more answers with " + status)
                .until(this::statuses, counts -> counts.getOrDefault(status, 0) >= goal);
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(node.uri().resolve(path)).timeout(Machine.PATIENCE);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        int status = NO_ANSWER;
        try {
            HttpResponse<String> response = http.send(request.build(), BodyHandlers.ofString());
            status = response.statusCode();
            return response;
        } finally {
            statuses.merge(status, 1, Integer::sum);
        }
    }
}
