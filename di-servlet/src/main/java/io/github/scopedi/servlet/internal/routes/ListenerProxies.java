package io.github.scopedi.servlet.internal.routes;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.servlet.internal.server.Forwarding;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Resolution;
import jakarta.servlet.ServletContextAttributeListener;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequestAttributeListener;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.util.EventListener;
import java.util.List;

/**
 * Creates the proxy that the server gets for a listener. If Tomcat got the listener itself, Tomcat would call the
 * listener's {@code @PreDestroy} method, which is the container's job.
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
                    type, scope, "a singleton, as a listener is sharedInstance object for the application");
        }
        Object listener = application.get(type);
        Class<?>[] kinds =
                KINDS.stream().filter(kind -> kind.isInstance(listener)).toArray(Class<?>[]::new);
        if (listener instanceof ServletContextListener || kinds.length == 0) {
            throw listener instanceof ServletContextListener
                    ? RouteProblems.contextListener(type)
                    : RouteProblems.noListener(type);
        }
        return (EventListener) Forwarding.proxy(ListenerProxies.class.getClassLoader(), () -> listener, kinds);
    }
}
