package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What the engine maps in the place of a servlet, so that it never runs lifecycle methods of the application's object. */
final class ServletStandIn implements Servlet {
    private @Nullable ServletConfig config;
    private @Nullable Target target;

    @Override
    public void init(ServletConfig given) throws ServletException {
        Target found = Routes.of(given.getServletContext()).targetOf(given.getServletName());
        found.start(given);
        config = given;
        target = found;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        ((Servlet) requireNonNull(target).objectFor(request, requireNonNull(config))).service(request, response);
    }

    @Override
    public void destroy() {
        Target started = target;
        target = null;
        if (started != null) {
            started.stop();
        }
    }

    @Override
    public @Nullable ServletConfig getServletConfig() {
        return config;
    }

    @Override
    public String getServletInfo() {
        return "";
    }
}
