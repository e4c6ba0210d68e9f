package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class H2Test extends ApiSuite {
    @Override
    Database startDatabase(Path directory) {
        return new Database("jdbc:h2:mem:suite;DB_CLOSE_DELAY=-1", "ledger", "secret");
    }

    @Override
    void stopDatabase() throws SQLException {
        database().execute("SHUTDOWN");
    }

    @Test
    void servesAUserWhoIsNoAdministrator() throws Exception {
        database().execute("CREATE USER clerk PASSWORD ''; GRANT ALL ON SCHEMA public TO clerk");

        try (LedgerServer node = startNode(new Database("jdbc:h2:mem:suite", "clerk", ""), 1)) {
            assertThat(client().balance(new Client(node.uri()).open("Clerk", 7)))
                    .isEqualTo(7);
        }
    }
}
