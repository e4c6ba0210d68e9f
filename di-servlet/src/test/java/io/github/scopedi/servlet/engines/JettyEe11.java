package io.github.scopedi.servlet.engines;

import jakarta.servlet.ServletContainerInitializer;
import org.eclipse.jetty.server.handler.ContextHandler;

/** The environment that Jetty 12.0 lacks, in a class of its own so that the others load without it. */
final class JettyEe11 {
    private JettyEe11() {}

    static ContextHandler webApp(WebApp app) {
        var context = new org.eclipse.jetty.ee11.webapp.WebAppContext(app.base().toString(), app.contextPath());
        context.setDefaultsDescriptor(null);
        context.setThrowUnavailableOnStartupException(true);
        context.addServletContainerInitializer(app.code());
        return context;
    }

    static ContextHandler embedded(ServletContainerInitializer code) {
        var context = new org.eclipse.jetty.ee11.servlet.ServletContextHandler();
        context.addServletContainerInitializer(code);
        return context;
    }
}
