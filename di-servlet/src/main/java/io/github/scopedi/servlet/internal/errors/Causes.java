package io.github.scopedi.servlet.internal.errors;

import io.github.scopedi.DIException;
import jakarta.servlet.ServletException;
import java.io.IOException;

/**
 * Takes the application's own exception out of a {@link DIException}, so that the server finds that exception's error
 * page.
 */
public final class Causes {
    private Causes() {}

    /** Throws the exception that the container has wrapped. Returns normally if there is no such exception. */
    public static void throwWrapped(Throwable thrown) throws IOException, ServletException {
        Throwable own = thrown;
        // A servlet or a JSP page may have put a ServletException around the container's exception.
        Throwable layer = thrown;
        for (int depth = 0; depth < Problems.LONGEST_CHAIN && isWrapper(layer) && layer.getCause() != null; depth++) {
            Throwable cause = layer.getCause();
            own = layer instanceof DIException ? cause : own;
            layer = cause;
        }
        if (own == thrown || own instanceof DIException) {
            return;
        } else if (own instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (own instanceof IOException io) {
            throw io;
        }
        throw own instanceof ServletException servlet ? servlet : new ServletException(own);
    }

    private static boolean isWrapper(Throwable thrown) {
        return thrown instanceof DIException || thrown instanceof ServletException;
    }
}
