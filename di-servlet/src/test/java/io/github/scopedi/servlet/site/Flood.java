package io.github.scopedi.servlet.site;

import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.io.OutputStream;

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
}
