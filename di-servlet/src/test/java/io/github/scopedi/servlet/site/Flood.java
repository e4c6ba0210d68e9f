package io.github.scopedi.servlet.site;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** Makes a server notice that its client has gone. */
public final class Flood {
    private static final int MOST_CHUNKS = 10_000;

    private Flood() {}

    public static void untilRefused(ServletResponse response) throws IOException {
        untilRefused(response, 16 * 1024);
    }

    public static void untilRefused(ServletResponse response, int chunkSize) throws IOException {
        byte[] chunk = new byte[chunkSize];
        OutputStream out = response.getOutputStream();
        for (int i = 0; i < MOST_CHUNKS; i++) {
            out.write(chunk);
            out.flush();
        }
    }

    /**
     * Has a worker write until the server refuses, and then complete the request. Waits for that worker. A chunk that fits the
     * buffer fails in {@code flush}, and a larger chunk fails in {@code write}.
     */
    public static void inWorkerAndComplete(AsyncContext async, int chunkSize) {
        ServletResponse response = async.getResponse();
        Waiting.awaited(CompletableFuture.runAsync(() -> {
            assertThatThrownBy(() -> untilRefused(response, chunkSize)).isInstanceOf(IOException.class);
            try {
                async.complete();
            } catch (IllegalStateException endedByServer) {
                // Tomcat ends the request by itself.
            }
        }));
    }

    /** Returns a task that has a worker flood the next response of the queue, if there is one, and waits for it. */
    public static Runnable ofNextIn(Queue<ServletResponse> responses) {
        return () -> {
            ServletResponse response = responses.poll();
            if (response != null) {
                Waiting.awaited(CompletableFuture.runAsync(
                        () -> assertThatThrownBy(() -> untilRefused(response)).isInstanceOf(IOException.class)));
            }
        };
    }
}
