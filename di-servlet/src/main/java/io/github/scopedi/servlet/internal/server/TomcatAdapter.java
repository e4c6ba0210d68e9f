package io.github.scopedi.servlet.internal.server;

import io.github.scopedi.servlet.internal.errors.Problems.Capability;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Detects the end of a request on Tomcat. Tomcat calls {@code requestDestroyed} when the request has really ended,
 * though only in the application that received the request. Tomcat omits the call while the application stops, and for
 * an async request that has failed by the time its dispatch returns.
 */
final class TomcatAdapter implements ServerAdapter, ServletRequestListener {
    static final String WRAPPER_PACKAGE = "org.apache.catalina.core";

    private static final String DEFAULT_SERVLET = "org.apache.catalina.servlets.DefaultServlet";

    /** These classes call the request listeners around a forward, which is not the end of the request. */
    private static final Set<String> FORWARDERS = Set.of(
            "org.apache.catalina.core.ApplicationDispatcher", "org.apache.catalina.authenticator.FormAuthenticator");

    /**
     * Holds an {@link Executor} for each request, which runs its tasks when the request ends. The type is from the JDK
     * because the target of a cross-context dispatch uses the same object, and has its own copy of the library's
     * classes.
     */
    private final TomcatNotes notes;

    private final RequestIds ids;
    private final Set<String> fileServlets = new HashSet<>();
    private final @Nullable ServerMethod getExecutor;

    /**
     * The thread pool of the connector that has served the first request. It is cached because a request gives access
     * to the pool only until the request is recycled.
     */
    private volatile @Nullable Executor pool;

    private TomcatAdapter(ServletContext context, Capabilities tomcat) throws ReflectiveOperationException {
        notes = new TomcatNotes(tomcat);
        ids = RequestIds.ofTomcat(tomcat);
        getExecutor = tomcat.find(
                Capability.WORKER_THREADS,
                () -> new ServerMethod(tomcat.type("org.apache.catalina.connector.Request"), "getConnector")
                        .then(new ServerMethod(
                                tomcat.type("org.apache.catalina.connector.Connector"), "getProtocolHandler"))
                        .then(new ServerMethod(tomcat.type("org.apache.coyote.ProtocolHandler"), "getExecutor")));
        context.getServletRegistrations().forEach((name, servlet) -> {
            if (DEFAULT_SERVLET.equals(servlet.getClassName())) {
                fileServlets.add(name);
            }
        });
    }

    static ServerAdapter listeningTo(ServletContext context, Capabilities tomcat) throws ReflectiveOperationException {
        TomcatAdapter adapter = new TomcatAdapter(context, tomcat);
        context.addListener(adapter);
        return adapter;
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        Object present = notes.get(event.getServletRequest());
        if (present == null) {
            notes.set(event.getServletRequest(), new AtEnd());
        } else if (present instanceof AtEnd atEnd) {
            atEnd.initializedAgain = true;
        }
    }

    /**
     * Counting the listener calls would not find the end of the request. After a rewrite, Tomcat calls
     * {@code requestInitialized} twice for an async request and {@code requestDestroyed} once, and it omits
     * {@code requestDestroyed} for a forward that throws. So after a second {@code requestInitialized}, only the call
     * stack shows whether the request has ended. Tomcat 10.1 and 11 both need this check.
     */
    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        ServletRequest request = event.getServletRequest();
        if (notes.get(request) instanceof AtEnd atEnd && !(atEnd.initializedAgain && isCalledByForward())) {
            notes.set(request, null); // an error page may still follow, and must not wait for a second call
            atEnd.run();
        }
    }

    private static boolean isCalledByForward() {
        return StackWalker.getInstance()
                .walk(frames -> frames.dropWhile(frame -> !frame.getMethodName().equals("fireRequestDestroyEvent"))
                        .dropWhile(frame -> frame.getMethodName().equals("fireRequestDestroyEvent"))
                        .limit(1)
                        .anyMatch(caller -> FORWARDERS.contains(caller.getClassName())));
    }

    @Override
    public Object keyOf(ServletRequest request) {
        Object atEnd = notes.get(request);
        return atEnd != null ? atEnd : List.of(ServerAdapter.innermost(request), ids.of(request));
    }

    @Override
    public @Nullable RequestEnd awaitEnd(HttpServletRequest request, Object key, RequestObserver observer) {
        if (!(key instanceof Executor atEnd)) {
            return null;
        }
        if (pool == null && getExecutor != null) {
            Object own = notes.behind(request);
            pool = own == null ? null : (Executor) getExecutor.with(own, null, null);
        }
        Awaited awaited = new Awaited(ServerAdapter.innermost(request), observer);
        atEnd.execute(awaited);
        return awaited;
    }

    @Override
    public @Nullable Executor workers() {
        return pool;
    }

    /**
     * An earlier filter may still start async work without the filter's knowledge. In the target of a cross-context
     * dispatch, the listener is told only of forwards.
     */
    @Override
    public boolean mayDrop(HttpServletRequest request) {
        return request.isAsyncSupported() || request.getDispatcherType() != DispatcherType.REQUEST;
    }

    @Override
    public boolean isOwnWrapper(Object wrapper) {
        return wrapper.getClass().getPackageName().equals(WRAPPER_PACKAGE);
    }

    /** Tomcat's {@code DefaultServlet} uses sendfile only for Tomcat's own request class. */
    @Override
    public boolean needsUnwrappedRequest(HttpServletRequest request) {
        return !fileServlets.isEmpty()
                && !(request instanceof ServletRequestWrapper)
                && fileServlets.contains(request.getHttpServletMapping().getServletName());
    }

    private final class Awaited implements RequestEnd, Runnable {
        private final ServletRequest request;
        private final Object id;
        private final RequestObserver observer;

        Awaited(ServletRequest request, RequestObserver observer) {
            this.request = request;
            this.id = ids.of(request);
            this.observer = observer;
        }

        @Override
        public void run() {
            observer.serverEnded(true);
        }

        @Override
        public boolean wasMissed() {
            return ids.isRecycled(request, id);
        }

        /** A request whose end was missed has failed, because Tomcat drops only failed requests. */
        @Override
        public boolean sawException() {
            return wasMissed() || request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) != null;
        }
    }

    private static final class AtEnd implements Executor {
        /** The newest task runs first, because the objects of a cross-context target may use its caller's objects. */
        private @Nullable Runnable tasks;

        private boolean initializedAgain;

        @Override
        public void execute(Runnable task) {
            Runnable earlier = tasks;
            tasks = earlier == null
                    ? task
                    : () -> {
                        task.run();
                        earlier.run();
                    };
        }

        void run() {
            if (tasks != null) {
                tasks.run();
            }
        }
    }
}
