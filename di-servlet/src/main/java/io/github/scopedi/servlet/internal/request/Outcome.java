package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.runtime.ServletSupport;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Decides whether a request has succeeded in an application that has nothing to commit. Such a request has no guard,
 * but its {@code afterSuccess} callbacks still need a {@code succeed()}. An outcome is a byte and not an enum, because
 * a reference would make every {@link RequestLifecycle} eight bytes larger.
 */
final class Outcome {
    static final byte UNKNOWN = 0;
    static final byte SUCCESS = 1;
    static final byte ERROR_STATUS = 2;

    /** An error page has run. This outcome is final, whatever status the page sets. */
    static final byte ERROR_PAGE = 3;

    private Outcome() {}

    /** Returns the outcome at the end of the last dispatch or async cycle. */
    static byte after(byte earlier, Container container, HttpServletRequest request, HttpServletResponse response) {
        if (earlier == ERROR_PAGE) {
            return earlier;
        }
        try {
            return response.getStatus() >= HttpServletResponse.SC_BAD_REQUEST
                            || (ServletSupport.hasCallbacks(container) && hasSentError(request))
                    ? ERROR_STATUS
                    : SUCCESS;
        } catch (RuntimeException recycled) {
            return earlier;
        }
    }

    /** After {@code sendError}, Jetty still accepts and reports another status, but sends the status of the error. */
    private static boolean hasSentError(HttpServletRequest request) {
        return request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status
                && status >= HttpServletResponse.SC_BAD_REQUEST;
    }

    /** Lets the {@code afterSuccess} callbacks run, unless the container has failed. */
    static void succeedUnlessClosed(Container container) {
        unlessClosed(() -> ServletSupport.succeedLast(container));
    }

    /**
     * Makes a lingering container log a warning for an {@code afterSuccess} callback that is added too late to run. The
     * empty callback is needed because a container remembers its last commit only if it has a callback by then.
     */
    static void warnOfLaterCallbacks(Container container) {
        unlessClosed(() -> container.afterClose(() -> {}));
        succeedUnlessClosed(container);
    }

    /** The application, or the thread that closes the last sub-container, may close the container at any time. */
    private static void unlessClosed(Runnable call) {
        try {
            call.run();
        } catch (DIException e) {
            if (e.kind() != DIException.Kind.CLOSED) {
                throw e;
            }
        }
    }
}
