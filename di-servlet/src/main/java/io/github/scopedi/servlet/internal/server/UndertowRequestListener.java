package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Passes Undertow's request events on to the {@link UndertowAdapter}. Undertow starts filters during its first requests, when
 * the Servlet API accepts no more listeners. So the library's {@code ServletExtension} adds this listener at deployment.
 */
public final class UndertowRequestListener implements ServletRequestListener {
    private static final String ATTRIBUTE = UndertowRequestListener.class.getName();

    private final List<ServletRequestListener> adapters = new CopyOnWriteArrayList<>();

    private UndertowRequestListener() {}

    /** Creates the listener of a web application. The caller adds the listener to the deployment. */
    public static UndertowRequestListener createFor(ServletContext context) {
        UndertowRequestListener listener = new UndertowRequestListener();
        context.setAttribute(ATTRIBUTE, listener);
        return listener;
    }

    static void subscribe(
            ServletRequestListener adapter, ServletContext context, Object deployment, Capabilities undertow)
            throws ReflectiveOperationException {
        if (context.getAttribute(ATTRIBUTE) instanceof UndertowRequestListener added) {
            added.adapters.add(adapter);
        } else {
            addToRunningDeployment(adapter, deployment, undertow);
        }
    }

    /**
     * Undertow does not find the extension if the library is on the module path, or was merged into a jar without its service
     * files. Undertow 2.3 has a public method that adds a listener later, but that method publishes the new array of listeners
     * before filling it, which fails a concurrent request. So this method fills the array first, and sets the private field.
     */
    private static void addToRunningDeployment(ServletRequestListener adapter, Object deployment, Capabilities undertow)
            throws ReflectiveOperationException {
        Class<?> infoType = undertow.type("io.undertow.servlet.api.ListenerInfo");
        Class<?> managedType = undertow.type("io.undertow.servlet.core.ManagedListener");
        Object factory = undertow.type("io.undertow.servlet.util.ImmediateInstanceFactory")
                .getConstructor(Object.class)
                .newInstance(adapter);
        Object info = infoType.getConstructor(Class.class, undertow.type("io.undertow.servlet.api.InstanceFactory"))
                .newInstance(adapter.getClass(), factory);
        Object managed = managedType.getConstructor(infoType, boolean.class).newInstance(info, true);
        managedType.getMethod("start").invoke(managed); // before another thread's request can reach the listener

        Object listeners = new ServerMethod(deployment.getClass(), "getApplicationListeners").get(deployment);
        Field field = listeners.getClass().getDeclaredField("servletRequestListeners");
        field.setAccessible(true);
        Object[] known = (Object[]) field.get(listeners);
        Object[] all = Arrays.copyOf(known, known.length + 1);
        all[known.length] = managed;
        VarHandle.releaseFence();
        field.set(listeners, all);
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        for (ServletRequestListener adapter : adapters) {
            adapter.requestInitialized(event);
        }
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        for (ServletRequestListener adapter : adapters) {
            adapter.requestDestroyed(event);
        }
    }
}
