package io.github.scopedi.example;

import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.logging.LogManager;
import org.flywaydb.core.api.FlywayException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;

/** Runs the ledger until the process is told to stop. */
public final class Main {
    private Main() {}

    /**
     * Starts the server, or prints one line and exits: with 2 for a bad option, with 1 for any other failure.
     *
     * @param args the options that {@code --help} lists
     */
    public static void main(String[] args) {
        // The PostgreSQL driver would print a malformed URL, password and all, through java.util.logging.
        LogManager.getLogManager().reset();
        try {
            Options options = Options.parse(System.getenv(), args);
            if (options.help) {
                CommandLine.usage(options, System.out);
                return;
            }
            System.out.println("Listening on " + start(options).uri());
        } catch (ParameterException e) {
            exit(ExitCode.USAGE, e.getMessage() + " (see --help)");
        } catch (Exception e) {
            exit(ExitCode.SOFTWARE, explain(e));
        }
    }

    /** A SIGTERM during the start waits for the start to end, because H2 cannot roll back half of a migration. */
    private static LedgerServer start(Options options) throws IOException {
        CompletableFuture<Runnable> stop = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop.join().run(), "shutdown"));
        try {
            LedgerServer server = LedgerServer.start(options);
            stop.complete(server::close);
            return server;
        } finally {
            stop.complete(() -> {}); // A failed start has nothing to stop.
        }
    }

    private static String explain(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof FlywayException) {
                return "Cannot migrate the database: " + cause.getMessage();
            }
            if (cause instanceof SQLException) {
                Throwable reason = cause.getCause();
                return "Cannot connect to the database: " + cause.getMessage()
                        + (reason instanceof IOException ? " (" + reason + ")" : "");
            }
        }
        return failure instanceof IOException ? String.valueOf(failure.getMessage()) : "Cannot start: " + failure;
    }

    private static void exit(int status, String message) {
        System.err.println(message.strip().replaceAll("\\s+", " "));
        System.exit(status);
    }
}
