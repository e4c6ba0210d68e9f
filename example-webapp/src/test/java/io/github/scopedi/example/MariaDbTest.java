package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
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
}
