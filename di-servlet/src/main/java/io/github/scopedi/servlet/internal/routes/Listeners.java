package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.Insight;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import jakarta.servlet.ServletContextAttributeListener;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequestAttributeListener;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.EventListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
        Scope scope = Insight.lifetimeOf(application, type).scope();
        if (scope != null
                && application.scopes().indexOf(scope) > application.scopes().indexOf(application.scope())) {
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
        return (EventListener) Proxy.newProxyInstance(
                Listeners.class.getClassLoader(),
                kinds,
                (proxy, method, arguments) -> method.getName().equals("equals")
                        ? proxy == arguments[0]
                        : forward(method, listener, arguments));
    }

    /** Calls a method for a proxy, which is to throw what that throws. */
    static @Nullable Object forward(Method method, Object target, Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }
}
