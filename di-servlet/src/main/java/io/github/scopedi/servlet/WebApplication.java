package io.github.scopedi.servlet;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link DIFilter}s of one web application share, from the start of the first to the stop of the last. They
 * start in any order, so the container may arrive after a filter that needs it.
 */
final class WebApplication {
    private static final String ATTRIBUTE = WebApplication.class.getName();

    private final ServletContext context;
    private final ClassLoader loader;
    private final Closer closer;
    private final Lock lock = new ReentrantLock();

    private int filters;
    /** The modules that a filter built the container from; empty if somebody else owns it. */
    private List<String> builtFrom = List.of();

    private boolean published;
    private volatile Duration drain = Duration.ofSeconds(10);
    private volatile @Nullable OpenRequests requests;

    private WebApplication(ServletContext context) {
        this.context = context;
        ClassLoader own = context.getClassLoader();
        ClassLoader ambient = own == null ? Thread.currentThread().getContextClassLoader() : own;
        this.loader = ambient == null ? WebApplication.class.getClassLoader() : ambient;
        this.closer = new Closer(loader);
    }

    /** Adds a starting filter, with the container or the modules that it brings, if any. */
    static WebApplication join(FilterConfig config, @Nullable Container given, List<String> modules) {
        WebApplication application = of(config.getServletContext());
        application.lock.lock();
        try {
            application.settleContainer(given, modules);
            application.filters++;
            return application;
        } finally {
            application.lock.unlock();
        }
    }

    // Undertow starts filters on the threads of its first requests, so two may get here at once.
    private static synchronized WebApplication of(ServletContext context) {
        if (context.getAttribute(ATTRIBUTE) instanceof WebApplication existing) {
            return existing;
        }
        WebApplication created = new WebApplication(context);
        context.setAttribute(ATTRIBUTE, created);
        return created;
    }

    private void settleContainer(@Nullable Container given, List<String> modules) {
        Object present = context.getAttribute(DI.APPLICATION_ATTRIBUTE);
        if (present != null && !(present instanceof Container)) {
            throw Problems.attributeIsNoContainer(present.getClass());
        }
        if (!modules.isEmpty()) {
            if (given != null || (present != null && !modules.equals(builtFrom))) {
                throw Problems.twoContainers();
            }
            if (present == null) {
                serve(DeclaredModules.build(modules, context, loader));
                builtFrom = modules;
            }
        } else if (present instanceof Container container) {
            if (given != null && !given.equals(container)) {
                throw Problems.twoContainers();
            }
            serve(container);
        } else if (given != null) {
            serve(given);
        } else if (filters + 1 >= Registrations.count(context)) {
            throw Problems.noContainer();
        }
    }

    private void serve(Container container) {
        if (requests != null) {
            return;
        }
        if (container.isClosed()) {
            throw Problems.containerClosed();
        }
        if (container.scopes().indexOf(container.scope()) == container.scopes().size() - 1) {
            throw Problems.noRequestScope(container.scope());
        }
        requests = new OpenRequests(container, Engine.of(context), closer, loader);
        if (context.getAttribute(DI.APPLICATION_ATTRIBUTE) == null) {
            context.setAttribute(DI.APPLICATION_ATTRIBUTE, container);
            published = true;
        }
    }

    /** Takes over the settings that a filter has, and keeps the others. */
    void configure(@Nullable Duration linger, @Nullable Duration drain, @Nullable Consumer<DIException> onCloseError) {
        this.drain = Objects.requireNonNullElse(drain, this.drain);
        if (linger != null) {
            closer.linger(linger);
        }
        if (onCloseError != null) {
            closer.onError(onCloseError);
        }
    }

    OpenRequests requests() {
        OpenRequests current = requests;
        if (current == null) {
            throw Problems.noContainer();
        }
        return current;
    }

    /** Removes a stopping filter. The last one stops the application. */
    void leave() {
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
            if (!builtFrom.isEmpty()) {
                closer.close(current.application());
            }
        }
        if (published) {
            context.removeAttribute(DI.APPLICATION_ATTRIBUTE);
        }
        context.removeAttribute(ATTRIBUTE);
    }
}
