package io.github.scopedi.example;

import java.nio.file.Path;
import java.sql.SQLException;

class H2Test extends ApiSuite {
    @Override
    Database startDatabase(Path directory) {
        return new Database("jdbc:h2:mem:suite;DB_CLOSE_DELAY=-1", "ledger", "secret");
    }

    @Override
    void stopDatabase() throws SQLException {
        database().execute("SHUTDOWN");
    }
}
