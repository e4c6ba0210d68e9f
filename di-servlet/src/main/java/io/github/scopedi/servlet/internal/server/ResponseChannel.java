package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Predicts which calls make the server send the status line and headers of one response. The Servlet API shows that
 * only afterwards, when it is too late to commit. A wrong "no" reports a failed commit as a success, and a wrong "yes"
 * commits while the servlet may still be half way through its work. Where neither can be ruled out, the channel says
 * "yes".
 *
 * <p>This class follows the rules of the Servlet specification, and is used for unrecognised servers. Its subclasses
 * read the state of their server where they can, and count only what the server does not report.
 *
 * <p>The {@code sendsOn} methods are called just before the call that they describe, and only while the response is not
 * committed. Their {@code response} is the response that will get the call. These methods are not thread-safe, and the
 * server does not allow concurrent writes either.
 */
public class ResponseChannel {
    /** Creates the channels of one web application. */
    public interface Factory {
        ResponseChannel open(HttpServletRequest request, Watcher watcher);
    }

    /** Is told what the server sends to the client. Any thread may call these methods. */
    public interface Watcher {
        /** Returns false to have an empty 500 sent instead of a response with this status. */
        boolean admitsHeaders(int status);

        /**
         * Called before the end of a response is sent, after its headers. The watcher may still cut the response off.
         */
        void lastByteIsNext();

        void writeFailed(Throwable cause);
    }

    static final long NO_LENGTH = -1;

    /** The request of the filter's first dispatch. */
    final HttpServletRequest request;

    /** The bytes in the server's buffer. */
    long buffered;

    /** The last Content-Length that was set, for a server that does not show it as a header. */
    private long lengthSet = NO_LENGTH;

    private volatile @Nullable DispatcherType dispatch;

    ResponseChannel(HttpServletRequest request) {
        this.request = request;
    }

    // Writes

    /** Counts a write of bytes, and returns whether the write sends the headers. */
    public boolean sendsOnWrite(HttpServletResponse response, long bytes) {
        buffered += bytes;
        return buffered >= response.getBufferSize() || reaches(buffered, contentLength(response));
    }

    /** Works like {@link #sendsOnWrite}, for the {@code write(ByteBuffer)} of Servlet 6.1. */
    public boolean sendsOnByteBuffer(HttpServletResponse response, int bytes) {
        return sendsOnWrite(response, bytes);
    }

    /**
     * Works like {@link #sendsOnWrite}, for the output stream's {@code print}. The text of a line includes the line
     * end.
     */
    public boolean sendsOnPrint(HttpServletResponse response, String text, boolean line) {
        return sendsOnWrite(
                response,
                Math.max(
                        text.length(),
                        ByteCounter.of(response.getCharacterEncoding()).count(text)));
    }

    /** Works like {@link #sendsOnWrite}, for text that the writer gets as a string or as an array. */
    public boolean sendsOnText(HttpServletResponse response, CharSequence text, boolean array, ByteCounter counter) {
        return sendsOnWrite(response, counter.count(text));
    }

    /** Returns the counter for a writer that the response has just handed out. */
    public ByteCounter counterForWriter(HttpServletResponse response) {
        return ByteCounter.of(response.getCharacterEncoding());
    }

    /** Returns how a writer that the response has just handed out formats text. */
    public WriterStyle styleOfWriter(HttpServletResponse response) {
        return WriterStyle.JDK;
    }

    // Other calls that may send the headers

    /** Notes a new Content-Length, and returns whether setting it sends the headers. A negative length removes it. */
    public final boolean sendsOnLength(HttpServletResponse response, long length) {
        if (ignoresHeaders(response)) {
            return false;
        }
        lengthSet = length;
        return length >= 0 && endsAtLength(length);
    }

    /** Returns whether the server ends the response when it is given this length. */
    boolean endsAtLength(long length) {
        return buffered >= length;
    }

    /** Returns whether a flush or close sends the headers. */
    public boolean sendsOnFlush() {
        return true;
    }

    public boolean sendsOnRedirect(HttpServletResponse response) {
        return !ignoresHeaders(response);
    }

    /** Returns whether the server ends the response when a forward with this response returns. */
    public boolean sendsAfterForward(HttpServletResponse response) {
        return true;
    }

    /** Returns whether the response is in an include, where the server ignores the status, headers and errors. */
    public boolean ignoresHeaders(HttpServletResponse response) {
        return dispatch == DispatcherType.INCLUDE;
    }

    /** Returns the status that the client gets if the application's work ends now. */
    public int finalStatus(HttpServletResponse response) {
        return response.getStatus();
    }

    // Calls that the server has accepted

    /** Notes the dispatch that the filter enters or returns to, and returns the previous dispatch. */
    public final @Nullable DispatcherType enter(@Nullable DispatcherType type) {
        DispatcherType previous = dispatch;
        dispatch = type;
        return previous;
    }

    public void afterSendError(int status) {}

    public void afterSetBufferSize() {}

    public void afterResetBuffer() {
        buffered = 0;
    }

    public void afterReset(HttpServletResponse response) {
        if (!ignoresHeaders(response)) {
            afterResetBuffer();
            lengthSet = NO_LENGTH;
        }
    }

    // Wrappers

    /** Returns whether the server created a wrapper for a dispatch, so that no application casts to the wrapper. */
    public boolean isServersWrapper(ServletResponseWrapper wrapper) {
        return false;
    }

    /**
     * Returns whether the server is calling {@code getWriter} to end a forward, only because the filter has wrapped the
     * response. The filter then calls {@link #endForward} instead.
     */
    public boolean isEndingForward(HttpServletResponse response) {
        return false;
    }

    /** Ends a forward as the server does for a response that has no wrapper. */
    public void endForward(HttpServletResponse response) throws IOException {}

    // Failures

    /**
     * Starts to tell the watcher of the events that async listeners would get too late, or never. Only the first call
     * has an effect.
     */
    public void watch() {}

    /** Returns whether the server or the watcher ends an async request after a write has failed. */
    public boolean noticesFailedWrites() {
        return true;
    }

    /** Returns whether completing the async request now would end the response. */
    public boolean canComplete() {
        return true;
    }

    /** Returns whether the server has ended the request's body early, without an exception. */
    public boolean bodyWasCutShort() {
        return false;
    }

    /** Returns whether the response of a failed commit can still be reset. */
    public boolean prepareReset(HttpServletResponse response) {
        return !response.isCommitted();
    }

    /** Removes what {@code reset()} has left of the servlet's response. */
    public void finishReset(HttpServletResponse response) {}

    /** Returns whether {@code sendError} with this status drops the connection. */
    public boolean abortsOnError(int status) {
        return false;
    }

    /** Returns whether the headers have really been sent, so that not even an error page can change the status. */
    public boolean hasSentHeaders(HttpServletResponse response) {
        return response.isCommitted();
    }

    /**
     * Returns whether the server is known to have sent the whole response, so that the client would not notice if it
     * were cut off.
     */
    public boolean isComplete(HttpServletResponse response) {
        return false;
    }

    /**
     * Makes a response fail visibly for the client after its headers have been sent. An exception would not do that,
     * because servers end most such responses cleanly. Any thread may call this method, also more than once.
     *
     * @return false if the server has no way to do that
     */
    public boolean cutOff(HttpServletResponse response, @Nullable Throwable cause) {
        return false;
    }

    /** Runs in {@code onTimeout} for a response that has been cut off, and ends the request if the server would not. */
    public void endAfterTimeout(HttpServletResponse response) {}

    /**
     * Sends the 500 of a failed commit, if the server would not respond to the exception that the filter now throws.
     */
    public void beforeThrow(HttpServletResponse response) throws IOException {}

    /** Returns the response's Content-Length, or a negative number. */
    public final long contentLength(HttpServletResponse response) {
        String header = response.getHeader("Content-Length");
        return header == null ? lengthSet : parseLength(header);
    }

    /** Returns the number in a Content-Length header, or a negative number. */
    public static long parseLength(@Nullable String header) {
        try {
            return header == null ? NO_LENGTH : Long.parseLong(header.strip());
        } catch (NumberFormatException e) {
            return NO_LENGTH;
        }
    }

    static boolean reaches(long written, long contentLength) {
        return contentLength >= 0 && written >= contentLength;
    }

    /** Returns whether the response, or a response that it wraps, has a class whose name ends like this. */
    static boolean hasLayer(ServletResponse response, String nameEnd) {
        return response.getClass().getName().endsWith(nameEnd)
                || (response instanceof ServletResponseWrapper wrapper && hasLayer(wrapper.getResponse(), nameEnd));
    }

    static ServletResponse innermost(ServletResponse response) {
        return response instanceof ServletResponseWrapper wrapper ? innermost(wrapper.getResponse()) : response;
    }

    /** Returns whether the nearest caller outside this library has a class of this name. */
    static boolean isCalledBy(String className) {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !name.startsWith("io.github.scopedi.servlet.internal."))
                        .limit(1)
                        .anyMatch(className::equals));
    }
}
