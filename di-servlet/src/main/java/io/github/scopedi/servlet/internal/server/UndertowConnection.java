package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletResponse;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Field;

/**
 * Reaches the exchange behind Undertow's response, which knows what has really been sent and can close the connection.
 */
final class UndertowConnection {
    /** The error code of HTTP/2 with which Undertow resets a stream that is closed. */
    private static final int CANCEL = 8;

    private final ServerMethod isResponseComplete;
    private final ServerMethod getConnection;
    private final Class<?> http2Type;
    private final Field http2Channel;
    private final Field http2Stream;
    private final ServerMethod getStreamId;
    private final ServerMethod sendRstStream;

    UndertowConnection(Capabilities undertow, Class<?> responseType) throws ReflectiveOperationException {
        ServerMethod exchange = new ServerMethod(responseType, "getExchange");
        Class<?> exchangeType = undertow.type("io.undertow.server.HttpServerExchange");
        isResponseComplete = exchange.then(new ServerMethod(exchangeType, "isResponseComplete"));
        getConnection = exchange.then(new ServerMethod(exchangeType, "getConnection"));
        http2Type = undertow.type("io.undertow.server.protocol.http2.Http2ServerConnection");
        http2Channel = http2Type.getDeclaredField("channel");
        http2Channel.setAccessible(true);
        http2Stream = http2Type.getDeclaredField("responseChannel");
        http2Stream.setAccessible(true);
        getStreamId = new ServerMethod(http2Stream.getType(), "getStreamId");
        sendRstStream = new ServerMethod(http2Channel.getType(), "sendRstStream", int.class, int.class);
    }

    boolean isComplete(ServletResponse response) {
        return (Boolean) isResponseComplete.get(response);
    }

    /** Closes an HTTP/1 connection, and resets an HTTP/2 stream. Returns false if that was not possible. */
    boolean close(ServletResponse response) {
        try {
            if (isComplete(response)) {
                return true; // the connection may already be serving the client's next request
            }
            Object connection = getConnection.get(response);
            if (http2Type.isInstance(connection)) {
                // Undertow's close() does the same, but throws for the request that has upgraded the connection.
                sendRstStream.with(http2Channel.get(connection), getStreamId.get(http2Stream.get(connection)), CANCEL);
            } else {
                ((Closeable) connection).close();
            }
            return true;
        } catch (IOException alreadyBroken) {
            return true;
        } catch (IllegalAccessException | RuntimeException noConnection) {
            return false;
        }
    }
}
