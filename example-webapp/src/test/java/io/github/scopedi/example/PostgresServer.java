package io.github.scopedi.example;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** A real PostgreSQL that can be stopped, and started again on the same port and data. */
final class PostgresServer implements AutoCloseable {
    private final Path directory;
    private final int port = Machine.freePort();
    private EmbeddedPostgres running;

    PostgresServer(Path directory) throws IOException {
        this.directory = directory;
        start();
    }

    Database database() {
        return new Database("jdbc:postgresql://127.0.0.1:" + port + "/postgres", "postgres", "");
    }

    void start() throws IOException {
        running = EmbeddedPostgres.builder()
                .setDataDirectory(directory)
                .setCleanDataDirectory(false)
                .setPort(port)
                .setServerConfig("synchronous_commit", "on")
                .setPGStartupWait(Duration.ofSeconds(60))
                .start();
    }

    /** Ends every session at once, also those in the middle of a transaction. */
    void stop() throws IOException {
        running.close();
    }

    @Override
    public void close() throws IOException {
        stop();
    }
}
