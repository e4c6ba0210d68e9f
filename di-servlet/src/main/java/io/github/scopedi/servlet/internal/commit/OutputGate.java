package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.server.ByteCounter;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;

/**
 * Decides whether a call on a response may go on to the server. The gate asks the {@link ResponseChannel} whether the
 * call sends the headers, and commits first if so. Each {@code admits} method returns false once the response is refused.
 */
final class OutputGate {
    private final Commit commit;
    private final ResponseChannel channel;
    private final ServletResponseWrapper wrapper;

    /** Servers may send non-blocking output at any time, so the first such write commits. */
    private volatile boolean nonBlocking;

    /** Takes the filter's wrapper, because Tomcat changes what a wrapper wraps during an include. */
    OutputGate(Commit commit, ServletResponseWrapper wrapper) {
        this.commit = commit;
        this.channel = commit.channel();
        this.wrapper = wrapper;
    }

    /** Returns the response that gets the admitted calls. */
    HttpServletResponse target() {
        return (HttpServletResponse) wrapper.getResponse();
    }

    /** Returns whether a call could still send the headers. A refused response is never asked, as it may be in reuse. */
    private boolean headersPending() {
        return commit.isOpen() && !target().isCommitted();
    }

    /** Returns whether the headers have left, after which the size of a write no longer matters. */
    boolean headersHaveLeft() {
        return commit.isOpen() && target().isCommitted();
    }

    private boolean admits(boolean sendsHeaders) {
        return sendsHeaders ? commit.beforeHeaders(target().getStatus()) : commit.isOpen();
    }

    boolean admitsBytes(int count) {
        return admits(headersPending() && (nonBlocking || channel.sendsOnWrite(target(), count)));
    }

    boolean admitsByteBuffer(int count) {
        return admits(headersPending() && (nonBlocking || channel.sendsOnByteBuffer(target(), count)));
    }

    boolean admitsPrint(String text, boolean line) {
        return admits(
                headersPending() && (nonBlocking || channel.sendsOnPrint(target(), line ? text + "\r\n" : text, line)));
    }

    boolean admitsText(CharSequence text, boolean array, ByteCounter counter) {
        return admits(headersPending() && (nonBlocking || channel.sendsOnText(target(), text, array, counter)));
    }

    boolean admitsLength(long length) {
        return admits(headersPending() && channel.sendsOnLength(target(), length));
    }

    /** Also serves a close. */
    boolean admitsFlush() {
        return admits(headersPending() && channel.sendsOnFlush());
    }

    boolean admitsRedirect(int status) {
        if (!headersPending() || !channel.sendsOnRedirect(target())) {
            return commit.isOpen();
        }
        return commit.beforeHeaders(channel.ignoresHeaders(target()) ? target().getStatus() : status);
    }

    /** Runs a {@code sendError}. A status below 200 is an interim response, or has a special meaning to the server. */
    void sendError(int status, IoAction call) throws IOException {
        boolean takesEffect =
                status >= HttpServletResponse.SC_OK && headersPending() && !channel.ignoresHeaders(target());
        if (takesEffect) {
            commit.statusChanges(status);
        }
        require(takesEffect ? commit.beforeHeaders(status) : commit.isOpen());
        call.run();
        if (takesEffect) {
            channel.afterSendError(status);
        }
    }

    boolean admitsStatus(int status) {
        if (status >= HttpServletResponse.SC_BAD_REQUEST && headersPending() && !channel.ignoresHeaders(target())) {
            commit.statusChanges(status);
        }
        return commit.isOpen();
    }

    void becomeNonBlocking() {
        nonBlocking = true;
    }

    /** Throws as a write would for a client that has gone, if the call is not admitted. */
    void require(boolean admitted) throws IOException {
        if (!admitted) {
            throw commit.refused();
        }
    }

    /** Runs an admitted call that may reach the client. */
    void send(boolean admitted, IoAction output) throws IOException {
        require(admitted);
        try {
            output.run();
        } catch (IOException e) {
            writeFailed(e);
            throw e;
        }
    }

    /** Returns whether the server's writer has failed. Asking flushes that writer. */
    boolean hasFailed(PrintWriter servers) {
        boolean failed = servers.checkError();
        if (failed) {
            writeFailed(Problems.writeFailed());
        }
        return failed;
    }

    private void writeFailed(Throwable cause) {
        if (!channel.noticesFailedWrites()) {
            commit.writeFailed(cause);
        }
    }
}
