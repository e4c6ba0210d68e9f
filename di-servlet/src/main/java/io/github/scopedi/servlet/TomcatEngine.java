package io.github.scopedi.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Tomcat calls {@code requestDestroyed} at the true end, though only in the application that got the request. It leaves
 * the call out while the application stops, and for an async request that fails just as its dispatch returns.
 */
final class TomcatEngine implements Engine, ServletRequestListener {
    /**
     * Holds an {@link Executor} that runs its tasks when the request ends. The target of a cross-context dispatch uses
     * it too, with its own copy of our classes, hence a type of the JDK.
     */
    private static final String AT_END = "io.github.scopedi.atRequestEnd";

    private TomcatEngine() {}

    static Engine listeningTo(ServletContext context) throws ClassNotFoundException {
        // GlassFish has Tomcat's package names, but neither its connector nor its behaviour.
        Class.forName("org.apache.coyote.Request", false, context.getClass().getClassLoader());
        TomcatEngine engine = new TomcatEngine();
        context.addListener(engine);
        return engine;
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        ServletRequest request = event.getServletRequest();
        Object present = request.getAttribute(AT_END);
        if (present == null) {
            request.setAttribute(AT_END, new AtEnd());
        } else if (present instanceof AtEnd atEnd) {
            atEnd.forwards++;
        }
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        ServletRequest request = event.getServletRequest();
        if (request.getAttribute(AT_END) instanceof AtEnd atEnd && atEnd.forwards-- == 0) {
            atEnd.tasks.forEach(Runnable::run);
            // An error page may still follow, and must not wait for a second call.
            request.removeAttribute(AT_END);
        }
    }

    @Override
    public @Nullable End awaitEnd(HttpServletRequest request, RequestLife life) {
        if (request.getAttribute(AT_END) instanceof Executor atEnd) {
            atEnd.execute(() -> life.engineEnded(true));
            return new Awaited(innermost(request), atEnd);
        }
        return null;
    }

    private static ServletRequest innermost(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper ? innermost(wrapper.getRequest()) : request;
    }

    @Override
    public boolean dropsRequests() {
        return true;
    }

    /** Tomcat 10.1 drops a request that fails in the dispatch that made it async, unless somebody completes it. */
    @Override
    public void afterAsyncError(AsyncContext context) {
        try {
            context.complete();
        } catch (IllegalStateException e) {
            // One of the application's listeners has completed or dispatched it.
        }
    }

    private static final class Awaited implements End {
        private final ServletRequest request;
        private final Executor atEnd;

        Awaited(ServletRequest request, Executor atEnd) {
            this.request = request;
            this.atEnd = atEnd;
        }

        @Override
        public void execute(Runnable closing) {
            closing.run();
        }

        /** A recycled request has lost its attributes, or refuses to answer at all. */
        @Override
        public boolean wasMissed() {
            try {
                return !atEnd.equals(request.getAttribute(AT_END));
            } catch (RuntimeException e) {
                return true;
            }
        }
    }

    private static final class AtEnd implements Executor {
        final List<Runnable> tasks = new ArrayList<>(1);

        /** With {@code fireRequestListenersOnForwards}, each forward brings a pair of calls of its own. */
        int forwards;

        @Override
        public void execute(Runnable task) {
            tasks.add(0, task);
        }
    }
}
