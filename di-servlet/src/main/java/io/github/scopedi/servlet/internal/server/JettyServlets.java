package io.github.scopedi.servlet.internal.server;

import static io.github.scopedi.servlet.internal.server.Getters.read;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Adds many servlets to Jetty 12 in one step. Each {@code addServlet} call makes Jetty compare every servlet that it
 * has with every other servlet, so the time to add servlets one by one grows with the cube of their number.
 */
public final class JettyServlets {
    private JettyServlets() {}

    public static boolean isJetty(ServletContext context) {
        return context.getClass().getName().startsWith("org.eclipse.jetty.");
    }

    /** Adds a servlet for each name that Jetty does not know yet. Adds no servlet if Jetty's API is not as expected. */
    public static void addAll(ServletContext context, List<String> names, Supplier<Servlet> servlets) {
        try {
            Object handler = read(read(context, "getContextHandler"), "getServletHandler");
            Object[] present = (Object[]) read(handler, "getServlets");
            Class<?> holderType = present.getClass().getComponentType();
            Class<?> sourceType = holderType.getMethod("getSource").getReturnType();
            Object source = sourceType.getField("JAKARTA_API").get(null);
            Class<?> handlerType = holderType.getMethod("getServletHandler").getReturnType();
            Method newHolder = handlerType.getMethod("newServletHolder", sourceType);
            Method setName = holderType.getMethod("setName", String.class);
            Method setServlet = holderType.getMethod("setServlet", Servlet.class);

            List<Object> holders = new ArrayList<>(Arrays.asList(present));
            for (String name : names) {
                if (context.getServletRegistration(name) == null) {
                    Object holder = newHolder.invoke(handler, source);
                    setName.invoke(holder, name);
                    setServlet.invoke(holder, servlets.get());
                    holders.add(holder);
                }
            }
            Object array = holders.toArray(Arrays.copyOf(present, holders.size()));
            handlerType.getMethod("setServlets", present.getClass()).invoke(handler, array);
        } catch (ReflectiveOperationException unknownVersion) {
            // The caller adds each missing servlet through the Servlet API, which is only slower.
        }
    }
}
