package io.github.scopedi.servlet.internal.routes;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.servlet.internal.server.Forwarding;
import io.github.scopedi.servlet.internal.session.SessionEvents;
import io.github.scopedi.servlet.internal.session.SessionModule;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Resolution;
import jakarta.servlet.ServletContextAttributeListener;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequestAttributeListener;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.util.EventListener;
import java.util.List;

/**
 * Creates the proxy that the server gets for a listener. If Tomcat got the listener itself, Tomcat would call the
 * listener's {@code @PreDestroy} method, which is the container's job. During a session's event, the proxy also makes
 * the listener's providers return the objects of that session.
 */
final class ListenerProxies {
    private static final List<Class<?>> KINDS = List.of(
            ServletContextAttributeListener.class,
            ServletRequestListener.class,
            ServletRequestAttributeListener.class,
            HttpSessionListener.class,
            HttpSessionAttributeListener.class,
            HttpSessionIdListener.class);

    private ListenerProxies() {}

    static EventListener proxyFor(Container application, Class<?> type) {
        Scope scope = Resolution.of(application, Key.of(type)).scope();
        if (scope != null && !Containers.reaches(application, scope)) {
            throw RouteProblems.wrongScope(
                    type, scope, "a singleton, because one listener object serves the whole application");
        }
        Object listener = application.get(type);
        Class<?>[] kinds =
                KINDS.stream().filter(kind -> kind.isInstance(listener)).toArray(Class<?>[]::new);
        if (listener instanceof ServletContextListener || kinds.length == 0) {
            throw listener instanceof ServletContextListener
                    ? RouteProblems.contextListener(type)
                    : RouteProblems.noListener(type);
        }
        boolean hasSessions = SessionModule.isIn(application);
        return (EventListener) Forwarding.proxy(
                ListenerProxies.class.getClassLoader(),
                (proxy, method, arguments) -> {
                    Container.Entered bound = hasSessions && arguments[0] instanceof HttpSessionEvent event
                            ? SessionEvents.bind(application, event, method.getName())
                            : null;
                    try (bound) {
                        return Forwarding.call(method, listener, arguments);
                    }
                },
                kinds);
    }
}
