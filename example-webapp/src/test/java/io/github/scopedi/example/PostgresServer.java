package io.github.scopedi.example;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A real PostgreSQL that can be stopped, and started again on the same port and data. */
final class PostgresServer implements DatabaseServer {
    private final Path directory;
    private final int port = Machine.freePort();
    private EmbeddedPostgres running;

    PostgresServer(Path directory) throws IOException {
        this.directory = directory;
        start();
    }

    @Override
    public Database database() {
        return new Database("jdbc:postgresql://127.0.0.1:" + port + "/postgres", "postgres", "");
    }

    @Override
    public void start() throws IOException {
        running = EmbeddedPostgres.builder()
                .setDataDirectory(directory)
                .setCleanDataDirectory(false)
                .setPort(port)
                .setServerConfig("synchronous_commit", "off") // which the node must not rely on
                .setPGStartupWait(Duration.ofSeconds(60))
                .start();
    }

    @Override
    public void crash() throws IOException {
        Path pidFile = directory.resolve("postmaster.pid");
        ProcessHandle main = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(pidFile).get(0)))
                .orElseThrow();
        List<ProcessHandle> all =
                Stream.concat(Stream.of(main), main.descendants()).toList();
        all.forEach(ProcessHandle::destroyForcibly);
        Machine.await("PostgreSQL to be gone").until(() -> all.stream().noneMatch(ProcessHandle::isAlive));
        Files.delete(pidFile); // so that closing signals no process that has since got its id
        running.close();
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
