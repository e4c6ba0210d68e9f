package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.server.ByteCounter;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Counts the body of one response, to find the write that reaches the Content-Length after the headers have been sent.
 * Where the size of a write is uncertain, this class counts too much. That costs an extra commit, whereas counting too
 * little would send the last byte before the commit. This class is not thread-safe, and the server does not allow
 * concurrent writes either.
 */
final class BodyLength {
    private static final long UNREAD = Long.MIN_VALUE;

    private final ResponseChannel channel;
    private long written;

    /** The Content-Length with which the headers were sent, or a negative number. */
    private long declared = UNREAD;

    /**
     * Counts the writer's text. It is separate from the channel's counter, because a counter must see each piece of
     * text only once.
     */
    private @Nullable ByteCounter counterOfWriter;

    BodyLength(ResponseChannel channel) {
        this.channel = channel;
    }

    void writerCreated(HttpServletResponse response) {
        counterOfWriter = channel.counterForWriter(response);
    }

    void addBytes(long count) {
        written += count;
    }

    /** Some servers encode the output stream's {@code print} in the response's charset, and others as single bytes. */
    void addPrint(HttpServletResponse response, String text) {
        if (sizeMatters(response)) {
            written += Math.max(
                    text.length(),
                    ByteCounter.of(response.getCharacterEncoding()).count(text));
        }
    }

    void addText(HttpServletResponse response, CharSequence text) {
        if (counterOfWriter != null && sizeMatters(response)) {
            written += counterOfWriter.count(text);
        }
    }

    /** Called when the server has emptied its buffer. */
    void clear() {
        written = 0;
        declared = UNREAD;
    }

    /** Returns false once the headers have been sent without a Content-Length. */
    boolean sizeMatters(HttpServletResponse response) {
        return !response.isCommitted() || declared(response) >= 0;
    }

    /** Call this method only after the headers have been sent. */
    boolean isReached(HttpServletResponse response) {
        long length = declared(response);
        return length >= 0 && written >= length;
    }

    private long declared(HttpServletResponse response) {
        if (declared == UNREAD) {
            declared = Math.max(-1, channel.contentLength(response));
        }
        return declared;
    }
}
