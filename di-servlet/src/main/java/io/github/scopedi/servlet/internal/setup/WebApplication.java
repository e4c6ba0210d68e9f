package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.jsp.ElModule;
import io.github.scopedi.servlet.internal.request.ContainerCloser;
import io.github.scopedi.servlet.internal.request.OpenRequests;
import io.github.scopedi.servlet.internal.request.ServletModule;
import io.github.scopedi.servlet.internal.routes.Routes;
import io.github.scopedi.servlet.internal.server.ServerAdapter;
import io.github.scopedi.servlet.internal.server.ServerDetection;
import io.github.scopedi.servlet.internal.session.SessionModule;
import io.github.scopedi.servlet.internal.session.Sessions;
import jakarta.servlet.ServletContext;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The state that all {@code DIFilter}s of one web application share, from the start of the first filter to the stop of
 * the last. Filters start in any order, so a filter without a container may start before the filter that brings the
 * container.
 */
public final class WebApplication {
    private static final String ATTRIBUTE = WebApplication.class.getName();

    private final ServletContext context;
    private final ClassLoader loader;
    private final boolean unmanaged;
    private final ContainerCloser closer;
    private final Lock lock = new ReentrantLock();

    private int filters;
    /** The names of the modules that a filter has built the container from. Empty if no filter owns the container. */
    private List<String> builtFrom = List.of();

    private boolean published;
    private @Nullable Sessions sessions;
    private volatile Duration drain = Duration.ofSeconds(10);
    private volatile boolean unwrapsExceptions;
    private volatile @Nullable OpenRequests requests;

    private WebApplication(ServletContext context, boolean unmanaged) {
        this.unmanaged = unmanaged;
        this.context = context;
        this.loader = loaderOf(context);
        this.closer = new ContainerCloser(loader);
    }

    static ClassLoader loaderOf(ServletContext context) {
        ClassLoader own = context.getClassLoader();
        ClassLoader ambient = own == null ? Thread.currentThread().getContextClassLoader() : own;
        return ambient == null ? WebApplication.class.getClassLoader() : ambient;
    }

    /** Returns whether a {@code DIFilter} has started, or is registered and will start. */
    public static boolean hasFilter(ServletContext context) {
        return context.getAttribute(ATTRIBUTE) != null
                || !Registrations.all(context).isEmpty();
    }

    /** Adds a starting filter, with the container or the modules that it brings, if any. */
    public static WebApplication join(ServletContext context, @Nullable Container given, List<String> modules) {
        return join(of(context, given, false), given, modules);
    }

    /** Adds a filter whose host, such as Spring's {@code MockMvc}, calls neither {@code init} nor {@code destroy}. */
    public static WebApplication joinUnmanaged(ServletContext context, @Nullable Container given) {
        WebApplication application = join(of(context, given, true), given, List.of());
        // This call throws if there is no container, because no other filter will provide a container later.
        application.requests();
        return application;
    }

    private static WebApplication join(WebApplication application, @Nullable Container given, List<String> modules) {
        application.lock.lock();
        try {
            application.settleContainer(given, modules);
            application.filters++;
            return application;
        } finally {
            application.lock.unlock();
        }
    }

    // Undertow starts filters on the threads of its first requests, so two threads may get here at once.
    private static synchronized WebApplication of(
            ServletContext context, @Nullable Container given, boolean unmanaged) {
        if (context.getAttribute(ATTRIBUTE) instanceof WebApplication existing) {
            OpenRequests served = existing.requests;
            if (!existing.unmanaged || given == null || (served != null && given.equals(served.application))) {
                return existing;
            }
            // The earlier application will never be stopped. Tests may use one context for several containers in turn.
            existing.unpublish();
        }
        WebApplication created = new WebApplication(context, unmanaged);
        context.setAttribute(ATTRIBUTE, created);
        return created;
    }

    private void settleContainer(@Nullable Container given, List<String> modules) {
        Object present = context.getAttribute(DI.APPLICATION_ATTRIBUTE);
        if (present != null && !(present instanceof Container)) {
            throw Problems.attributeIsNoContainer(present.getClass());
        }
        if (!modules.isEmpty() && !DeclaredApplication.hasBuilt(context, modules)) {
            if (given != null || (present != null && !modules.equals(builtFrom))) {
                throw Problems.twoContainers();
            }
            if (present == null) {
                serveOwn(DeclaredModules.build(modules, context, loader));
                builtFrom = modules;
            }
        } else if (present instanceof Container container) {
            if (given != null && !given.equals(container)) {
                throw Problems.twoContainers();
            }
            serve(container);
        } else if (given != null) {
            serve(given);
        } else if (filters + 1 >= Registrations.all(context).size()) {
            throw Problems.noContainer();
        }
    }

    private void serveOwn(Container built) {
        try {
            serve(built);
        } catch (RuntimeException e) {
            closer.close(built);
            throw e;
        }
    }

    private void serve(Container container) {
        if (requests != null) {
            return;
        }
        if (container.isClosed()) {
            throw Problems.containerClosed();
        }
        Scope next = ServletSupport.nextScope(container);
        if (next == null) {
            throw Problems.noRequestScope(container.scope());
        }
        if (container.scopes().contains(Scope.REQUEST) && !next.equals(Scope.REQUEST)) {
            Problems.warnOfSkippedRequestScope(container.scope(), next);
        }
        if (!unmanaged) {
            Routes.complete(context, container);
            ElModule.start(context, container);
        }
        ServerAdapter server = ServerDetection.of(context);
        sessions = SessionModule.isIn(container) ? Sessions.start(context, container, server, closer, loader) : null;
        requests = new OpenRequests(
                container, context, server, closer, loader, sessions == null ? null : sessions.newObserver());
        if (!unmanaged && reachesRequestThroughProviders(container)) {
            EndOfChainInitializer.mapFilter(context);
        }
        context.setAttribute(OpenRequests.ATTRIBUTE, requests);
        if (context.getAttribute(DI.APPLICATION_ATTRIBUTE) == null) {
            context.setAttribute(DI.APPLICATION_ATTRIBUTE, container);
            published = true;
        }
    }

    /**
     * Returns whether a servlet can use the injected request without ever passing its own request to the library. That
     * is possible only through a lazy scope or a singleton's provider.
     */
    private static boolean reachesRequestThroughProviders(Container container) {
        return ServletSupport.followsEnteredContainers(container) && ServletModule.isIn(container);
    }

    /** Applies the settings that a filter has. A null or false argument leaves that setting unchanged. */
    public void configure(
            @Nullable Duration linger,
            @Nullable Duration drain,
            @Nullable Consumer<DIException> onCloseError,
            boolean unwrapExceptions) {
        if (unwrapExceptions) {
            unwrapsExceptions = true;
        }
        this.drain = Objects.requireNonNullElse(drain, this.drain);
        if (linger != null) {
            closer.linger(linger);
        }
        if (onCloseError != null) {
            closer.onError(onCloseError);
        }
    }

    public boolean unwrapsExceptions() {
        return unwrapsExceptions;
    }

    public OpenRequests requests() {
        OpenRequests current = requests;
        if (current == null) {
            throw Problems.noContainer();
        }
        return current;
    }

    /** Removes a stopping filter. The last filter stops the application. */
    public void leave() {
        lock.lock();
        try {
            if (--filters == 0) {
                stop();
            }
        } finally {
            lock.unlock();
        }
    }

    private void stop() {
        OpenRequests current = requests;
        if (current != null) {
            current.drain(drain);
            // Tomcat and Undertow end their sessions after they have stopped the filters, and then call the listeners.
            if (sessions != null && DeclaredApplication.runsBeforeClosing(context, this::stopSessions)) {
                sessions.prepareStop();
            } else {
                stopSessions();
            }
            if (!builtFrom.isEmpty()) {
                closer.close(current.application);
            }
        }
        if (context.getAttribute(ATTRIBUTE) == this) {
            unpublish();
        }
    }

    private void stopSessions() {
        if (sessions != null) {
            sessions.stop();
        }
        closer.awaitSlowClosers();
    }

    private void unpublish() {
        if (published) {
            context.removeAttribute(DI.APPLICATION_ATTRIBUTE);
        }
        context.removeAttribute(OpenRequests.ATTRIBUTE);
        context.removeAttribute(ATTRIBUTE);
    }
}
