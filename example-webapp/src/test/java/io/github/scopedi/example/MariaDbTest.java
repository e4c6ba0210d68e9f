package io.github.scopedi.example;

import static io.github.scopedi.example.Client.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class MariaDbTest extends ApiSuite {
    private MariaDbServer mariaDb;

    @Override
    Database startDatabase(Path directory) throws Exception {
        mariaDb = new MariaDbServer(directory);
        return mariaDb.database();
    }

    @Override
    void stopDatabase() {
        mariaDb.close();
    }

    @Test
    void takesAMySqlUrl() throws Exception {
        long account = client().open("Shared", 7);
        String url = database().url().replace("jdbc:mariadb:", "jdbc:mysql:");

        try (LedgerServer node =
                startNode(new Database(url, database().user(), database().password()), 1)) {
            assertThat(new Client(node.uri()).balance(account)).isEqualTo(7);
        }
    }

    @Test
    void aTableThatStaysLockedIs503() throws Exception {
        try (Connection lock = database().hold("LOCK TABLES accounts WRITE")) {
            assertProblem(client().get("/api/accounts"), 503, "try again");
            lock.rollback();
        }
    }
}
