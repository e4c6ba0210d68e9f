package io.github.scopedi.sessions;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.time.Duration;
import java.util.logging.LogManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Gives a class of tests a PostgreSQL server. */
abstract class OnPostgres {
    static EmbeddedPostgres postgres;

    @BeforeAll
    static void startDatabase() throws IOException {
        LogManager.getLogManager().reset();
        postgres = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofSeconds(60))
                .setServerConfig("listen_addresses", "127.0.0.1")
                .start();
    }

    @AfterAll
    static void stopDatabase() throws IOException {
        postgres.close();
    }
}
