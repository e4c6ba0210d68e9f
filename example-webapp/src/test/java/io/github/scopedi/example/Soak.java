package io.github.scopedi.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs only in the {@code soak} profile. The data is in PostgreSQL, so whatever grows in the node's heap is a leak. */
class Soak {
    private static final int ROUNDS = 5;
    private static final int REQUESTS_A_ROUND = 40_000;
    private static final Pattern TOTAL = Pattern.compile("(?m)^Total +[0-9]+ +([0-9]+)");

    @Test
    void serves200000RequestsIn128Megabytes(@TempDir Path directory) throws Exception {
        List<String> smallHeap = List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError");
        try (PostgresServer postgres = new PostgresServer(directory);
                Node node = new Node(smallHeap, postgres.database().environment(), "--port=0")) {
            Client client = node.client();
            Bank bank = new Bank(client);
            Traffic traffic = new Traffic(client);
            List<Long> heap = new ArrayList<>();

            for (int round = 1; round <= ROUNDS; round++) {
                Crowd.run(REQUESTS_A_ROUND, turn -> request(traffic, bank, turn));
                client.awaitNothingBorrowed();
                heap.add(liveBytes(node));
                System.out.printf(
                        "%d requests: heap after GC %d KiB, pool %s, statuses %s%n",
                        round * REQUESTS_A_ROUND,
                        heap.get(round - 1) / 1024,
                        client.get("/api/pool").asString(),
                        traffic.statuses());
            }

            assertThat(traffic.statuses().values().stream()
                            .mapToInt(Integer::intValue)
                            .sum())
                    .isEqualTo(200_000);
            assertThat(bank.audit(postgres.database())).isEqualTo(traffic.count(201));
            // The smallest object has 16 bytes, so keeping one for each request would add more than 2 MiB.
            assertThat(heap.get(ROUNDS - 1) - heap.get(0))
                    .as("growth after the first round")
                    .isLessThan(2 << 20);
        }
    }

    private static void request(Traffic traffic, Bank bank, int turn) throws Exception {
        String account = "/api/accounts/" + bank.account(turn / 10);
        switch (turn % 10) {
            case 0, 1, 2, 3 ->
                assertThat(traffic.transfer(bank, turn).statusCode()).isIn(201, 409);
            case 4, 5 ->
                assertThat(traffic.get(account + "/statement").statusCode()).isEqualTo(200);
            case 6 -> assertThat(traffic.get(account).statusCode()).isEqualTo(200);
            case 7 -> assertThat(traffic.get("/api/connections").statusCode()).isEqualTo(200);
            case 8 ->
                assertThat(traffic.get("/api/accounts/0/statement").statusCode())
                        .isEqualTo(404);
            default ->
                assertThat(traffic.post("/api/transfers", "{").statusCode()).isEqualTo(400);
        }
    }

    /** The histogram forces a full collection, and adds up what survives it. */
    private static long liveBytes(Node node) throws Exception {
        Process jcmd = new ProcessBuilder(Machine.jdkTool("jcmd"), String.valueOf(node.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
        Matcher total = TOTAL.matcher(histogram);
        assertThat(total.find()).as(histogram).isTrue();
        return Long.parseLong(total.group(1));
    }
}
