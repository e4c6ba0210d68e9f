package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A transfer that was answered with 201 outlives {@code kill -9}, of the node and of its database. */
class CrashIT {
    @TempDir
    Path directory;

    @Test
    void anH2FileKeepsEveryTransfer() throws Exception {
        killTheNode(new Database("jdbc:h2:" + directory.resolve("ledger"), "ann", ""));
    }

    /** The short retention time has H2 behave within a second as it otherwise would after 45 seconds. */
    @Test
    @Tag("system")
    void anH2FileSurvivesKillsAfterPausesUnderLoadAndAfterEarlierKills() throws Exception {
        Database database = new Database("jdbc:h2:" + directory.resolve("ledger") + ";RETENTION_TIME=30", "ann", "");
        Bank bank;
        try (Node node = new Node(database.environment(), "--port=0")) {
            bank = new Bank(node.client());
            for (int turn = 0; turn < 7; turn++) {
                Response sent = node.client().transfer(bank.account(turn), bank.account(turn + 1), 1);
                bank.record(sent.statusCode(), sent.asString());
                Thread.sleep(turn < 3 ? 200 : 0); // The pause is the input.
            }
        }
        for (int kills = 0; kills < 2; kills++) {
            try (Node node = new Node(database.environment(), "--port=0")) {
                killUnderLoad(node, bank);
            }
        }

        int stored = bank.audit(database);
        ApiSuite.startNode(database, 1).close();
        assertThat(bank.audit(database)).isEqualTo(stored);
    }

    private static void killUnderLoad(Node node, Bank bank) throws Exception {
        Traffic traffic = new Traffic(node.client());
        try (Crowd crowd = new Crowd(500_000, Duration.ofMinutes(3), turn -> traffic.transferUnlessDead(bank, turn))) {
            traffic.awaitMore(201, 100);
            node.sigkill();
            crowd.finish();
        }
        assertThat(traffic.statuses().keySet()).isSubsetOf(201, 409, Traffic.NO_ANSWER);
    }

    @Tag("system")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "file:%s;WRITE_DELAY=60000;LOCK_TIMEOUT=30000",
                "async:%s;INIT=SET WRITE_DELAY 60000",
                "%s;auto_server=true"
            })
    void soDoesOneWhoseUrlHasSettings(String form) throws Exception {
        killTheNode(new Database("jdbc:h2:" + form.formatted(directory.resolve("ledger")), "ann", ""));
    }

    @Tag("system")
    @ParameterizedTest
    @ValueSource(strings = {"h2", "postgresql", "mariadb"})
    void aServerKeepsEveryTransferAndTheNodeRecoversFromItsCrash(String kind) throws Exception {
        try (DatabaseServer server = start(kind)) {
            killTheNode(server.database());
            crashUnderLoad(server);
        }
    }

    private static void killTheNode(Database database) throws Exception {
        Bank bank;
        try (Node node = new Node(database.environment(), "--port=0")) {
            bank = new Bank(node.client());
            confirm20Transfers(node.client(), bank);
            node.sigkill();
        }

        assertThat(bank.audit(database)).isEqualTo(20);
    }

    private static void crashUnderLoad(DatabaseServer server) throws Exception {
        try (Node node = new Node(server.database().environment(), "--port=0", "--pool-size=4")) {
            Client client = node.client();
            Bank bank = new Bank(client);
            Traffic traffic = new Traffic(client);

            try (Crowd crowd = new Crowd(500_000, Duration.ofMinutes(3), turn -> traffic.transfer(bank, turn))) {
                traffic.awaitMore(201, 100);
                server.crash();
                traffic.awaitMore(503, Crowd.CLIENTS);
                server.start();
                traffic.awaitMore(201, 100);
                crowd.finish();
            }

            client.awaitNothingBorrowed();
            assertThat(traffic.statuses().keySet()).isSubsetOf(201, 409, 500, 503);
            // Only a commit that was cut off may be 500, and there were four connections to cut.
            assertThat(traffic.count(500)).isLessThanOrEqualTo(4);
            assertThat(bank.audit(server.database()))
                    .isBetween(bank.confirmed(), bank.confirmed() + traffic.count(500));
        }
    }

    private static void confirm20Transfers(Client client, Bank bank) {
        for (int turn = 0; turn < 20; turn++) {
            Response sent = client.transfer(bank.account(turn), bank.account(turn + 1), turn + 1);
            bank.record(sent.statusCode(), sent.asString());
        }
        assertThat(bank.confirmed()).isEqualTo(20);
    }

    private DatabaseServer start(String kind) throws Exception {
        return switch (kind) {
            case "h2" -> new H2Server(directory);
            case "postgresql" -> new PostgresServer(directory);
            default -> new MariaDbServer(directory);
        };
    }
}
