package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static io.github.scopedi.example.Traffic.NO_ANSWER;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two processes share one PostgreSQL. Under load, one of them is killed, and then the database is restarted. */
@Tag("system")
class OutageIT {
    @Test
    void losesNoMoneyAndTheSurvivorRecovers(@TempDir Path directory) throws Exception {
        // Both start at once, so they also race to migrate the empty database.
        try (PostgresServer postgres = new PostgresServer(directory);
                Node victim = new Node(postgres.database().environment(), "--port=0", "--pool-size=4");
                Node survivor = new Node(postgres.database().environment(), "--port=0", "--pool-size=4")) {
            Client client = survivor.client();
            Bank bank = new Bank(client);
            Traffic toVictim = new Traffic(victim.client());
            Traffic toSurvivor = new Traffic(client);

            Crowd.Turn transfer = turn -> {
                if (turn % 4 < 2 && toVictim.count(NO_ANSWER) == 0) {
                    toVictim.transferUnlessDead(bank, turn);
                } else {
                    HttpResponse<String> response = toSurvivor.transfer(bank, turn);
                    assertThat(response.headers().firstValue("Retry-After").isPresent())
                            .isEqualTo(response.statusCode() == 503);
                }
            };
            try (Crowd crowd = new Crowd(500_000, Duration.ofMinutes(3), transfer)) {
                toVictim.awaitMore(201, 300);
                victim.sigkill();
                toSurvivor.awaitMore(201, 300);
                assertThat(toSurvivor.count(500)).isZero();

                postgres.stop();
                assertProblem(client.get("/api/accounts"), 503, "try again");
                toSurvivor.awaitMore(503, Crowd.CLIENTS);
                client.get("/api/pool").then().statusCode(200);

                postgres.start();
                toSurvivor.awaitMore(201, 300);
                crowd.finish();
            }

            client.awaitNothingBorrowed();
            client.awaitPool(Map.of("idle", 4));
            Machine.await("only the survivor's connections").until(() -> client.databaseConnections() == 4);
            assertThat(toVictim.statuses()).containsKey(NO_ANSWER);
            assertThat(toSurvivor.statuses().keySet()).isSubsetOf(201, 409, 500, 503);
            // Only a commit that was cut off may be 500, and there were four connections to cut.
            assertThat(toSurvivor.count(500)).isLessThanOrEqualTo(4);
            int unknown = toVictim.count(NO_ANSWER) + toSurvivor.count(500);
            int stored = bank.audit(postgres.database());
            assertThat(stored).isBetween(bank.confirmed(), bank.confirmed() + unknown);
            System.out.printf(
                    "Outage: victim %s, survivor %s, %d confirmed, %d stored%n",
                    toVictim.statuses(), toSurvivor.statuses(), bank.confirmed(), stored);
        }
    }
}
