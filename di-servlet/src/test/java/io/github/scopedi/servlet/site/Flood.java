package io.github.scopedi.servlet.site;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
        byte[] chunk = new byte[16 * 1024];
        OutputStream out = response.getOutputStream();
        for (int i = 0; i < MOST_CHUNKS; i++) {
            out.write(chunk);
            out.flush();
        }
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
