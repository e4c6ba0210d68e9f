package io.github.scopedi.servlet;

import io.github.scopedi.DIException;
import io.github.scopedi.servlet.internal.setup.DeclaredApplication;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import org.jspecify.annotations.Nullable;

/**
 * Adds the routes of {@link DI#web()} in an application that is set up in {@code web.xml}. A filter starts too late to
 * add routes. This listener builds the container from the {@code modules} parameter of the {@link DIFilter}, and closes
 * the container after all servlets and filters have stopped. Declare this listener before the listeners that use the
 * container.
 */
public final class DIListener implements ServletContextListener {
    private @Nullable DeclaredApplication application;

    /** Called by the server. */
    public DIListener() {}

    /**
     * Builds the container, unless {@link DI#APPLICATION_ATTRIBUTE} already holds a container, and adds the container's
     * routes.
     *
     * @throws DIException if either step fails, which stops the deployment
     */
    @Override
    public void contextInitialized(ServletContextEvent event) {
        application = DeclaredApplication.start(event.getServletContext());
    }

    /** Closes the container if this listener has built it. */
    @Override
    public void contextDestroyed(ServletContextEvent event) {
        if (application != null) {
            application.stop();
            application = null;
        }
    }
}
