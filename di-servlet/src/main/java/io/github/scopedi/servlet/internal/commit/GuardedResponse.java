package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks the {@link OutputGate} before each call that may send the headers. This wrapper buffers nothing, so the client
 * gets the same bytes as without the filter.
 */
final class GuardedResponse extends HttpServletResponseWrapper {
    private final Commit commit;
    private final ResponseChannel channel;
    private final OutputGate gate;
    private @Nullable GuardedStream stream;
    private @Nullable GuardedWriter writer;

    private GuardedResponse(HttpServletResponse response, Commit commit) {
        super(response);
        this.commit = commit;
        this.channel = commit.channel();
        this.gate = new OutputGate(commit, this);
    }

    /**
     * Adds a guard to a chain of wrappers that has none, and returns the outermost response. The guard goes beneath the
     * application's wrappers, so that casts to those wrappers still work.
     */
    static HttpServletResponse addTo(HttpServletResponse response, Commit commit) {
        ServletResponseWrapper above = null;
        boolean belowApplication = false;
        for (ServletResponse layer = response;
                layer instanceof ServletResponseWrapper wrapper;
                layer = wrapper.getResponse()) {
            if (wrapper instanceof GuardedResponse guarded && guarded.commit == commit) {
                return response;
            }
            belowApplication |= commit.channel().isServersWrapper(wrapper)
                    || wrapper.getClass().getName().equals(GuardedResponse.class.getName());
            above = belowApplication ? above : wrapper;
        }
        return above != null && insertUnder(above, commit) ? response : new GuardedResponse(response, commit);
    }

    private static boolean insertUnder(ServletResponseWrapper above, Commit commit) {
        try {
            GuardedResponse guarded = new GuardedResponse((HttpServletResponse) above.getResponse(), commit);
            above.setResponse(guarded);
            return above.getResponse() == guarded;
        } catch (RuntimeException refused) {
            return false;
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        gate.require(commit.isOpen());
        ServletOutputStream original = super.getOutputStream();
        if (stream == null || !stream.wraps(original)) {
            stream = new GuardedStream(original, gate, commit);
        }
        return stream;
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        gate.require(commit.isOpen());
        if (channel.isEndingForward(gate.target())) {
            gate.send(gate.admitsClose(), () -> channel.endForward(gate.target()));
            return new PrintWriter(Writer.nullWriter());
        }
        PrintWriter original = super.getWriter();
        if (writer == null || !writer.wraps(original)) {
            writer = new GuardedWriter(
                    original, gate, channel.counterForWriter(gate.target()), channel.styleOfWriter(gate.target()));
            gate.writerCreated();
        }
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        gate.send(gate.admitsFlush(), super::flushBuffer);
    }

    @Override
    public void sendError(int status) throws IOException {
        gate.sendError(status, () -> super.sendError(status));
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        gate.sendError(status, () -> super.sendError(status, message));
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        gate.require(gate.admitsRedirect(SC_FOUND));
        super.sendRedirect(location);
    }

    // These three override methods of Servlet 6.1, whose wrapper class would call the server directly.

    public void sendRedirect(String location, int status) throws IOException {
        sendRedirect(location, status, true);
    }

    public void sendRedirect(String location, boolean clearBuffer) throws IOException {
        sendRedirect(location, SC_FOUND, clearBuffer);
    }

    public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
        gate.require(gate.admitsRedirect(status));
        Servlet61.sendRedirect(getResponse(), location, status, clearBuffer);
    }

    @Override
    public void setContentLength(int length) {
        if (gate.admitsLength(length)) {
            super.setContentLength(length);
        }
    }

    @Override
    public void setContentLengthLong(long length) {
        if (gate.admitsLength(length)) {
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
        return "Content-Length".equalsIgnoreCase(name)
                ? gate.admitsLength(ResponseChannel.parseLength(value))
                : commit.isOpen();
    }

    @Override
    public void setBufferSize(int size) {
        if (commit.isOpen()) {
            super.setBufferSize(size);
            channel.afterSetBufferSize();
        }
    }

    @Override
    public void resetBuffer() {
        if (commit.isOpen()) {
            super.resetBuffer();
            channel.afterResetBuffer();
            gate.bufferEmptied();
        }
    }

    @Override
    public void reset() {
        if (commit.isOpen()) {
            super.reset();
            channel.afterReset(gate.target());
            gate.bufferEmptied();
        }
    }

    // A refused response ignores any further status and headers.

    @Override
    public void setStatus(int status) {
        if (gate.admitsStatus(status)) {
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
    public void setTrailerFields(Supplier<Map<String, String>> trailers) {
        if (commit.isOpen()) {
            super.setTrailerFields(trailers);
        }
    }

    @Override
    public void setLocale(Locale locale) {
        if (commit.isOpen()) {
            super.setLocale(locale);
        }
    }
}
