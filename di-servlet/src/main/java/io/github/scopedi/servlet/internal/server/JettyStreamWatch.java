package io.github.scopedi.servlet.internal.server;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the {@code HttpStream} of a request, to see the response's headers and its end just before they are sent, and
 * to see failed writes. An async listener is not enough for that: Jetty sends the whole response before it calls
 * {@code onComplete}, and tells no async listener of a failed write.
 */
final class JettyStreamWatch {
    private final Class<?> streamType;
    private final ServerMethod getThreadPool;
    private final ServerMethod addStreamWrapper;
    private final ServerMethod getStatus;
    private final ServerMethod getHttpVersion;
    private final ServerMethod failCallback;
    private final ServerMethod observeCallback;
    private final Constructor<?> newHeaders;
    private final Object noFields;

    JettyStreamWatch(Capabilities jetty) throws ReflectiveOperationException {
        Class<?> coreType = type(jetty, "server.Request");
        streamType = type(jetty, "server.HttpStream");
        getThreadPool = new ServerMethod(coreType, "getComponents")
                .then(new ServerMethod(type(jetty, "server.Components"), "getThreadPool"));
        addStreamWrapper = new ServerMethod(coreType, "addHttpStreamWrapper", Function.class);
        Class<?> headers = type(jetty, "http.MetaData$Response");
        Class<?> fields = type(jetty, "http.HttpFields");
        Class<?> callback = type(jetty, "util.Callback");
        getStatus = new ServerMethod(headers, "getStatus");
        getHttpVersion = new ServerMethod(headers, "getHttpVersion");
        failCallback = new ServerMethod(callback, "failed", Throwable.class);
        observeCallback = new ServerMethod(callback, "from", callback, Consumer.class);
        newHeaders =
                headers.getConstructor(int.class, String.class, type(jetty, "http.HttpVersion"), fields, long.class);
        noFields = requireNonNull(fields.getField("EMPTY").get(null));
    }

    private static Class<?> type(Capabilities jetty, String name) throws ClassNotFoundException {
        return jetty.type("org.eclipse.jetty." + name);
    }

    void add(Object coreRequest, ResponseChannel.Watcher watcher, JettyChannel channel) {
        try {
            Executor pool = (Executor) getThreadPool.get(coreRequest);
            UnaryOperator<Object> wrap = stream -> Proxy.newProxyInstance(
                    streamType.getClassLoader(),
                    new Class<?>[] {streamType},
                    new Watched(stream, watcher, channel, pool));
            addStreamWrapper.with(coreRequest, wrap, null);
        } catch (IllegalStateException requestHasEnded) {
            // Jetty sends nothing more for this request.
        }
    }

    private final class Watched implements InvocationHandler {
        // The parameters of send, after the request.
        private static final int HEADERS = 1;
        private static final int LAST = 2;
        private static final int CONTENT = 3;
        private static final int CALLBACK = 4;

        private final Object stream;
        private final ResponseChannel.Watcher watcher;
        private final JettyChannel channel;
        private final Executor pool;
        private volatile boolean replaced;

        Watched(Object stream, ResponseChannel.Watcher watcher, JettyChannel channel, Executor pool) {
            this.stream = stream;
            this.watcher = watcher;
            this.channel = channel;
            this.pool = pool;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
            if (method.getName().equals("send")) {
                if (!replaced && arguments[HEADERS] == null && Boolean.TRUE.equals(arguments[LAST])) {
                    channel.beforeLastByte();
                }
                if (replaced || channel.isCutOff()) {
                    return failCallback.with(arguments[CALLBACK], Problems.responseRefused(null), null);
                }
                intercept(arguments);
            }
            return Forwarding.call(method, stream, arguments);
        }

        private void intercept(@Nullable Object[] send) throws ReflectiveOperationException {
            int status = send[HEADERS] == null ? 0 : (Integer) getStatus.get(send[HEADERS]);
            if (status >= HttpServletResponse.SC_OK && !watcher.admitsHeaders(status)) {
                replaced = true;
                send[HEADERS] = newHeaders.newInstance(
                        HttpServletResponse.SC_INTERNAL_SERVER_ERROR,
                        null,
                        getHttpVersion.get(send[HEADERS]),
                        noFields,
                        0L);
                send[LAST] = true;
                send[CONTENT] = ByteBuffer.allocate(0);
            }
            Consumer<@Nullable Throwable> sent = failure -> {
                if (failure != null) {
                    pool.execute(() -> watcher.writeFailed(failure)); // this may be a selector's thread
                }
            };
            send[CALLBACK] = observeCallback.with(send[CALLBACK], sent, null);
        }
    }
}
