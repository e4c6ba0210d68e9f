package io.github.scopedi.servlet.internal.engine;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Jetty sends the head before it calls {@code onComplete}, and tells no async listener of a failed write. A wrapper around
 * its {@code HttpStream} sees both.
 */
final class JettyWires {
    private final Class<?> streamType;
    private final Call aggregationSize;
    private final Call addStreamWrapper;
    private final Call getStatus;
    private final Call getHttpVersion;
    private final Call failCallback;
    private final Call observeCallback;
    private final Constructor<?> newHead;
    private final Object noFields;

    JettyWires(Class<?> coreType) throws ReflectiveOperationException {
        streamType = type(coreType, "server.HttpStream");
        aggregationSize = new Call(coreType, "getConnectionMetaData")
                .then(new Call(type(coreType, "server.ConnectionMetaData"), "getHttpConfiguration"))
                .then(new Call(type(coreType, "server.HttpConfiguration"), "getOutputAggregationSize"));
        addStreamWrapper = new Call(coreType, "addHttpStreamWrapper", Function.class);
        Class<?> head = type(coreType, "http.MetaData$Response");
        Class<?> fields = type(coreType, "http.HttpFields");
        Class<?> callback = type(coreType, "util.Callback");
        getStatus = new Call(head, "getStatus");
        getHttpVersion = new Call(head, "getHttpVersion");
        failCallback = new Call(callback, "failed", Throwable.class);
        observeCallback = new Call(callback, "from", callback, Consumer.class);
        newHead = head.getConstructor(int.class, String.class, type(coreType, "http.HttpVersion"), fields, long.class);
        noFields = requireNonNull(fields.getField("EMPTY").get(null));
    }

    private static Class<?> type(Class<?> coreType, String name) throws ClassNotFoundException {
        return Class.forName("org.eclipse.jetty." + name, false, coreType.getClassLoader());
    }

    Wire of(Object core, Executor pool) {
        AtomicBoolean watched = new AtomicBoolean();
        return new Wire() {
            @Override
            public int largestHeldWrite() {
                return (Integer) aggregationSize.get(core);
            }

            @Override
            public void watch(Watcher watcher) {
                UnaryOperator<Object> wrap = stream -> Proxy.newProxyInstance(
                        streamType.getClassLoader(), new Class<?>[] {streamType}, new Watched(stream, watcher, pool));
                try {
                    if (!watched.getAndSet(true)) {
                        addStreamWrapper.with(core, wrap, null);
                    }
                } catch (IllegalStateException streamHasGone) {
                    // Then nothing more is sent.
                }
            }
        };
    }

    private final class Watched implements InvocationHandler {
        // The parameters of send, after the request.
        private static final int HEAD = 1;
        private static final int LAST = 2;
        private static final int CONTENT = 3;
        private static final int CALLBACK = 4;

        private final Object stream;
        private final Wire.Watcher watcher;
        private final Executor pool;
        private volatile boolean replaced;

        Watched(Object stream, Wire.Watcher watcher, Executor pool) {
            this.stream = stream;
            this.watcher = watcher;
            this.pool = pool;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
            if (method.getName().equals("send")) {
                if (replaced) {
                    return failCallback.with(arguments[CALLBACK], Problems.answerRefused(null), null);
                }
                intercept(arguments);
            }
            return Forwarding.call(method, stream, arguments);
        }

        private void intercept(@Nullable Object[] send) throws ReflectiveOperationException {
            int status = send[HEAD] == null ? 0 : (Integer) getStatus.get(send[HEAD]);
            if (status >= HttpServletResponse.SC_OK && !watcher.admitsHead(status)) {
                replaced = true;
                send[HEAD] = newHead.newInstance(
                        HttpServletResponse.SC_INTERNAL_SERVER_ERROR,
                        null,
                        getHttpVersion.get(send[HEAD]),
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
