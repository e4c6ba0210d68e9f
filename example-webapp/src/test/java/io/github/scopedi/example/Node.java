package io.github.scopedi.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The runnable jar in a process of its own. What it prints stays in {@code target/nodes}. */
final class Node implements AutoCloseable {
    private static final Path JAR = Path.of(System.getProperty("runnable.jar"));
    private static final List<String> VARIABLES = List.of(
            "PORT",
            "BIND_HOST",
            "ALLOWED_HOSTS",
            "JDBC_URL",
            "JDBC_USER",
            "JDBC_PASSWORD",
            "POOL_SIZE",
            "JAVA_TOOL_OPTIONS",
            "JDK_JAVA_OPTIONS",
            "_JAVA_OPTIONS");

    private final Path folder = Files.createTempDirectory(Files.createDirectories(JAR.resolveSibling("nodes")), "");
    private final Process process;

    Node(Map<String, String> environment, String... arguments) throws IOException {
        this(List.of("-XX:TieredStopAtLevel=1"), environment, arguments);
    }

    Node(List<String> jvmOptions, Map<String, String> environment, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(Machine.jdkTool("java")));
        command.addAll(jvmOptions);
        command.addAll(List.of("-Dh2.bindAddress=127.0.0.1", "-jar", JAR.toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile());
        builder.environment().keySet().removeAll(VARIABLES);
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Waits until the node says where it listens. */
    Client client() throws IOException {
        Machine.await("the node to start").until(() -> out().endsWith("\n") || !process.isAlive());
        assertThat(out()).as("the node printed %s", err()).startsWith("Listening on ");
        return new Client(URI.create(out().substring("Listening on ".length()).strip()));
    }

    String out() throws IOException {
        return Files.readString(folder.resolve("out"));
    }

    String err() throws IOException {
        return Files.readString(folder.resolve("err"));
    }

    long pid() {
        return process.pid();
    }

    int exitStatus() throws InterruptedException {
        assertThat(process.waitFor(Machine.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("the node exits")
                .isTrue();
        return process.exitValue();
    }

    void sigterm() {
        process.destroy();
    }

    void sigkill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        sigkill();
    }
}
