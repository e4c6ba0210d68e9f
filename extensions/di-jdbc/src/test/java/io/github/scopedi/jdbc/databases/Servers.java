package io.github.scopedi.jdbc.databases;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.h2.tools.Server;

/** Starts each database once for the JVM, on a free loopback port and with data of its own. */
final class Servers {
    static final String HOST = "127.0.0.1";
    static final Duration PATIENCE = Duration.ofSeconds(60);

    /** H2 gives up on a lock after two seconds by default, which a busy machine can take to reach the next line. */
    static final String H2_IN_MEMORY = "jdbc:h2:mem:test;USER=sa;DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=60000";

    private static final Map<Database, Integer> PORTS = new EnumMap<>(Database.class);
    private static final Map<Database, Connection> OBSERVERS = new EnumMap<>(Database.class);

    private Servers() {}

    static synchronized int port(Database database, Callable<Integer> start) {
        if (!PORTS.containsKey(database)) {
            try {
                PORTS.put(database, start.call());
            } catch (Exception e) {
                throw new IllegalStateException(database + " did not start.", e);
            }
        }
        return PORTS.get(database);
    }

    /** Returns the one connection through which the tests look at the database. Its callers do not close it. */
    static synchronized Connection observer(Database database) throws SQLException {
        if (!OBSERVERS.containsKey(database)) {
            OBSERVERS.put(database, database.connect());
        }
        return OBSERVERS.get(database);
    }

    static int startH2() throws SQLException {
        System.setProperty("h2.bindAddress", HOST);
        createOtherSchema(H2_IN_MEMORY);
        return Server.createTcpServer("-tcpPort", "0", "-tcpDaemon").start().getPort();
    }

    static int startPostgres() throws IOException, SQLException {
        // The server registers a shutdown hook, which stops it and deletes its data.
        int port = EmbeddedPostgres.builder()
                .setPGStartupWait(PATIENCE)
                .setServerConfig("listen_addresses", HOST)
                .setServerConfig("deadlock_timeout", "100ms")
                .start()
                .getPort();
        createOtherSchema(Database.POSTGRESQL.urlAt(port));
        return port;
    }

    static int startMariaDb() throws IOException, InterruptedException, SQLException {
        Path home = Files.createTempDirectory("mariadb");
        if (launch(home, "mariadb-install-db", "--skip-test-db").waitFor() != 0) {
            throw new IOException("mariadb-install-db failed: " + Files.readString(home.resolve("log")));
        }
        Path setup = Files.writeString(home.resolve("setup.sql"), """
                CREATE DATABASE test;
                CREATE USER test@'127.0.0.1';
                GRANT ALL ON *.* TO test@'127.0.0.1';
                """);
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Process server = launch(
                home,
                "mariadbd",
                "--init-file=" + setup,
                "--port=" + port,
                "--bind-address=" + HOST,
                "--socket=" + home.resolve("socket"),
                "--innodb-flush-log-at-trx-commit=0",
                "--skip-name-resolve");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, home)));
        String url = Database.MARIADB.urlAt(port);
        Database.await("MariaDB to start", () -> {
            if (!server.isAlive()) {
                throw new IOException("mariadbd has stopped: " + Files.readString(home.resolve("log")));
            }
            return accepts(url);
        });
        createOtherSchema(url);
        return port;
    }

    private static boolean accepts(String url) {
        try (Connection connection = DriverManager.getConnection(url)) {
            return connection.isValid(0);
        } catch (SQLException notYet) {
            return false;
        }
    }

    private static void createOtherSchema(String url) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute("create schema other");
        }
    }

    private static Process launch(Path home, String program, String... options) throws IOException {
        Path found = Stream.of((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IOException(program + " is missing. On Debian, .ci/services installs it."));
        List<String> command = new ArrayList<>(List.of(found.toString(), "--no-defaults"));
        command.add("--user=" + System.getProperty("user.name"));
        command.add("--datadir=" + home.resolve("data"));
        command.addAll(List.of(options));
        Redirect log = Redirect.appendTo(home.resolve("log").toFile());
        return new ProcessBuilder(command)
                .redirectOutput(log)
                .redirectError(log)
                .start();
    }

    private static void stop(Process server, Path home) {
        server.destroyForcibly().onExit().join();
        try (Stream<Path> files = Files.walk(home)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
