package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.server.ByteCounter;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a call on a response may go on to the server. The gate asks the {@link ResponseChannel} whether the
 * call sends the headers, and commits first if so. In an application with participants, the gate also commits before a
 * later call that may complete the response. Each {@code admits} method returns false once the response is refused.
 */
final class OutputGate {
    private final Commit commit;
    private final ResponseChannel channel;
    private final ServletResponseWrapper wrapper;

    /** Null in an application without participants. */
    private final @Nullable Delivery delivery;

    /** Servers may send non-blocking output at any time, so the first such write commits. */
    private volatile boolean nonBlocking;

    /**
     * The gate keeps the filter's wrapper and not the wrapped response, because Tomcat replaces the wrapped response
     * during an include.
     */
    OutputGate(Commit commit, ServletResponseWrapper wrapper) {
        this.commit = commit;
        this.channel = commit.channel();
        this.wrapper = wrapper;
        this.delivery = commit.delivery();
    }

    /** Returns the response that gets the admitted calls. */
    HttpServletResponse target() {
        return (HttpServletResponse) wrapper.getResponse();
    }

    /**
     * Returns whether a call could still send the headers. A refused response is never read, because the server may be
     * reusing it.
     */
    private boolean headersPending() {
        return commit.isOpen() && !target().isCommitted();
    }

    private boolean headersWereSent() {
        return commit.isOpen() && target().isCommitted();
    }

    /** Returns whether a write can go to the server without passing this gate, because its size no longer matters. */
    boolean ignoresWrites() {
        return headersWereSent() && (delivery == null || !delivery.body.sizeMatters(target()));
    }

    private boolean admits(boolean sendsHeaders) {
        return sendsHeaders ? commit.beforeHeaders(target().getStatus()) : commit.isOpen();
    }

    /** Checks a write whose size has already been counted. */
    private boolean admitsWrite(boolean sendsHeaders, boolean isEmpty) {
        boolean reachesLength =
                !sendsHeaders && !isEmpty && delivery != null && headersWereSent() && delivery.body.isReached(target());
        return reachesLength ? commit.beforeLastByte() : admits(sendsHeaders);
    }

    boolean admitsBytes(int count) {
        if (delivery != null) {
            delivery.body.addBytes(count);
        }
        return admitsWrite(headersPending() && (nonBlocking || channel.sendsOnWrite(target(), count)), count == 0);
    }

    boolean admitsByteBuffer(int count) {
        if (delivery != null) {
            delivery.body.addBytes(count);
        }
        return admitsWrite(headersPending() && (nonBlocking || channel.sendsOnByteBuffer(target(), count)), count == 0);
    }

    boolean admitsPrint(String text, boolean line) {
        if (!commit.isOpen() || ignoresWrites()) {
            return commit.isOpen();
        }
        String printed = line ? text + "\r\n" : text;
        if (delivery != null) {
            delivery.body.addPrint(target(), printed);
        }
        return admitsWrite(
                headersPending() && (nonBlocking || channel.sendsOnPrint(target(), printed, line)), printed.isEmpty());
    }

    boolean admitsText(CharSequence text, boolean array, ByteCounter counter) {
        if (delivery != null && commit.isOpen()) {
            delivery.body.addText(target(), text);
        }
        return admitsWrite(
                headersPending() && (nonBlocking || channel.sendsOnText(target(), text, array, counter)),
                text.isEmpty());
    }

    boolean admitsLength(long length) {
        return admits(headersPending() && channel.sendsOnLength(target(), length));
    }

    /**
     * Tomcat and Undertow keep the last bytes of a Content-Length in their buffer, so a later flush completes the
     * response.
     */
    boolean admitsFlush() {
        if (delivery == null || !commit.isOpen() || !channel.sendsOnFlush()) {
            return admits(headersPending() && channel.sendsOnFlush());
        }
        boolean hasNoBody = delivery.hasNoBody(target());
        return admitsEnd(delivery, hasNoBody || (headersWereSent() && delivery.body.isReached(target())), hasNoBody);
    }

    boolean admitsClose() {
        if (delivery == null || !commit.isOpen() || !channel.sendsOnFlush()) {
            return admitsFlush();
        }
        return admitsEnd(delivery, true, !channel.ignoresHeaders(target())); // an include may swallow the close
    }

    /** Checks a call that sends whatever the server has buffered. */
    private boolean admitsEnd(Delivery followed, boolean mayComplete, boolean completes) {
        boolean admitted = headersPending() ? admits(true) : mayComplete ? commit.beforeLastByte() : commit.isOpen();
        if (admitted && completes) {
            followed.completes();
        }
        return admitted;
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
        noteStatus(status);
        require(takesEffect ? commit.beforeHeaders(status) : commit.isOpen());
        boolean aborts = channel.abortsOnError(status);
        if (aborts) {
            commit.fail(Problems.abortedByApplication());
        }
        call.run();
        if (takesEffect || aborts) {
            channel.afterSendError(aborts ? HttpServletResponse.SC_INTERNAL_SERVER_ERROR : status);
        }
        if (takesEffect && delivery != null) {
            delivery.errorSent();
        }
    }

    boolean admitsStatus(int status) {
        if (status >= HttpServletResponse.SC_BAD_REQUEST && headersPending() && !channel.ignoresHeaders(target())) {
            commit.statusChanges(status);
        }
        noteStatus(status);
        return commit.isOpen();
    }

    private void noteStatus(int status) {
        if (delivery == null || !commit.isOpen() || channel.ignoresHeaders(target())) {
            return;
        }
        if (headersPending()) {
            delivery.statusChanges();
        } else if (status >= HttpServletResponse.SC_BAD_REQUEST) {
            delivery.statusIsIgnored(status);
        }
    }

    void writerCreated() {
        if (delivery != null) {
            delivery.body.writerCreated(target());
        }
    }

    /**
     * Called after the server has accepted a {@code resetBuffer} or {@code reset}. In an include, the server may have
     * ignored the call.
     */
    void bufferEmptied() {
        if (delivery != null && !channel.ignoresHeaders(target())) {
            delivery.body.clear();
            delivery.statusChanges();
        }
    }

    void becomeNonBlocking() {
        nonBlocking = true;
    }

    /** Throws an {@code IOException} if the call is not admitted, as a write to a disconnected client would. */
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

    /** Returns whether the server's writer has failed. The check flushes that writer. */
    boolean hasFailed(PrintWriter original) {
        boolean failed = original.checkError();
        if (failed) {
            writeFailed(Problems.writeFailed());
        }
        return failed;
    }

    private void writeFailed(Throwable cause) {
        if (delivery != null) {
            delivery.writeFailed();
        }
        if (!channel.noticesFailedWrites()) {
            commit.writeFailed(cause);
        }
    }
}
