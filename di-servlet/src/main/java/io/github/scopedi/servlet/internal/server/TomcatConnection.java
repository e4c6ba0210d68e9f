package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletResponse;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reaches the response of Tomcat's connector, which knows what has really been sent and can close the connection. */
final class TomcatConnection {
    private final Field behindFacade;
    private final ServerMethod isClosed;
    private final ServerMethod getCoyoteResponse;
    private final ServerMethod isCommitted;
    private final ServerMethod getContentLength;
    private final ServerMethod getBytesWritten;
    private final ServerMethod action;
    private final Object closeNow;
    private final Field outputBuffer;
    private final Class<?> http2BufferType;
    private final Class<?> filterType;
    private final ServerMethod addHttp2Filter;

    TomcatConnection(Capabilities tomcat, Class<?> facadeType) throws ReflectiveOperationException {
        behindFacade = facadeType.getDeclaredField("response");
        behindFacade.setAccessible(true);
        isClosed = new ServerMethod(behindFacade.getType(), "isClosed");
        getCoyoteResponse = new ServerMethod(behindFacade.getType(), "getCoyoteResponse");
        Class<?> coyoteType = tomcat.type("org.apache.coyote.Response");
        Class<?> codeType = tomcat.type("org.apache.coyote.ActionCode");
        isCommitted = new ServerMethod(coyoteType, "isCommitted");
        getContentLength = new ServerMethod(coyoteType, "getContentLengthLong");
        getBytesWritten = new ServerMethod(coyoteType, "getBytesWritten", boolean.class);
        action = new ServerMethod(coyoteType, "action", codeType, Object.class);
        closeNow = new ServerMethod(codeType, "valueOf", String.class).get("CLOSE_NOW");
        outputBuffer = coyoteType.getDeclaredField("outputBuffer");
        outputBuffer.setAccessible(true);
        http2BufferType = tomcat.type("org.apache.coyote.http2.Http2OutputBuffer");
        filterType = tomcat.type("org.apache.coyote.http11.OutputFilter");
        addHttp2Filter = new ServerMethod(http2BufferType, "addFilter", filterType);
    }

    boolean hasSentHeaders(ServletResponse facade) {
        return (Boolean) isCommitted.get(getCoyoteResponse.get(behind(facade)));
    }

    /**
     * A response that the connector compresses has no Content-Length in the connector, and ends only when it is closed.
     */
    boolean isComplete(ServletResponse facade) {
        Object response = behind(facade);
        Object coyote = getCoyoteResponse.get(response);
        return (Boolean) isClosed.get(response)
                || (getBytesWritten.with(coyote, false, null) instanceof Long written
                        && ResponseChannel.reaches(written, (Long) getContentLength.get(coyote)));
    }

    /** Closes an HTTP/1 connection without the rest of the response, and resets an HTTP/2 stream. */
    void closeNow(ServletResponse facade, @Nullable Throwable cause) {
        Object coyote = getCoyoteResponse.get(behind(facade));
        Object buffer = read(outputBuffer, coyote);
        if (http2BufferType.isInstance(buffer)) {
            // Tomcat would otherwise end the stream cleanly before it resets the stream.
            Class<?>[] types = {filterType};
            addHttp2Filter.with(
                    buffer,
                    Proxy.newProxyInstance(filterType.getClassLoader(), types, TomcatConnection::discard),
                    null);
        }
        action.with(coyote, closeNow, cause);
    }

    /** Implements an output filter that passes nothing on. */
    private static @Nullable Object discard(Object filter, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "doWrite" -> {
                ByteBuffer chunk = (ByteBuffer) arguments[0];
                int length = chunk.remaining();
                chunk.position(chunk.limit());
                yield length;
            }
            case "getBytesWritten" -> 0L;
            default -> null;
        };
    }

    private @Nullable Object behind(ServletResponse facade) {
        return read(behindFacade, facade);
    }

    private static @Nullable Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
