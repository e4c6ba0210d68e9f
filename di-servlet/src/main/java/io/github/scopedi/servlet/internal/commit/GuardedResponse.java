package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.engine.Engine;
import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Asks its {@link Commit} before all that may send the head. It holds no bytes, and so changes no answer. */
final class GuardedResponse extends HttpServletResponseWrapper {
    private final Commit commit;
    private @Nullable GuardedStream stream;
    private @Nullable GuardedWriter writer;

    private GuardedResponse(HttpServletResponse response, Commit commit) {
        super(response);
        this.commit = commit;
    }

    /** Puts one into a response's chain unless it is there, just above the engine's own, and returns the outermost. */
    static HttpServletResponse addTo(HttpServletResponse response, Commit commit, Engine engine) {
        ServletResponseWrapper above = null;
        boolean amongOwn = false;
        for (ServletResponse layer = response;
                layer instanceof ServletResponseWrapper wrapper;
                layer = wrapper.getResponse()) {
            if (wrapper instanceof GuardedResponse guarded && guarded.commit == commit) {
                return response;
            }
            amongOwn |= engine.isOwnWrapper(wrapper)
                    || wrapper.getClass().getName().equals(GuardedResponse.class.getName());
            above = amongOwn ? above : wrapper;
        }
        return above != null && slipUnder(above, commit) ? response : new GuardedResponse(response, commit);
    }

    private static boolean slipUnder(ServletResponseWrapper above, Commit commit) {
        try {
            GuardedResponse guarded = new GuardedResponse((HttpServletResponse) above.getResponse(), commit);
            above.setResponse(guarded);
            return above.getResponse() == guarded;
        } catch (RuntimeException refused) {
            return false;
        }
    }

    /** Returns whether a write of so many bytes may go on. */
    boolean admits(long bytes) {
        return commit.isOpen() && (!commit.written().add(bytes, getBufferSize()) || admitsHead());
    }

    boolean admits(CharSequence text) {
        return commit.isOpen() && admits(Written.sizeOf(text, getCharacterEncoding()));
    }

    /** Returns whether something that sends the head, if it has not left yet, may go on. */
    boolean admitsHead() {
        return commit.isOpen() && (isCommitted() || commit.beforeHead(getStatus()));
    }

    private void require(boolean admitted) throws IOException {
        if (!admitted) {
            throw commit.refused();
        }
    }

    /** A call to the engine that may reach the client. */
    interface Output {
        void run() throws IOException;
    }

    void send(boolean admitted, Output output) throws IOException {
        require(admitted);
        try {
            output.run();
        } catch (IOException e) {
            commit.noteFailedWrite(e);
            throw e;
        }
    }

    /** Returns whether the engine's writer has failed, which flushes it. */
    boolean hasFailed(PrintWriter own) {
        boolean failed = own.checkError();
        if (failed) {
            commit.noteFailedWrite(Problems.writeFailed());
        }
        return failed;
    }

    boolean isOpen() {
        return commit.isOpen();
    }

    private void requireHead(int status) throws IOException {
        require(commit.isOpen() && (isCommitted() || status < SC_OK || commit.beforeHead(status)));
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        require(commit.isOpen());
        ServletOutputStream own = super.getOutputStream();
        if (stream == null || !stream.wraps(own)) {
            stream = new GuardedStream(own, this, commit.written());
        }
        return stream;
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        require(commit.isOpen());
        commit.writerIsAskedFor(getResponse());
        PrintWriter own = super.getWriter();
        if (writer == null || !writer.wraps(own)) {
            writer = new GuardedWriter(own, this, commit.engine().formatsInLocaleOfResponse() ? getLocale() : null);
        }
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        send(admitsHead(), super::flushBuffer);
    }

    @Override
    public void sendError(int status) throws IOException {
        requireHead(status);
        super.sendError(status);
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        requireHead(status);
        super.sendError(status, message);
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        requireHead(SC_FOUND);
        super.sendRedirect(location);
    }

    // Servlet 6.1 has these three, and its wrapper class would pass them by.

    public void sendRedirect(String location, int status) throws IOException {
        sendRedirect(location, status, true);
    }

    public void sendRedirect(String location, boolean clearBuffer) throws IOException {
        sendRedirect(location, SC_FOUND, clearBuffer);
    }

    public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
        requireHead(status);
        Servlet61.sendRedirect(getResponse(), location, status, clearBuffer);
    }

    @Override
    public void setContentLength(int length) {
        if (admitsLength(length)) {
            super.setContentLength(length);
        }
    }

    @Override
    public void setContentLengthLong(long length) {
        if (admitsLength(length)) {
            super.setContentLengthLong(length);
        }
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        if (admitsHeader(name, value)) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        if (admitsHeader(name, value)) {
            super.addHeader(name, value);
        }
    }

    @Override
    public void setIntHeader(String name, int value) {
        if (admitsHeader(name, String.valueOf(value))) {
            super.setIntHeader(name, value);
        }
    }

    @Override
    public void addIntHeader(String name, int value) {
        if (admitsHeader(name, String.valueOf(value))) {
            super.addIntHeader(name, value);
        }
    }

    private boolean admitsHeader(@Nullable String name, @Nullable String value) {
        boolean isLength = "Content-Length".equalsIgnoreCase(name);
        try {
            return isLength ? admitsLength(value == null ? -1 : Long.parseLong(value.strip())) : commit.isOpen();
        } catch (NumberFormatException e) {
            return commit.isOpen(); // it is for the engine to say what becomes of that
        }
    }

    private boolean admitsLength(long length) {
        return commit.isOpen() && (!commit.written().declare(length) || admitsHead());
    }

    @Override
    public void setBufferSize(int size) {
        if (commit.isOpen()) {
            super.setBufferSize(size);
            commit.written().bufferWasSized();
        }
    }

    @Override
    public void resetBuffer() {
        if (commit.isOpen()) {
            super.resetBuffer();
            commit.written().forgetBody();
        }
    }

    @Override
    public void reset() {
        if (commit.isOpen()) {
            super.reset();
            commit.written().forgetBody();
            commit.written().declare(-1);
        }
    }

    // A refused answer takes no more headers.

    @Override
    public void setStatus(int status) {
        if (commit.isOpen()) {
            super.setStatus(status);
        }
    }

    @Override
    public void setDateHeader(String name, long date) {
        if (commit.isOpen()) {
            super.setDateHeader(name, date);
        }
    }

    @Override
    public void addDateHeader(String name, long date) {
        if (commit.isOpen()) {
            super.addDateHeader(name, date);
        }
    }

    @Override
    public void addCookie(Cookie cookie) {
        if (commit.isOpen()) {
            super.addCookie(cookie);
        }
    }

    @Override
    public void setContentType(String type) {
        if (commit.isOpen()) {
            super.setContentType(type);
        }
    }

    @Override
    public void setLocale(Locale locale) {
        if (commit.isOpen()) {
            super.setLocale(locale);
        }
    }
}
