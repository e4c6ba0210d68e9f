package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletResponse;
import java.lang.reflect.Field;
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
    }

    boolean hasSentHeaders(ServletResponse facade) {
        return (Boolean) isCommitted.get(getCoyoteResponse.get(behind(facade)));
    }

    /** A response that the connector compresses has no Content-Length there, and ends only when it is closed. */
    boolean isComplete(ServletResponse facade) {
        Object response = behind(facade);
        Object coyote = getCoyoteResponse.get(response);
        return (Boolean) isClosed.get(response)
                || (getBytesWritten.with(coyote, false, null) instanceof Long written
                        && ResponseChannel.reaches(written, (Long) getContentLength.get(coyote)));
    }

    /** Closes an HTTP/1 connection without the rest of the response, and resets an HTTP/2 stream. */
    void closeNow(ServletResponse facade, @Nullable Throwable cause) {
        action.with(getCoyoteResponse.get(behind(facade)), closeNow, cause);
    }

    private @Nullable Object behind(ServletResponse facade) {
        try {
            return behindFacade.get(facade);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
