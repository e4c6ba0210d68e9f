package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.spi.Tags;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Holds one of the application's servlets or filters, and calls its {@code init} and {@code destroy} once each. */
final class ManagedInstance implements AutoCloseable {
    enum Role {
        SERVLET,
        FILTER
    }

    private final Role role;
    private final Object object;
    private final Lock lock = new ReentrantLock();
    private volatile boolean running;

    /** The configuration that {@code init} got. It is written before {@link #running}. */
    private @Nullable Object firstConfig;

    ManagedInstance(Role role, Object object) {
        this.role = role;
        this.object = object;
    }

    /**
     * Returns the definition of a request's own instance. That instance depends on the servlet or filter, so {@code
     * destroy} runs before the container closes the servlet or filter and its dependencies.
     */
    static Def<?> ofEachRequest(Role role, Class<?> type) {
        return Def.of(deps -> new ManagedInstance(role, deps.get(type)))
                .named(nameOf(role, type))
                .in(Scope.REQUEST)
                .tagged(Tags.INFRASTRUCTURE);
    }

    static String nameOf(Role role, Class<?> type) {
        return role.name().toLowerCase(Locale.ROOT) + " " + type.getName() + " in service";
    }

    Object object() {
        return object;
    }

    /** Returns the servlet or filter. The first call passes the configuration to the object's {@code init}. */
    Object started(Object config) throws ServletException {
        if (!running) {
            lock.lock();
            try {
                if (!running) {
                    init(config);
                    firstConfig = config;
                    running = true;
                }
            } finally {
                lock.unlock();
            }
        }
        if (config != firstConfig
                && role == Role.FILTER
                && !parametersOf(config).equals(parametersOf(requireNonNull(firstConfig)))) {
            throw RouteProblems.differentInitParameters(object.getClass());
        }
        return object;
    }

    private static Map<String, String> parametersOf(Object filterConfig) {
        FilterConfig config = (FilterConfig) filterConfig;
        Map<String, String> parameters = new HashMap<>();
        Collections.list(config.getInitParameterNames())
                .forEach(name -> parameters.put(name, config.getInitParameter(name)));
        return parameters;
    }

    private void init(Object config) throws ServletException {
        if (role == Role.SERVLET) {
            ((Servlet) object).init((ServletConfig) config);
        } else {
            ((Filter) object).init((FilterConfig) config);
        }
    }

    @Override
    public void close() {
        lock.lock();
        try {
            if (running) {
                running = false;
                if (role == Role.SERVLET) {
                    ((Servlet) object).destroy();
                } else {
                    ((Filter) object).destroy();
                }
            }
        } finally {
            lock.unlock();
        }
    }
}
