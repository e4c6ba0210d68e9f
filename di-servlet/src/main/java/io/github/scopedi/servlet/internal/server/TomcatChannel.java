package io.github.scopedi.servlet.internal.server;

import io.github.scopedi.servlet.internal.errors.Problems.Capability;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Field;
import java.nio.CharBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The channel for Tomcat. Tomcat does not report how full its buffers are, so this channel counts the output itself.
 * Text waits in a character buffer, and moves to the byte buffer only when the character buffer overflows. Tomcat
 * treats a response as committed once its Content-Length is written, and counts a character as one byte for that.
 */
final class TomcatChannel extends ResponseChannel {
    private static final String FACADE = "org.apache.catalina.connector.ResponseFacade";

    /** The size of the buffer of characters, which no setting changes. */
    private static final int CHAR_BUFFER = 8192;

    private final Methods methods;

    /** Tomcat gives a recycled request a new id. */
    private final Object requestId;

    /** The bytes and characters that count towards the Content-Length. */
    private long written;

    private int waitingChars;
    private long bytesOfWaitingChars;

    /** The charset of the first writer, which Tomcat goes on using after a {@code reset}. */
    private @Nullable String firstCharset;

    /**
     * Whether {@code resetBuffer} has been called. A forward begins with that call, so other requests skip the stack
     * walk.
     */
    private boolean mayHaveForwarded;

    private TomcatChannel(HttpServletRequest request, Methods methods) {
        super(request);
        this.methods = methods;
        this.requestId = methods.ids.of(request);
    }

    static Factory factory(Capabilities tomcat) {
        Methods methods = new Methods(tomcat);
        return (request, watcher) -> new TomcatChannel(request, methods);
    }

    /**
     * Early versions of 10.1 send a buffer that is exactly full, and Tomcat 11 ends the response at a length of zero.
     */
    @Override
    public boolean sendsOnWrite(HttpServletResponse response, long bytes) {
        written += bytes;
        return super.sendsOnWrite(response, bytes);
    }

    @Override
    public boolean sendsOnPrint(HttpServletResponse response, String text, boolean line) {
        return sendsOnWrite(response, text.length());
    }

    @Override
    public boolean sendsOnText(HttpServletResponse response, CharSequence text, boolean array, ByteCounter counter) {
        int length = text.length();
        long total = (long) waitingChars + length;
        // A large array bypasses the character buffer. Of any other text, the last part stays in that buffer.
        int staying = array && total >= 2 * CHAR_BUFFER ? 0 : (int) ((total - 1) % CHAR_BUFFER + 1);
        if (staying < total) {
            buffered += bytesOfWaitingChars + counter.count(CharBuffer.wrap(text, 0, length - staying));
            bytesOfWaitingChars = counter.count(CharBuffer.wrap(text, length - staying, length));
        } else {
            bytesOfWaitingChars += counter.count(text);
        }
        waitingChars = staying;
        written += length;
        // Early versions of 10.1 also move characters that fill their buffer exactly.
        long moved = staying == CHAR_BUFFER ? buffered + bytesOfWaitingChars : buffered;
        return moved > response.getBufferSize() || endsAtLength(contentLength(response));
    }

    /** If the charset has changed since the first writer, the larger of the two sizes counts. */
    @Override
    public ByteCounter counterForWriter(HttpServletResponse response) {
        String charset = response.getCharacterEncoding();
        if (firstCharset == null) {
            firstCharset = charset;
        }
        ByteCounter first = ByteCounter.of(firstCharset);
        if (firstCharset.equals(charset)) {
            return first;
        }
        ByteCounter current = ByteCounter.of(charset);
        return text -> Math.max(first.count(text), current.count(text));
    }

    @Override
    boolean endsAtLength(long length) {
        return length > 0 && written >= length;
    }

    /** Tomcat puts its wrapper for an include beneath all other wrappers, and adds none for a forward. */
    @Override
    public boolean ignoresHeaders(HttpServletResponse response) {
        return hasLayer(response, "org.apache.catalina.core.ApplicationHttpResponse");
    }

    @Override
    public void afterResetBuffer() {
        super.afterResetBuffer();
        written = 0;
        waitingChars = 0;
        bytesOfWaitingChars = 0;
        mayHaveForwarded = true;
    }

    @Override
    public boolean isServersWrapper(ServletResponseWrapper wrapper) {
        return wrapper.getClass().getPackageName().equals(TomcatAdapter.WRAPPER_PACKAGE);
    }

    /**
     * Tomcat 10.1 ends a forward by closing the writer of a wrapped response, which adds a charset to the Content-Type.
     * Only the call stack tells Tomcat's call apart from a call by the application.
     */
    @Override
    public boolean isEndingForward(HttpServletResponse response) {
        return mayHaveForwarded
                && methods.finish != null
                && response.getClass().getName().equals(FACADE)
                && isCalledBy("org.apache.catalina.core.ApplicationDispatcher");
    }

    @Override
    public void endForward(HttpServletResponse response) {
        if (methods.finish != null) {
            methods.finish.with(response, null, null);
        }
    }

    @Override
    public boolean prepareReset(HttpServletResponse response) {
        ServletResponse facade = innermost(response);
        if (response.isCommitted() && methods.reopening != null && isFacade(facade)) {
            methods.reopening.reopenIfUnsent(facade);
        }
        return !response.isCommitted();
    }

    /**
     * Tomcat's wrapper for an include swallows the reset and the status. A reset also does not forget a file that
     * Tomcat has been told to send as the body.
     */
    @Override
    public void finishReset(HttpServletResponse response) {
        if (ignoresHeaders(response) && innermost(response) instanceof HttpServletResponse own) {
            own.reset();
            own.setStatus(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
        }
        for (String part : List.of("filename", "start", "end")) {
            request.removeAttribute("org.apache.tomcat.sendfile." + part);
        }
    }

    private static boolean isFacade(ServletResponse response) {
        return response.getClass().getName().equals(FACADE);
    }

    /**
     * Tomcat reports a response as committed after a redirect or a reached Content-Length, but still replaces the
     * response after an error.
     */
    @Override
    public boolean hasSentHeaders(HttpServletResponse response) {
        ServletResponse facade = innermost(response);
        return (methods.connection != null && isFacade(facade))
                ? methods.connection.hasSentHeaders(facade)
                : response.isCommitted();
    }

    @Override
    public boolean isComplete(HttpServletResponse response) {
        ServletResponse facade = innermost(response);
        try {
            return methods.connection != null && isFacade(facade) && methods.connection.isComplete(facade);
        } catch (RuntimeException recycled) {
            return false;
        }
    }

    /** Tomcat may have dropped the request unnoticed, and then its response belongs to another client. */
    @Override
    public boolean cutOff(HttpServletResponse response, @Nullable Throwable cause) {
        ServletResponse facade = innermost(response);
        if (methods.connection == null || !isFacade(facade)) {
            return false;
        }
        try {
            if (!methods.ids.isRecycled(request, requestId)) {
                methods.connection.closeNow(facade, cause);
            }
        } catch (RuntimeException recycled) {
            // Tomcat closes the connection of a request that it drops.
        }
        return true;
    }

    /** The capabilities of this Tomcat. Each capability may be missing independently of the others. */
    private static final class Methods {
        final @Nullable ServerMethod finish;
        final @Nullable Reopening reopening;
        final @Nullable TomcatConnection connection;
        final RequestIds ids;

        Methods(Capabilities tomcat) {
            ids = RequestIds.ofTomcat(tomcat);
            finish = tomcat.find(Capability.FORWARD_END, () -> new ServerMethod(tomcat.type(FACADE), "finish"));
            reopening = tomcat.find(Capability.REOPENING, () -> new Reopening(tomcat));
            connection = tomcat.find(Capability.CUTTING_OFF, () -> new TomcatConnection(tomcat, tomcat.type(FACADE)));
        }
    }

    /**
     * Reopens a response that Tomcat reports as committed although nothing has been sent. Tomcat 11 suspends a response
     * in that way after a forward by a named dispatcher, which the filter does not see. Every Tomcat also reports a
     * response as committed once its buffered body has reached the Content-Length. Only the response behind the facade
     * can undo either state.
     */
    private static final class Reopening {
        private final Field behindFacade;
        private final ServerMethod isCommitted;
        private final ServerMethod isError;
        private final ServerMethod setSuspended;
        private final ServerMethod resetBuffer;

        Reopening(Capabilities tomcat) throws ReflectiveOperationException {
            behindFacade = tomcat.type(FACADE).getDeclaredField("response");
            behindFacade.setAccessible(true);
            isCommitted = new ServerMethod(behindFacade.getType(), "isCommitted");
            isError = new ServerMethod(behindFacade.getType(), "isError");
            setSuspended = new ServerMethod(behindFacade.getType(), "setSuspended", boolean.class);
            resetBuffer = new ServerMethod(behindFacade.getType(), "resetBuffer");
        }

        void reopenIfUnsent(ServletResponse facade) {
            try {
                Object response = behindFacade.get(facade);
                if (!(Boolean) isCommitted.get(response) && !(Boolean) isError.get(response)) {
                    setSuspended.with(response, false, null);
                    resetBuffer.with(response, null, null);
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
