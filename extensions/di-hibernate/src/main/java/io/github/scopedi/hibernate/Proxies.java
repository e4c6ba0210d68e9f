package io.github.scopedi.hibernate;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.hibernate.Session;
import org.jspecify.annotations.Nullable;

/**
 * The reflection that this module's proxies share. A dynamic proxy also covers the methods that Hibernate adds later.
 */
final class Proxies {
    private static final Object[] NO_ARGUMENTS = {};

    /**
     * Handles the methods of a proxy's interfaces. The proxy's {@code toString()} calls the handler's
     * {@code toString()}.
     */
    interface Handler {
        @Nullable
        Object handle(Object proxy, Method method, Object[] arguments) throws Throwable;
    }

    private Proxies() {}

    /** Creates a proxy that is equal only to itself. */
    static Object create(Handler handler, Class<?>... interfaces) {
        InvocationHandler withIdentity = (proxy, method, arguments) -> {
            if (method.getDeclaringClass() != Object.class) {
                return handler.handle(proxy, method, arguments == null ? NO_ARGUMENTS : arguments);
            }
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> handler.toString();
            };
        };
        return Proxy.newProxyInstance(Session.class.getClassLoader(), interfaces, withIdentity);
    }

    /** Calls the method on the target, and throws what the target throws. */
    static @Nullable Object forward(Object target, Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }

    /**
     * Returns whether a caller who asks for this type must get the proxy. A library that asks for one of Hibernate's
     * SPI types gets Hibernate's own object, because Hibernate compares sessions by identity.
     */
    static boolean isServedBy(Object proxy, Object type) {
        return type instanceof Class<?> wanted
                && wanted.isInstance(proxy)
                && !wanted.getPackageName().endsWith(".spi");
    }
}
