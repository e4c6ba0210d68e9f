package io.github.scopedi.servlet.internal.server;

import io.github.scopedi.servlet.internal.errors.Problems.Capability;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The channel for Jetty, which reports how much has been written, and lets a {@link JettyStreamWatch} see the headers
 * as they are sent. A commit that fails in the watch is too late for the error page. So this channel predicts the calls
 * that are certain to send the headers. It leaves a call to the watch only if the result depends on Jetty's version or
 * on its buffer pool.
 */
final class JettyChannel extends ResponseChannel {
    /** Jetty's default pool rounds the size of a buffer up to a multiple of this. */
    private static final int POOL_STEP = 4096;

    /** The status with which {@code sendError} makes Jetty drop the connection. */
    private static final int ABORT = -1;

    /** How a call hands its bytes to Jetty's buffer. */
    private enum WriteKind {
        ONE_WRITE,
        /** The writer passes text on in small pieces. */
        PIECES,
        /** In Jetty 12.1, the stream's {@code println} copies a line of any size, and does not count it as written. */
        LINE
    }

    private final Methods methods;
    private final Watcher watcher;
    private final Object output;
    private final Object contextRequest;
    private final Object coreRequest;
    private final AtomicBoolean watching = new AtomicBoolean();

    /** Jetty sends a larger write at once, unless the application has set the size of the buffer. */
    private long largestHeldWrite;

    /** The most that Jetty's buffer can hold, or zero before the first write. */
    private long capacity;

    /** The status of a {@code sendError}, or zero. */
    private volatile int errorStatus;

    private volatile boolean cutOff;

    /**
     * Whether the watch is holding back the end of the response. Jetty already reports its output as closed by then.
     */
    private volatile boolean holdsLastByte;

    private JettyChannel(HttpServletRequest request, Watcher watcher, Methods methods) {
        super(request);
        Output lookup = methods.output;
        this.methods = methods;
        this.watcher = watcher;
        this.contextRequest = lookup.contextRequest.get(request);
        this.coreRequest = lookup.unwrap.get(contextRequest);
        this.output = lookup.httpOutput.get(contextRequest);
        Object configuration = lookup.configuration.get(coreRequest);
        boolean resized = !lookup.bufferSize.get(output).equals(lookup.configuredBufferSize.get(configuration));
        this.largestHeldWrite = resized ? Long.MAX_VALUE : (Integer) lookup.aggregationSize.get(configuration);
    }

    static Factory factory(String servletPackage, Capabilities capabilities) {
        Output output = capabilities.find(Capability.BUFFERING, () -> new Output(servletPackage, capabilities));
        if (output == null) {
            return (request, watcher) -> new Fallback(request);
        }
        Methods methods = new Methods(servletPackage, output, capabilities);
        return (request, watcher) -> {
            try {
                return new JettyChannel(request, watcher, methods);
            } catch (IllegalStateException notJettysRequest) {
                return new Fallback(request);
            }
        };
    }

    @Override
    public boolean sendsOnWrite(HttpServletResponse response, long bytes) {
        return sends(response, bytes, WriteKind.ONE_WRITE);
    }

    /** Jetty does not buffer any part of a {@code ByteBuffer}. */
    @Override
    public boolean sendsOnByteBuffer(HttpServletResponse response, int bytes) {
        return sends(response, bytes, WriteKind.ONE_WRITE)
                || (buffered > 0 && !reaches(written() + bytes, lengthInForce(response)));
    }

    @Override
    public boolean sendsOnPrint(HttpServletResponse response, String text, boolean line) {
        long bytes = ByteCounter.of(response.getCharacterEncoding()).count(text);
        return sends(response, bytes, line ? WriteKind.LINE : WriteKind.ONE_WRITE);
    }

    @Override
    public boolean sendsOnText(HttpServletResponse response, CharSequence text, boolean array, ByteCounter counter) {
        return sends(response, counter.count(text), WriteKind.PIECES);
    }

    /** Jetty's own encoder for this charset writes a byte for each half of a surrogate pair. */
    @Override
    public ByteCounter counterForWriter(HttpServletResponse response) {
        return "ISO-8859-1".equalsIgnoreCase(response.getCharacterEncoding())
                ? CharSequence::length
                : super.counterForWriter(response);
    }

    private boolean sends(HttpServletResponse response, long bytes, WriteKind kind) {
        long written = written();
        // A forward empties the buffer without a call to the filter's wrapper, so Jetty's own count decides whether the
        // buffer is empty.
        buffered = (written == 0 ? 0 : Math.max(buffered, written)) + bytes;
        int size = response.getBufferSize();
        capacity = Math.max(capacity, (size + POOL_STEP - 1L) / POOL_STEP * POOL_STEP);
        long length = lengthInForce(response);
        boolean tooLarge = bytes > Math.min(largestHeldWrite, size);
        if (reaches(written + bytes, length)) {
            // Jetty rejects a write beyond the length.
            boolean arrives = kind == WriteKind.ONE_WRITE || (kind == WriteKind.PIECES && bytes > 0);
            return (arrives && written + bytes == length) || unlessWatched();
        }
        if ((kind == WriteKind.ONE_WRITE && tooLarge) || buffered >= capacity) {
            return true;
        }
        return (tooLarge || buffered >= size) && unlessWatched();
    }

    private long written() {
        return (Long) methods.output.written.get(output);
    }

    /** In Jetty 12.1, {@code resetBuffer} leaves the header but no longer ends the response at that length. */
    private long lengthInForce(HttpServletResponse response) {
        return methods.applicationLength == null
                ? parseLength(response.getHeader("Content-Length"))
                : (Long) methods.applicationLength.get(output);
    }

    /**
     * Jetty 12.0 ends the response when the new length equals the bytes written. Jetty's versions differ for a length
     * of zero.
     */
    @Override
    boolean endsAtLength(long length) {
        long written = written();
        return written == length && ((length > 0 && methods.applicationLength == null) || unlessWatched());
    }

    /**
     * Leaves an uncertain call to the watch. Returns true if this Jetty cannot be watched, so that the caller commits
     * now.
     */
    private boolean unlessWatched() {
        watch();
        return methods.streamWatch == null;
    }

    @Override
    public void watch() {
        if (methods.streamWatch != null && !watching.getAndSet(true)) {
            methods.streamWatch.add(coreRequest, watcher, this);
        }
    }

    @Override
    public WriterStyle styleOfWriter(HttpServletResponse response) {
        return new WriterStyle(System.lineSeparator(), response.getLocale(), false);
    }

    /** Jetty's wrapper for an include is usually above the filter's wrapper, and then swallows such calls itself. */
    @Override
    public boolean ignoresHeaders(HttpServletResponse response) {
        return hasLayer(response, ".Dispatcher$IncludeResponse")
                || hasLayer(response, ".ServletApiResponse$CrossContextInclude");
    }

    /**
     * An include may swallow the close that ends a forward. If the close gets through, the filter's wrapper sees it.
     */
    @Override
    public boolean sendsAfterForward(HttpServletResponse response) {
        return !ignoresHeaders(response);
    }

    @Override
    public void afterSendError(int status) {
        errorStatus = status;
    }

    /** After {@code sendError}, Jetty still accepts and reports another status, but sends the status of the error. */
    @Override
    public int finalStatus(HttpServletResponse response) {
        return errorStatus != 0 ? errorStatus : response.getStatus();
    }

    /** If Jetty already has a buffer, it keeps that buffer, whatever size it reports from now on. */
    @Override
    public void afterSetBufferSize() {
        largestHeldWrite = Long.MAX_VALUE;
        if (capacity > 0 && unlessWatched()) {
            largestHeldWrite = 0;
        }
    }

    /** Does nothing, because the next write asks Jetty how much is left in the buffer. */
    @Override
    public void afterResetBuffer() {}

    @Override
    public boolean isServersWrapper(ServletResponseWrapper wrapper) {
        return wrapper.getClass().getPackageName().equals(methods.servletPackage);
    }

    @Override
    public boolean bodyWasCutShort() {
        return methods.input != null && methods.input.wasCutShort(contextRequest, coreRequest);
    }

    @Override
    public boolean abortsOnError(int status) {
        return status == ABORT;
    }

    @Override
    public boolean isComplete(HttpServletResponse response) {
        return !holdsLastByte && (Boolean) methods.output.isClosed.get(output);
    }

    /** Lets the watcher commit, or cut the response off, while the watch holds back the end of the response. */
    void beforeLastByte() {
        holdsLastByte = true;
        try {
            watcher.lastByteIsNext();
        } finally {
            holdsLastByte = false;
        }
    }

    /**
     * The watch fails every further write, so Jetty drops the connection or resets the stream when the request ends.
     * That is safer than {@code sendError(-1)}, after which Jetty 12.0 calls no {@code onComplete}.
     */
    @Override
    public boolean cutOff(HttpServletResponse response, @Nullable Throwable cause) {
        cutOff = true;
        return !unlessWatched() || abort(response);
    }

    /**
     * Jetty 12.1 never ends a request that times out after its headers, if the body is shorter than its Content-Length.
     */
    @Override
    public void endAfterTimeout(HttpServletResponse response) {
        if (contentLength(response) > written()) {
            abort(response);
        }
    }

    boolean isCutOff() {
        return cutOff;
    }

    private static boolean abort(HttpServletResponse response) {
        try {
            ((HttpServletResponse) innermost(response)).sendError(ABORT);
            return true;
        } catch (IOException | RuntimeException e) {
            return false;
        }
    }

    /**
     * After {@code upgrade}, Jetty 12.1 ignores an exception, and tries the upgrade again and again until the request
     * is aborted. Jetty reports such a request as async, though the request has no async context.
     */
    @Override
    public void beforeThrow(HttpServletResponse response) throws IOException {
        if (request.isAsyncStarted()
                && ServerAdapter.asyncContextOf(request) == null
                && innermost(response) instanceof HttpServletResponse own) {
            try {
                own.setHeader("Connection", "close");
                own.setContentLength(0);
                own.flushBuffer();
            } finally {
                own.sendError(ABORT);
            }
        }
    }

    /** The capabilities of this Jetty. Each nullable capability may be missing independently of the others. */
    private static final class Methods {
        final String servletPackage;
        final Output output;
        final @Nullable JettyStreamWatch streamWatch;
        final @Nullable Input input;

        /** Jetty 12.0 has no such method. */
        final @Nullable ServerMethod applicationLength;

        Methods(String servletPackage, Output output, Capabilities capabilities) {
            this.servletPackage = servletPackage;
            this.output = output;
            streamWatch = capabilities.find(Capability.SENDING_HEADERS, () -> new JettyStreamWatch(capabilities));
            input = capabilities.find(Capability.BODY_LENGTH, () -> new Input(servletPackage, capabilities));
            applicationLength = Capabilities.ifPresent(() ->
                    new ServerMethod(capabilities.type(servletPackage + ".HttpOutput"), "getApplicationContentLength"));
        }
    }

    /** The methods that lead from a servlet request to Jetty's output buffer and its settings. */
    private static final class Output {
        final ServerMethod contextRequest;
        final ServerMethod unwrap;
        final ServerMethod httpOutput;
        final ServerMethod written;
        final ServerMethod isClosed;
        final ServerMethod bufferSize;
        final ServerMethod configuration;
        final ServerMethod configuredBufferSize;
        final ServerMethod aggregationSize;

        Output(String servletPackage, Capabilities jetty) throws ReflectiveOperationException {
            Class<?> contextType = jetty.type(servletPackage + ".ServletContextRequest");
            Class<?> outputType = jetty.type(servletPackage + ".HttpOutput");
            Class<?> coreType = jetty.type("org.eclipse.jetty.server.Request");
            Class<?> configurationType = jetty.type("org.eclipse.jetty.server.HttpConfiguration");
            contextRequest = new ServerMethod(contextType, "getServletContextRequest", ServletRequest.class);
            unwrap = new ServerMethod(coreType, "unWrap", coreType);
            httpOutput = new ServerMethod(contextType, "getHttpOutput");
            written = new ServerMethod(outputType, "getWritten");
            isClosed = new ServerMethod(outputType, "isClosed");
            bufferSize = new ServerMethod(outputType, "getBufferSize");
            configuration = new ServerMethod(coreType, "getConnectionMetaData")
                    .then(new ServerMethod(
                            jetty.type("org.eclipse.jetty.server.ConnectionMetaData"), "getHttpConfiguration"));
            configuredBufferSize = new ServerMethod(configurationType, "getOutputBufferSize");
            aggregationSize = new ServerMethod(configurationType, "getOutputAggregationSize");
        }
    }

    /**
     * Detects a request body that was cut short. When a client resets an HTTP/2 stream, a read can reach the stream's
     * end before Jetty has passed the failure on. Jetty's own byte count shows that bytes are missing, whichever code
     * has read the body and however the body was encoded.
     */
    private static final class Input {
        private final ServerMethod httpInput;
        private final ServerMethod protocol;
        private final ServerMethod length;
        private final ServerMethod bytesRead;

        Input(String servletPackage, Capabilities jetty) throws ReflectiveOperationException {
            Class<?> coreType = jetty.type("org.eclipse.jetty.server.Request");
            httpInput = new ServerMethod(jetty.type(servletPackage + ".ServletContextRequest"), "getHttpInput");
            protocol = new ServerMethod(coreType, "getConnectionMetaData")
                    .then(new ServerMethod(jetty.type("org.eclipse.jetty.server.ConnectionMetaData"), "getProtocol"));
            length = new ServerMethod(coreType, "getLength");
            bytesRead = new ServerMethod(coreType, "getContentBytesRead", coreType);
        }

        boolean wasCutShort(Object contextRequest, Object coreRequest) {
            try {
                return !((String) protocol.get(coreRequest)).startsWith("HTTP/1")
                        && ((ServletInputStream) httpInput.get(contextRequest)).isFinished()
                        && (Long) bytesRead.get(coreRequest) < (Long) length.get(coreRequest);
            } catch (RuntimeException requestHasEnded) {
                return false;
            }
        }
    }

    /**
     * The channel for a Jetty whose buffer cannot be inspected. By default, Jetty sends a write of more than a quarter
     * of its buffer at once.
     */
    private static final class Fallback extends ResponseChannel {
        Fallback(HttpServletRequest request) {
            super(request);
        }

        @Override
        public boolean sendsOnWrite(HttpServletResponse response, long bytes) {
            return super.sendsOnWrite(response, bytes) || bytes > response.getBufferSize() / 4;
        }

        @Override
        public boolean sendsOnByteBuffer(HttpServletResponse response, int bytes) {
            return true;
        }

        @Override
        public boolean abortsOnError(int status) {
            return status == ABORT;
        }

        @Override
        public boolean cutOff(HttpServletResponse response, @Nullable Throwable cause) {
            return abort(response);
        }
    }
}
