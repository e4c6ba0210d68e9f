package io.github.scopedi.servlet.internal.server;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Creates dynamic proxies that pass their calls on to another object. */
public final class Forwarding {
    private Forwarding() {}

    /** Calls a method, and throws the method's own exception. */
    public static @Nullable Object call(Method method, Object target, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** Returns an object that passes the methods of these interfaces to a handler, and is equal only to itself. */
    public static Object proxy(ClassLoader loader, InvocationHandler handler, Class<?>... interfaces) {
        return Proxy.newProxyInstance(loader, interfaces, (proxy, method, arguments) -> {
            if (method.getDeclaringClass() != Object.class) {
                return handler.invoke(proxy, method, arguments);
            }
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> "A proxy for " + List.of(interfaces);
            };
        });
    }
}
