package io.github.scopedi.internal.wiring;

import io.github.scopedi.internal.types.Types;
import jakarta.inject.Provider;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Creates proxies for other libraries' {@code Provider} interfaces and for the application's assisted factories. */
public final class Proxies {
    /** Implements the abstract methods of an interface. */
    interface Body {
        @Nullable
        Object invoke(Method method, @Nullable Object @Nullable [] arguments) throws Throwable;
    }

    private Proxies() {}

    /** Returns whether a type is the {@code Provider} of jakarta.inject, of javax.inject or of Guice. */
    public static boolean isProvider(Class<?> type) {
        return type == Provider.class
                || type.getName().equals("javax.inject.Provider")
                || type.getName().equals("com.google.inject.Provider");
    }

    /** Adapts a provider to one of the types that {@link #isProvider} accepts. */
    public static Object provider(Class<?> type, Provider<?> provider) {
        return type == Provider.class ? provider : implement(type, (get, none) -> provider.get());
    }

    static Object implement(Class<?> type, Body body) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
                return switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    default -> Types.name(type);
                };
            }
            return method.isDefault() ? invokeDefault(proxy, method, arguments) : body.invoke(method, arguments);
        });
    }

    private static @Nullable Object invokeDefault(Object proxy, Method method, Object @Nullable [] arguments)
            throws Throwable {
        Class<?> declaring = method.getDeclaringClass();
        Module ours = Proxies.class.getModule().addReads(declaring.getModule());
        if (!declaring.getModule().isOpen(declaring.getPackageName(), ours)) {
            // The package is not open to this library, so only the JDK's helper can call the method. That helper works
            // only for public interfaces.
            return InvocationHandler.invokeDefault(proxy, method, arguments);
        }
        return MethodHandles.privateLookupIn(declaring, MethodHandles.lookup())
                .unreflectSpecial(method, declaring)
                .asFixedArity()
                .bindTo(proxy)
                .invokeWithArguments(arguments == null ? new Object[0] : arguments);
    }
}
