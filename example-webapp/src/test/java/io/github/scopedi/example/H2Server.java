package io.github.scopedi.example;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** H2's own server, from the runnable jar. */
final class H2Server implements DatabaseServer {
    private final int port = Machine.freePort();
    private final Path directory;
    private Process server;

    H2Server(Path directory) throws IOException {
        this.directory = directory;
        start();
    }

    @Override
    public Database database() {
        return new Database("jdbc:h2:tcp://127.0.0.1:" + port + "/./ledger", "ledger", "secret");
    }

    @Override
    public void start() throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Machine.jdkTool("java"), "-cp", System.getProperty("runnable.jar")));
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Dh2.bindAddress=127.0.0.1", "org.h2.tools.Server"));
        command.addAll(List.of("-tcp", "-tcpPort", String.valueOf(port), "-ifNotExists"));
        server = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(directory.resolve("log").toFile()))
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
        Machine.await("H2 to start").ignoreExceptions().until(() -> database().number("SELECT 1") == 1);
    }

    @Override
    public void crash() {
        server.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        crash();
    }
}
