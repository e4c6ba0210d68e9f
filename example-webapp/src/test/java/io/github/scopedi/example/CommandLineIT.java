package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Starting the runnable jar, and failing to. */
@Tag("system")
class CommandLineIT {
    @Test
    void startsOnLoopbackWithAnEmptyLedgerAndLogsEachRequest() throws Exception {
        try (Node node = new Node(Map.of(), "--port", "0")) {
            Client client = node.client();
            assertThat(node.out()).matches("Listening on http://127\\.0\\.0\\.1:[1-9][0-9]*/\\R");
            assertThat(node.err()).isEmpty();

            assertThat(client.open("First", 1)).isEqualTo(1);
            client.awaitPool(Map.of("max", 10, "idle", 10));
            client.request()
                    .header("X-Correlation-Id", "order-7")
                    .get("/api/accounts/1/statement")
                    .then()
                    .statusCode(200);
            Machine.await("the log")
                    .untilAsserted(() -> assertThat(node.err()).contains("order-7 GET /api/accounts/1/statement 200"));
            assertThat(node.err()).doesNotContain("/api/pool");
        }
    }

    @Test
    void keepsItsDataAcrossARestartAndAsksForThePassword(@TempDir Path directory) throws Exception {
        String url = "jdbc:h2:" + directory.resolve("ledger");
        Map<String, String> right = new Database(url, "ann", "right").environment();
        long account;
        try (Node node = new Node(right, "--port=0")) {
            account = node.client().open("Kept", 42);
            node.sigterm();
            assertThat(node.exitStatus()).isEqualTo(143);
        }

        assertFails(
                new Node(new Database(url, "ann", "hunter2").environment(), "--port=0"),
                1,
                "Wrong user name or password");

        try (Node node = new Node(right, "--port=0")) {
            assertThat(node.client().balance(account)).isEqualTo(42);
        }
    }

    @Test
    void warnsOfAnH2DatabaseThatIsNotSafeFromACrash(@TempDir Path directory) throws Exception {
        Database database = new Database("jdbc:h2:" + directory.resolve("ledger"), "ann", "");
        ApiSuite.startNode(database, 1).close();
        database.execute("CREATE USER clerk PASSWORD ''; GRANT ALL ON SCHEMA public TO clerk");

        try (Node node = new Node(
                Map.of(), "--port=0", "--jdbc-user=clerk", "--jdbc-url=" + database.url() + ";REUSE_SPACE=TRUE")) {
            node.client().open("Served", 1);
            assertThat(node.err()).contains("is no administrator", "without REUSE_SPACE=FALSE");
        }
    }

    @Test
    void helpListsEveryOptionAndVariable() throws Exception {
        try (Node node = new Node(Map.of("JDBC_URL", "hunter2"), "--help")) {
            assertThat(node.exitStatus()).isZero();
            assertThat(node.out())
                    .contains("--port=PORT", "--host=BIND_HOST", "--jdbc-url=JDBC_URL", "--jdbc-user=JDBC_USER")
                    .contains("--pool-size=POOL_SIZE", "--allowed-hosts=ALLOWED_HOSTS", "JDBC_PASSWORD")
                    .doesNotContain("hunter2");
        }
    }

    @Test
    void aBadOptionIsOneLine() throws Exception {
        assertFails(new Node(Map.of(), "--prot=80"), 2, "Unknown option: '--prot=80'");
        assertFails(new Node(Map.of("PORT", "http")), 2, "PORT");
        assertFails(new Node(Map.of(), "--jdbc-url=jdbc:postgresql://127.0.0.1:1?password=hunter2"), 2, "--jdbc-url");
    }

    @Test
    void aTakenPortIsOneLine() throws Exception {
        try (ServerSocket taken = Machine.listen()) {
            int port = taken.getLocalPort();

            assertFails(
                    new Node(Map.of(), "--port=" + port), 1, "Cannot listen on 127.0.0.1:" + port, "already in use");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb"})
    void anUnreachableDatabaseIsOneLine(String kind) throws Exception {
        String url = "jdbc:" + kind + "://127.0.0.1:" + Machine.freePort() + "/ledger?password=hunter2";

        assertFails(new Node(Map.of(), "--port=0", "--jdbc-url", url), 1, "Cannot connect to the database", "refused");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb"})
    void aDatabaseThatNeverAnswersIsOneLine(String kind) throws Exception {
        try (ServerSocket silent = Machine.listen()) {
            String url = "jdbc:" + kind + "://127.0.0.1:" + silent.getLocalPort() + "/ledger";

            assertFails(
                    new Node(Map.of(), "--port=0", "--jdbc-url", url),
                    1,
                    "Cannot connect to the database",
                    "timed out");
        }
    }

    @Test
    void aDatabaseThatHoldsOtherTablesIsLeftAlone(@TempDir Path directory) throws Exception {
        Database other = new Database("jdbc:h2:" + directory.resolve("other"), "ann", "");
        other.execute("CREATE TABLE accounts AS SELECT 7 AS id");

        assertFails(new Node(other.environment(), "--port=0"), 1, "Cannot migrate the database", "non-empty");

        assertThat(other.number("SELECT id FROM accounts")).isEqualTo(7);
    }

    private static void assertFails(Node node, int status, String... words) throws Exception {
        try (node) {
            assertThat(node.exitStatus()).as(node.err()).isEqualTo(status);
            assertThat(node.out()).isEmpty();
            assertThat(node.err()).hasLineCount(1).contains(words).doesNotContain("hunter2");
        }
    }
}
