package io.github.scopedi.servlet.internal.server;

import io.github.scopedi.servlet.internal.errors.Problems.Capability;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The channel for Undertow. Undertow sends its buffer as soon as the buffer is full, and does not report how full the
 * buffer is, so this channel counts the output itself. In an include, Undertow ignores a flush and a close, but obeys a
 * reset.
 */
final class UndertowChannel extends ResponseChannel {
    private static final String RESPONSE = "io.undertow.servlet.spec.HttpServletResponseImpl";
    private static final WriterStyle STYLE = new WriterStyle("\r\n", null, true);

    private final Methods methods;

    /**
     * Whether {@code resetBuffer} has been called. A forward begins with that call, so other requests skip the stack
     * walk.
     */
    private boolean mayHaveForwarded;

    private UndertowChannel(HttpServletRequest request, Methods methods) {
        super(request);
        this.methods = methods;
    }

    static Factory factory(Capabilities undertow) {
        Methods methods = new Methods(undertow);
        return (request, watcher) -> new UndertowChannel(request, methods);
    }

    private static boolean isUndertows(ServletResponse response) {
        return response.getClass().getName().equals(RESPONSE);
    }

    /** Undertow drops the bytes beyond the length that {@code setContentLength} has set. */
    @Override
    public boolean sendsOnWrite(HttpServletResponse response, long bytes) {
        ServletResponse own = innermost(response);
        if (methods.lengthLimit == null || !isUndertows(own)) {
            return super.sendsOnWrite(response, bytes);
        }
        long limit = (Long) methods.lengthLimit.get(own);
        buffered += limit < 0 ? bytes : Math.min(bytes, Math.max(0, limit - buffered));
        return buffered >= response.getBufferSize();
    }

    @Override
    public boolean sendsOnPrint(HttpServletResponse response, String text, boolean line) {
        return sendsOnWrite(response, text.length());
    }

    /** The writer fills the buffer first, and drops the bytes beyond the length afterwards. */
    @Override
    public boolean sendsOnText(HttpServletResponse response, CharSequence text, boolean array, ByteCounter counter) {
        long bytes = counter.count(text);
        boolean overflows = buffered + bytes >= response.getBufferSize();
        return sendsOnWrite(response, bytes) || overflows;
    }

    @Override
    public WriterStyle styleOfWriter(HttpServletResponse response) {
        return STYLE;
    }

    @Override
    boolean endsAtLength(long length) {
        return false;
    }

    @Override
    public boolean sendsOnFlush() {
        return ServerAdapter.innermost(request).getDispatcherType() != DispatcherType.INCLUDE;
    }

    /** A redirect empties the buffer and closes the response, even in an include, where only the close is ignored. */
    @Override
    public boolean sendsOnRedirect(HttpServletResponse response) {
        buffered = 0;
        return sendsOnFlush();
    }

    @Override
    public boolean ignoresHeaders(HttpServletResponse response) {
        ServletResponse own = innermost(response);
        if (methods.isInsideInclude == null || !isUndertows(own)) {
            return super.ignoresHeaders(response);
        }
        return (Boolean) methods.isInsideInclude.get(own);
    }

    @Override
    public void afterResetBuffer() {
        super.afterResetBuffer();
        mayHaveForwarded = true;
    }

    @Override
    public void afterReset(HttpServletResponse response) {
        super.afterReset(response);
        buffered = 0;
    }

    /**
     * Undertow 2.3 ends a forward by flushing and closing the writer of a wrapped response, which loses the length of
     * the body. Only the call stack tells Undertow's call apart from a call by the application.
     */
    @Override
    public boolean isEndingForward(HttpServletResponse response) {
        return mayHaveForwarded
                && methods.closeStreamAndWriter != null
                && isUndertows(response)
                && isCalledBy("io.undertow.servlet.spec.RequestDispatcherImpl");
    }

    @Override
    public void endForward(HttpServletResponse response) throws IOException {
        if (methods.closeStreamAndWriter != null) {
            methods.closeStreamAndWriter.send(response);
        }
    }

    @Override
    public boolean noticesFailedWrites() {
        return false;
    }

    /** In an include, Undertow ignores even its own close, and the client would wait for ever. */
    @Override
    public boolean canComplete() {
        return sendsOnFlush();
    }

    /** In an include, Undertow would ignore the 500. It restores its own flag when the include returns. */
    @Override
    public boolean prepareReset(HttpServletResponse response) {
        ServletResponse own = innermost(response);
        boolean possible = super.prepareReset(response);
        if (possible && methods.setInsideInclude != null && isUndertows(own)) {
            methods.setInsideInclude.with(own, false, null);
        }
        return possible;
    }

    /** Undertow keeps the length, the cookies and the trailers apart from the headers that a reset clears. */
    @Override
    public void finishReset(HttpServletResponse response) {
        ServletResponse own = innermost(response);
        own.setContentLengthLong(NO_LENGTH);
        if (own instanceof HttpServletResponse http && http.getTrailerFields() != null) {
            http.setTrailerFields(Map::of);
        }
        if (methods.cookies != null && isUndertows(own)) {
            ((Map<?, ?>) methods.cookies.get(own)).clear();
        }
    }

    @Override
    public boolean isComplete(HttpServletResponse response) {
        ServletResponse own = innermost(response);
        return methods.connection != null && isUndertows(own) && methods.connection.isComplete(own);
    }

    /**
     * A second call of Undertow's {@code close()} returns at once, although the first may not have closed the socket
     * yet. The monitor keeps the server's thread from ending the response cleanly while a worker is still closing the
     * connection.
     */
    @Override
    public synchronized boolean cutOff(HttpServletResponse response, @Nullable Throwable cause) {
        ServletResponse own = innermost(response);
        return methods.connection != null && isUndertows(own) && methods.connection.close(own);
    }

    /** The capabilities of this Undertow. Each capability may be missing independently of the others. */
    private static final class Methods {
        final @Nullable ServerMethod isInsideInclude;
        final @Nullable ServerMethod setInsideInclude;
        final @Nullable ServerMethod closeStreamAndWriter;
        final @Nullable ServerMethod cookies;
        final @Nullable UndertowConnection connection;

        /** Null for the early versions of 2.3 that end the response at its length, as the specification says. */
        final @Nullable ServerMethod lengthLimit;

        Methods(Capabilities undertow) {
            isInsideInclude =
                    Capabilities.ifPresent(() -> new ServerMethod(undertow.type(RESPONSE), "isInsideInclude"));
            setInsideInclude = Capabilities.ifPresent(
                    () -> new ServerMethod(undertow.type(RESPONSE), "setInsideInclude", boolean.class));
            closeStreamAndWriter = undertow.find(
                    Capability.FORWARD_END, () -> new ServerMethod(undertow.type(RESPONSE), "closeStreamAndWriter"));
            cookies = undertow.find(
                    Capability.COOKIES,
                    () -> new ServerMethod(undertow.type(RESPONSE), "getExchange")
                            .then(new ServerMethod(
                                    undertow.type("io.undertow.server.HttpServerExchange"), "getResponseCookies")));
            connection = undertow.find(
                    Capability.CUTTING_OFF, () -> new UndertowConnection(undertow, undertow.type(RESPONSE)));
            lengthLimit = Capabilities.ifPresent(() -> {
                // The versions that have this method call it where the early versions close the response.
                Class<?> type = undertow.type(RESPONSE)
                        .getDeclaredMethod("setContentFullyWritten")
                        .getDeclaringClass();
                return new ServerMethod(type, "getContentLength");
            });
        }
    }
}
