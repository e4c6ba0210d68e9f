package io.github.scopedi.servlet.internal.server;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Detects the end of a request on Jetty. Jetty calls {@code requestDestroyed} after every dispatch, so this adapter
 * uses the completion listener of Jetty's core request instead. A WAR cannot see Jetty's classes, so they are reached
 * through the class loader of the servlet context.
 */
final class JettyAdapter implements ServerAdapter {
    private final String ownPackage;

    private final ServerMethod coreRequest;

    private final ServerMethod addCompletionListener;

    /** This is a plain method handle, because a {@link ServerMethod} would box the result. */
    private final MethodHandle getBeginNanoTime;

    private final ServerMethod getThreadPool;
    private final ServerMethod getAttribute;

    /**
     * The server's thread pool. It is cached because a request gives access to the pool only until the request is
     * complete, and the container may close later.
     */
    private volatile @Nullable Executor pool;

    /**
     * Returns the HTTP/1 connection whose task this thread is running. Null if Jetty's module does not export the
     * class.
     */
    private final @Nullable ServerMethod currentConnection;

    JettyAdapter(Class<?> contextType) throws ReflectiveOperationException {
        ClassLoader loader = contextType.getClassLoader();
        // The package is that of the environment: ee10, ee11 and so on.
        ownPackage = contextType.getPackageName();
        Class<?> coreType = Class.forName("org.eclipse.jetty.server.Request", false, loader);
        coreRequest = new ServerMethod(
                        Class.forName(ownPackage + ".ServletContextRequest", false, loader),
                        "getServletContextRequest",
                        ServletRequest.class)
                .then(new ServerMethod(coreType, "unWrap", coreType));
        addCompletionListener = new ServerMethod(coreType, "addCompletionListener", coreType, Consumer.class);
        getBeginNanoTime = MethodHandles.publicLookup()
                .unreflect(coreType.getMethod("getBeginNanoTime"))
                .asType(MethodType.methodType(long.class, Object.class));
        getThreadPool = new ServerMethod(coreType, "getComponents")
                .then(new ServerMethod(
                        Class.forName("org.eclipse.jetty.server.Components", false, loader), "getThreadPool"));

        getAttribute = new ServerMethod(coreType, "getAttribute", String.class);
        currentConnection = findCurrentConnection(loader);
    }

    private static @Nullable ServerMethod findCurrentConnection(ClassLoader loader) {
        try {
            return new ServerMethod(
                    Class.forName("org.eclipse.jetty.server.internal.HttpConnection", false, loader),
                    "getCurrentConnection");
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private @Nullable Object currentConnection() {
        return currentConnection == null ? null : currentConnection.with(null, null, null);
    }

    /** A cross-context dispatch has several servlet requests, but only one core request. */
    @Override
    public Object keyOf(ServletRequest request) {
        try {
            return new Completion(coreRequest.get(request));
        } catch (IllegalStateException notJettys) {
            return ServerAdapter.super.keyOf(request);
        }
    }

    @Override
    public @Nullable RequestEnd awaitEnd(HttpServletRequest request, Object key, RequestObserver observer) {
        if (!(key instanceof Completion completion)) {
            return null;
        }
        try {
            completion.notifyAtEnd(observer);
            return completion;
        } catch (RuntimeException streamHasGone) {
            return null;
        }
    }

    @Override
    public boolean isOwnWrapper(Object wrapper) {
        return wrapper.getClass().getPackageName().equals(ownPackage);
    }

    private Executor poolOf(Object core) {
        Executor known = pool;
        if (known == null) {
            known = (Executor) getThreadPool.get(core);
            pool = known;
        }
        return known;
    }

    /**
     * Listens for the end of one request. The same object serves as the request's key. It has a hash code of its own,
     * because the first identity hash of an object costs as much as creating two objects.
     */
    private final class Completion implements Consumer<@Nullable Throwable>, RequestEnd {
        private final Object core;
        private final char hash;
        private @Nullable RequestObserver observer;
        private @Nullable Object connection;
        private boolean failed;

        Completion(Object core) {
            this.core = core;
            try {
                // The modulus is a prime, because a clock that ticks in steps would otherwise give few distinct values.
                this.hash = (char) ((long) getBeginNanoTime.invokeExact(core) % 65_521);
            } catch (Throwable e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Completion key && key.core == core;
        }

        @Override
        public int hashCode() {
            return hash;
        }

        void notifyAtEnd(RequestObserver listening) {
            observer = listening;
            poolOf(core);
            connection = currentConnection();
            addCompletionListener.with(core, this, null);
        }

        @Override
        public void accept(@Nullable Throwable failure) {
            failed = failure != null;
            requireNonNull(observer).serverEnded(true);
        }

        @Override
        public boolean sawException() {
            return failed || getAttribute.with(core, RequestDispatcher.ERROR_EXCEPTION, null) != null;
        }

        /**
         * The threads of Jetty's pool swap roles, so the thread that served the request may be a selector by now.
         * Blocking is known to delay no other request only while the thread runs the task of the request's own
         * connection.
         */
        @Override
        public boolean mayBlockCurrentThread() {
            return connection != null && connection == currentConnection();
        }

        @Override
        public Executor workers() {
            return poolOf(core);
        }
    }
}
