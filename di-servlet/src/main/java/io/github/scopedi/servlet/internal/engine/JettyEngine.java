package io.github.scopedi.servlet.internal.engine;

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
 * Jetty calls {@code requestDestroyed} after every dispatch, but its core request has a completion listener. A WAR
 * cannot see Jetty's classes, so they are reached through the loader of the servlet context.
 */
final class JettyEngine implements Engine {
    private final String ownPackage;

    private final Call coreRequest;

    private final Call addCompletionListener;

    /** Not a {@link Call}, which would box its result. */
    private final MethodHandle getBeginNanoTime;

    private final Call getThreadPool;
    private final Call getAttribute;

    /** The server's threads. A request tells of them only until it is complete, and closing may come later. */
    private volatile @Nullable Executor pool;

    /** Gives the HTTP/1 connection whose task this thread is running. Null if Jetty's module keeps it to itself. */
    private final @Nullable Call currentConnection;

    JettyEngine(Class<?> contextType) throws ReflectiveOperationException {
        ClassLoader loader = contextType.getClassLoader();
        // The package is that of the environment: ee10, ee11 and so on.
        ownPackage = contextType.getPackageName();
        Class<?> coreType = Class.forName("org.eclipse.jetty.server.Request", false, loader);
        coreRequest = new Call(
                        Class.forName(ownPackage + ".ServletContextRequest", false, loader),
                        "getServletContextRequest",
                        ServletRequest.class)
                .then(new Call(coreType, "unWrap", coreType));
        addCompletionListener = new Call(coreType, "addCompletionListener", coreType, Consumer.class);
        getBeginNanoTime = MethodHandles.publicLookup()
                .unreflect(coreType.getMethod("getBeginNanoTime"))
                .asType(MethodType.methodType(long.class, Object.class));
        getThreadPool = new Call(coreType, "getComponents")
                .then(new Call(Class.forName("org.eclipse.jetty.server.Components", false, loader), "getThreadPool"));

        getAttribute = new Call(coreType, "getAttribute", String.class);
        currentConnection = findCurrentConnection(loader);
    }

    private static @Nullable Call findCurrentConnection(ClassLoader loader) {
        try {
            return new Call(
                    Class.forName("org.eclipse.jetty.server.internal.HttpConnection", false, loader),
                    "getCurrentConnection");
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private @Nullable Object currentConnection() {
        return currentConnection == null ? null : currentConnection.with(null, null, null);
    }

    /** The core request is one even across contexts, where the servlet requests are several. */
    @Override
    public Object keyOf(ServletRequest request) {
        try {
            return new Completion(coreRequest.get(request));
        } catch (IllegalStateException notJettys) {
            return Engine.super.keyOf(request);
        }
    }

    @Override
    public @Nullable End awaitEnd(HttpServletRequest request, Object key, Observer observer) {
        if (!(key instanceof Completion completion)) {
            return null;
        }
        try {
            completion.tell(observer);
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

    /** Also the key of its request, as the first identity hash of Jetty's would cost as much as making two objects. */
    private final class Completion implements Consumer<@Nullable Throwable>, End {
        private final Object core;
        private final char hash;
        private @Nullable Observer observer;
        private @Nullable Object connection;
        private boolean failed;

        Completion(Object core) {
            this.core = core;
            try {
                // Modulo a prime, as clocks tick in steps.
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

        void tell(Observer listening) {
            observer = listening;
            poolOf(core);
            connection = currentConnection();
            addCompletionListener.with(core, this, null);
        }

        @Override
        public void accept(@Nullable Throwable failure) {
            failed = failure != null;
            requireNonNull(observer).engineEnded(true);
        }

        @Override
        public boolean sawException() {
            return failed || getAttribute.with(core, RequestDispatcher.ERROR_EXCEPTION, null) != null;
        }

        /**
         * The threads of the pool swap roles, so the one that served the request may be a selector by now. Only within
         * the task of the request's own connection is it known that blocking holds up nobody else.
         */
        @Override
        public void execute(Runnable closing) {
            if (connection != null && connection == currentConnection()) {
                closing.run();
            } else {
                poolOf(core).execute(closing);
            }
        }
    }
}
