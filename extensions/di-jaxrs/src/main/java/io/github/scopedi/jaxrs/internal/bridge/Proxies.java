package io.github.scopedi.jaxrs.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Creates dynamic proxies that forward their calls. {@code di-servlet} has similar code in an internal package, which
 * an extension must not read.
 */
public final class Proxies {
    private Proxies() {}

    /** Calls a method, and throws what the method throws. */
    public static @Nullable Object call(Method method, Object target, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** Returns a proxy that looks its target up for each call. */
    static Object forwarding(Class<?> user, List<Class<?>> interfaces, Supplier<?> target) {
        return of(user, interfaces, (proxy, method, arguments) -> call(method, target.get(), arguments));
    }

    /**
     * Returns a proxy whose handler implements the interfaces' methods. The proxy is equal only to itself.
     *
     * @param user a class whose loader sees all the interfaces
     */
    public static Object of(Class<?> user, List<Class<?>> interfaces, InvocationHandler handler) {
        return Proxy.newProxyInstance(
                user.getClassLoader(), interfaces.toArray(Class<?>[]::new), (proxy, method, arguments) -> {
                    if (method.getDeclaringClass() != Object.class) {
                        return handler.invoke(proxy, method, arguments);
                    }
                    return switch (method.getName()) {
                        case "equals" -> proxy == arguments[0];
                        case "hashCode" -> System.identityHashCode(proxy);
                        default -> "A proxy for " + interfaces;
                    };
                });
    }

    /** Returns the interfaces of a class that a proxy in another package can implement. */
    static List<Class<?>> publicInterfacesOf(Class<?> type) {
        return JaxrsClasses.supertypes(type)
                .filter(supertype ->
                        supertype.isInterface() && !supertype.isSealed() && Modifier.isPublic(supertype.getModifiers()))
                .toList();
    }
}
