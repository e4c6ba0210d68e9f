package io.github.scopedi.servlet;

import io.github.scopedi.DIException;
import io.github.scopedi.servlet.internal.setup.DeclaredApplication;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import org.jspecify.annotations.Nullable;

/**
 * Adds the routes of {@link DI#web()} in an application that {@code web.xml} sets up, as a filter starts too late for
 * that. It builds the container from the {@code modules} of the {@link DIFilter}, and closes it after all servlets and
 * filters have stopped. Declare it before the listeners that use the container.
 */
public final class DIListener implements ServletContextListener {
    private @Nullable DeclaredApplication application;

    /** Called by the engine. */
    public DIListener() {}

    /**
     * Builds the container, unless {@link DI#APPLICATION_ATTRIBUTE} has one, and adds its routes.
     *
     * @throws DIException if either fails, which stops the deployment
     */
    @Override
    public void contextInitialized(ServletContextEvent event) {
        application = DeclaredApplication.start(event.getServletContext());
    }

    /** Closes the container if it has built it. */
    @Override
    public void contextDestroyed(ServletContextEvent event) {
        if (application != null) {
            application.stop();
            application = null;
        }
    }
}
