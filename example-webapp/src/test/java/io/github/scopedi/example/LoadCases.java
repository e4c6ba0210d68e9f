package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.junit.jupiter.api.Test;

/** Sixteen clients against four connections. */
interface LoadCases extends RunningLedger {
    @Test
    default void conservesMoneyThrough2000CrossingTransfers() throws Exception {
        Bank bank = new Bank(client());
        Map<Integer, Integer> statuses = new ConcurrentSkipListMap<>();
        Set<Integer> connectionCounts = ConcurrentHashMap.newKeySet();
        Machine.await("only the pool's connections").until(() -> client().databaseConnections() == POOL_SIZE);

        Crowd.run(2_000, turn -> {
            Response response = client().post("/api/transfers", bank.crossingTransfer(turn));
            bank.record(response.statusCode(), response.asString());
            statuses.merge(response.statusCode(), 1, Integer::sum);
            if (turn % 10 == 0) {
                connectionCounts.add(client().databaseConnections());
            }
        });

        System.out.println(getClass().getSimpleName() + ": crossing transfers by status " + statuses);
        assertThat(statuses).containsOnlyKeys(201, 409);
        assertThat(statuses.get(201) + statuses.get(409)).isEqualTo(2_000);
        assertThat(connectionCounts).containsExactly(POOL_SIZE);
        assertThat(bank.audit(database())).isEqualTo(statuses.get(201));
    }

    /** Without its table, a transfer throws after it has changed both balances, and a statement on its worker. */
    @Test
    default void rollsBackAndReturnsTheConnectionsOfRequestsThatThrow() throws Exception {
        Bank bank = new Bank(client());
        database().execute("ALTER TABLE transfers RENAME TO transfers_away");
        try {
            Machine.await("only the pool's connections").until(() -> client().databaseConnections() == POOL_SIZE);
            Crowd.run(100, turn -> {
                assertProblem(client().post("/api/transfers", bank.crossingTransfer(turn)), 500, "The request failed");
                assertProblem(
                        client().get("/api/accounts/" + bank.account(turn) + "/statement"), 500, "The request failed");
                assertThat(client().databaseConnections()).isEqualTo(POOL_SIZE);
            });
            client().awaitNothingBorrowed();
        } finally {
            database().execute("ALTER TABLE transfers_away RENAME TO transfers");
        }

        // These commits would also store whatever the failed requests had left on their connections.
        Crowd.run(40, turn -> client().open("Later", 0));
        assertThat(bank.audit(database())).isZero();
    }
}
