package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.h2.store.fs.FilePath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An H2 file after a crash. A copy of the open file is what {@code kill -9} would leave, so these tests try a crash
 * after every transfer. H2 reuses file space after 45 seconds, which the tests shorten so that a short pause is enough.
 */
class H2FileTest {
    private static final String QUICK_REUSE = ";RETENTION_TIME=30";
    private static final String COUNT = "SELECT COUNT(*) FROM transfers";
    private static final int TRANSFERS = 12;

    @TempDir
    Path directory;

    @Test
    void keepsEveryTransferThatWasConfirmedBetweenPauses() throws Exception {
        try (LedgerServer node = ApiSuite.startNode(database("ledger" + QUICK_REUSE), 2)) {
            Client client = new Client(node.uri());
            long from = client.open("From", 100);
            long to = client.open("To", 0);
            for (int n = 1; n <= TRANSFERS; n++) {
                client.transfer(from, to, 1).then().statusCode(201);
                crashAfter(n);
            }
        }

        for (int n = 1; n <= TRANSFERS; n++) {
            assertThat(database("crash" + n).number(COUNT))
                    .as("after the crash")
                    .isEqualTo(n);
            assertThat(database("crash" + n).number(COUNT))
                    .as("after another restart")
                    .isEqualTo(n);
        }
        assertThat(Files.size(file("ledger")))
                .as("the size after a stop")
                .isLessThan(Files.size(file("crash" + TRANSFERS)) / 2);
    }

    @Test
    void opensWholeWhatAnEarlierReleaseLeftInACrash() throws Exception {
        writeAsEarlierReleasesDid();

        List<Integer> damaged = new ArrayList<>();
        for (int n = 1; n <= TRANSFERS && damaged.size() < 2; n++) {
            Files.copy(file("crash" + n), file("restarted" + n));
            long afterRestart = database("restarted" + n).number(COUNT);
            if (afterRestart < n) {
                damaged.add(n);
                assertThat(countAtStart("crash" + n)).isEqualTo(n);
                assertThat(database("crash" + n).number(COUNT)).isEqualTo(n);
                assertThat(directory.resolve("crash" + n + ".mv.db.bak")).exists();
                // If an earlier release has already opened the file, H2 alone would go on to lose older transfers.
                assertThat(countAtStart("restarted" + n)).isBetween(afterRestart, (long) n);
            }
        }
        assertThat(damaged).as("files of which H2 alone loses transfers").isNotEmpty();
    }

    @Test
    void aCommitThatCannotBeSyncedIs500() throws Exception {
        FilePath.register(new FailingDisk());
        try (LedgerServer node =
                ApiSuite.startNode(new Database("jdbc:h2:failing:" + directory.resolve("ledger"), "ann", ""), 1)) {
            Client client = new Client(node.uri());
            long from = client.open("From", 100);
            long to = client.open("To", 0);

            FailingDisk.FAIL_NEXT_SYNC.set(true);
            Client.assertProblem(client.transfer("doubt", from, to, 1), 500, "may or may not have been stored");

            Machine.await("the retry to succeed")
                    .until(() -> client.transfer("doubt", from, to, 1).statusCode() == 201);
            assertThat(client.balance(to)).isEqualTo(1);
        }
    }

    /** Those releases had the first migration, H2's default settings, and a checkpoint after each commit. */
    private void writeAsEarlierReleasesDid() throws Exception {
        Database old = database("ledger" + QUICK_REUSE);
        try (Connection connection = old.connect();
                Statement statement = connection.createStatement()) {
            Flyway.configure()
                    .dataSource(old.url(), old.user(), old.password())
                    .locations("db/h2")
                    .target("1")
                    .load()
                    .migrate();
            statement.execute("INSERT INTO accounts (name, balance) VALUES ('From', 100), ('To', 0)");
            connection.setAutoCommit(false);
            for (int n = 1; n <= TRANSFERS; n++) {
                statement.execute("UPDATE accounts SET balance = balance + CASE id WHEN 1 THEN -1 ELSE 1 END");
                statement.execute("INSERT INTO transfers (from_id, to_id, amount) VALUES (1, 2, 1)");
                connection.commit();
                statement.execute("CHECKPOINT SYNC");
                crashAfter(n);
            }
        }
    }

    private long countAtStart(String name) throws Exception {
        try (LedgerServer node = ApiSuite.startNode(database(name), 1)) {
            return new Client(node.uri())
                    .get("/api/accounts/1/statement")
                    .jsonPath()
                    .getList("id")
                    .size();
        }
    }

    private void crashAfter(int transfer) throws Exception {
        Files.copy(file("ledger"), file("crash" + transfer));
        Thread.sleep(transfer % 3 == 0 ? 40 : 0); // The pause is the input.
    }

    private Path file(String name) {
        return directory.resolve(name + ".mv.db");
    }

    private Database database(String name) {
        return new Database("jdbc:h2:" + directory.resolve(name) + ";MAX_COMPACT_TIME=0", "ann", "");
    }
}
