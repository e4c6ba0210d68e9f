package io.github.scopedi.servlet.internal.server;

import static io.github.scopedi.servlet.internal.server.Getters.read;

import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequestListener;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;

/**
 * Adds a listener or a filter to a running Undertow deployment. Undertow starts filters during its first requests, when
 * the Servlet API accepts no more additions.
 *
 * <p>A {@code ServletExtension} would run early enough, but would break applications that have the library on the
 * module path. Undertow loads every extension that a service file names. The library's module does not read Undertow's
 * classes, so loading the extension would throw an {@code IllegalAccessError}.
 */
public final class UndertowDeployment {
    private UndertowDeployment() {}

    public static boolean isUndertow(ServletContext context) {
        return context.getClass().getName().startsWith("io.undertow.");
    }

    /** Adds a filter that supports async requests and has no mapping. */
    public static void addFilter(ServletContext context, String name, Filter filter)
            throws ReflectiveOperationException {
        Object deployment = read(context, "getDeployment");
        Class<?> infoType = type(deployment, "api.FilterInfo");
        Object info = infoType.getConstructor(String.class, Class.class, type(deployment, "api.InstanceFactory"))
                .newInstance(name, filter.getClass(), factoryOf(filter, deployment));
        infoType.getMethod("setAsyncSupported", boolean.class).invoke(info, true);
        for (String getter : List.of("getDeploymentInfo", "getFilters")) {
            Object filters = read(deployment, getter);
            filters.getClass().getMethod("addFilter", infoType).invoke(filters, info);
        }
    }

    /**
     * Undertow 2.3 has a public method that adds a listener, but that method publishes the new array of listeners
     * before filling the array, which fails a concurrent request. So this method fills the array first, and then sets
     * the private field.
     */
    static void addListener(Object deployment, ServletRequestListener listener) throws ReflectiveOperationException {
        Class<?> infoType = type(deployment, "api.ListenerInfo");
        Class<?> managedType = type(deployment, "core.ManagedListener");
        Object info = infoType.getConstructor(Class.class, type(deployment, "api.InstanceFactory"))
                .newInstance(listener.getClass(), factoryOf(listener, deployment));
        Object managed = managedType.getConstructor(infoType, boolean.class).newInstance(info, true);
        managedType.getMethod("start").invoke(managed); // before another thread's request can reach the listener

        Object listeners = read(deployment, "getApplicationListeners");
        Field field = listeners.getClass().getDeclaredField("servletRequestListeners");
        field.setAccessible(true);
        Object[] known = (Object[]) field.get(listeners);
        Object[] all = Arrays.copyOf(known, known.length + 1);
        all[known.length] = managed;
        VarHandle.releaseFence();
        field.set(listeners, all);
    }

    private static Object factoryOf(Object instance, Object deployment) throws ReflectiveOperationException {
        return type(deployment, "util.ImmediateInstanceFactory")
                .getConstructor(Object.class)
                .newInstance(instance);
    }

    private static Class<?> type(Object deployment, String name) throws ClassNotFoundException {
        return Class.forName(
                "io.undertow.servlet." + name, false, deployment.getClass().getClassLoader());
    }
}
