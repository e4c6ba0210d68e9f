package io.github.scopedi.servlet;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Method;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Jetty calls {@code requestDestroyed} after every dispatch, but its core request has a completion listener. A WAR
 * cannot see Jetty's classes, so they are reached through the loader of the servlet context.
 */
final class JettyEngine implements Engine {
    private final Method coreRequest;
    private final Method addCompletionListener;
    private final Method getContext;

    JettyEngine(Class<?> contextType) throws ReflectiveOperationException {
        ClassLoader loader = contextType.getClassLoader();
        // The package is that of the environment: ee10, ee11 and so on.
        coreRequest = Class.forName(contextType.getPackageName() + ".ServletContextRequest", false, loader)
                .getMethod("getServletContextRequest", ServletRequest.class);
        Class<?> request = Class.forName("org.eclipse.jetty.server.Request", false, loader);
        addCompletionListener = request.getMethod("addCompletionListener", request, Consumer.class);
        getContext = request.getMethod("getContext");
    }

    @Override
    public @Nullable End awaitEnd(HttpServletRequest request, RequestLife life) {
        try {
            Object core = coreRequest.invoke(null, request);
            Completion completion = new Completion(life, (Executor) getContext.invoke(core));
            addCompletionListener.invoke(null, core, completion);
            return completion;
        } catch (ReflectiveOperationException e) {
            // The stream has gone already, or the request is not Jetty's own.
            return null;
        }
    }

    private static final class Completion implements Consumer<@Nullable Throwable>, End {
        private final RequestLife life;
        private final Executor pool;
        private final Thread dispatcher = Thread.currentThread();

        Completion(RequestLife life, Executor pool) {
            this.life = life;
            this.pool = pool;
        }

        @Override
        public void accept(@Nullable Throwable failure) {
            life.engineEnded(true);
        }

        // Any other thread that finishes a response may be a selector, which serves many connections.
        @Override
        public void execute(Runnable closing) {
            if (Thread.currentThread().equals(dispatcher)) {
                closing.run();
            } else {
                pool.execute(closing);
            }
        }
    }
}
