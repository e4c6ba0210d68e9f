package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The machine's MariaDB on a port and data of its own, with defaults that the migration must not rely on. */
final class MariaDbServer implements DatabaseServer {
    private final int port = Machine.freePort();
    private final Path directory;
    private Process server;

    MariaDbServer(Path directory) throws IOException, InterruptedException {
        this.directory = directory;
        Process install = run("mariadb-install-db", "--skip-test-db");
        assertThat(install.waitFor(2, TimeUnit.MINUTES) && install.exitValue() == 0)
                .as("mariadb-install-db succeeds: %s", Files.readString(directory.resolve("log")))
                .isTrue();
        Files.writeString(directory.resolve("setup.sql"), """
                CREATE DATABASE IF NOT EXISTS ledger;
                CREATE USER IF NOT EXISTS ledger@'127.0.0.1' IDENTIFIED BY 'p@ss word';
                GRANT ALL ON ledger.* TO ledger@'127.0.0.1';
                """);
        start();
    }

    @Override
    public void start() throws IOException {
        server = run(
                "mariadbd",
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--socket=" + directory.resolve("socket"),
                "--skip-name-resolve",
                "--init-file=" + directory.resolve("setup.sql"),
                "--character-set-server=latin1",
                "--default-storage-engine=MyISAM");
        Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
        Machine.await("MariaDB to start")
                .failFast(() -> assertThat(server.isAlive())
                        .as("mariadbd runs: %s", Files.readString(directory.resolve("log")))
                        .isTrue())
                .ignoreExceptions()
                .until(() -> database().number("SELECT 1") == 1);
    }

    @Override
    public Database database() {
        return new Database("jdbc:mariadb://127.0.0.1:" + port + "/ledger?sslMode=disable", "ledger", "p@ss word");
    }

    @Override
    public void crash() {
        server.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        crash();
    }

    private Process run(String program, String... options) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Machine.program(program).toString(),
                "--no-defaults",
                "--user=" + System.getProperty("user.name"),
                "--datadir=" + directory.resolve("data")));
        command.addAll(List.of(options));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(directory.resolve("log").toFile()))
                .start();
    }
}
