package io.github.scopedi.servlet.internal.engine;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Jetty calls {@code requestDestroyed} after every dispatch, but its core request has a completion listener. A WAR
 * cannot see Jetty's classes, so they are reached through the loader of the servlet context.
 */
final class JettyEngine implements Engine {
    private final String ownPackage;
    private final Class<?> coreType;
    private final Call coreRequest;
    private final Call unwrap;
    private final Call addCompletionListener;
    private final Call getComponents;
    private final Call getThreadPool;
    private final Call getAttribute;

    /** Gives the HTTP/1 connection whose task this thread is running. Null if Jetty's module keeps it to itself. */
    private final @Nullable Call currentConnection;

    JettyEngine(Class<?> contextType) throws ReflectiveOperationException {
        ClassLoader loader = contextType.getClassLoader();
        // The package is that of the environment: ee10, ee11 and so on.
        ownPackage = contextType.getPackageName();
        coreRequest = new Call(
                Class.forName(ownPackage + ".ServletContextRequest", false, loader),
                "getServletContextRequest",
                ServletRequest.class);
        coreType = Class.forName("org.eclipse.jetty.server.Request", false, loader);
        unwrap = new Call(coreType, "unWrap", coreType);
        addCompletionListener = new Call(coreType, "addCompletionListener", coreType, Consumer.class);
        getComponents = new Call(coreType, "getComponents");
        getThreadPool = new Call(Class.forName("org.eclipse.jetty.server.Components", false, loader), "getThreadPool");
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
            return unwrap.get(coreRequest.get(request));
        } catch (IllegalStateException notJettys) {
            return Engine.super.keyOf(request);
        }
    }

    @Override
    public @Nullable End awaitEnd(HttpServletRequest request, Object key, Observer observer) {
        if (!coreType.isInstance(key)) {
            return null;
        }
        try {
            Completion completion = new Completion(observer, key);
            addCompletionListener.with(key, completion, null);
            return completion;
        } catch (RuntimeException streamHasGone) {
            return null;
        }
    }

    @Override
    public boolean isOwnWrapper(ServletRequest wrapper) {
        return wrapper.getClass().getPackageName().equals(ownPackage);
    }

    private final class Completion implements Consumer<@Nullable Throwable>, End {
        private final Observer observer;
        private final Object core;
        private final @Nullable Object connection = currentConnection();
        private boolean failed;

        Completion(Observer observer, Object core) {
            this.observer = observer;
            this.core = core;
        }

        @Override
        public void accept(@Nullable Throwable failure) {
            failed = failure != null;
            observer.engineEnded(true);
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
                ((Executor) getThreadPool.get(getComponents.get(core))).execute(closing);
            }
        }
    }
}
