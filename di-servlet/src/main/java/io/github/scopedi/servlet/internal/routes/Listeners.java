package io.github.scopedi.servlet.internal.routes;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.internal.engine.Forwarding;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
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

/** Makes what the engine gets in the place of a listener. Tomcat would run the real one's {@code @PreDestroy} itself. */
final class Listeners {
    private static final List<Class<?>> KINDS = List.of(
            ServletContextAttributeListener.class,
            ServletRequestListener.class,
            ServletRequestAttributeListener.class,
            HttpSessionListener.class,
            HttpSessionAttributeListener.class,
            HttpSessionIdListener.class);

    private Listeners() {}

    static EventListener standInFor(Container application, Class<?> type) {
        Scope scope = Resolution.of(application, Key.of(type)).scope();
        if (scope != null && !Containers.reaches(application, scope)) {
            throw RouteProblems.wrongScope(type, scope, "a singleton, as a listener is one object for the application");
        }
        Object listener = application.get(type);
        Class<?>[] kinds =
                KINDS.stream().filter(kind -> kind.isInstance(listener)).toArray(Class<?>[]::new);
        if (listener instanceof ServletContextListener || kinds.length == 0) {
            throw listener instanceof ServletContextListener
                    ? RouteProblems.contextListener(type)
                    : RouteProblems.noListener(type);
        }
        return (EventListener) Forwarding.proxy(Listeners.class.getClassLoader(), () -> listener, kinds);
    }
}
