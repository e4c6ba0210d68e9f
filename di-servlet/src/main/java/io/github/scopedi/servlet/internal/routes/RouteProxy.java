package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.servlet.internal.request.OpenRequests;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The servlet or filter that the server gets for a route. The proxy forwards each request to the application's object,
 * so the server never calls that object's lifecycle methods itself.
 *
 * @param <C> the type of the proxy's configuration
 */
abstract class RouteProxy<C> {
    private @Nullable C config;
    private @Nullable RouteInstances instances;

    final void start(C given, Routes routes, String name) throws ServletException {
        routes.checkCoverageOnce();
        RouteInstances found = routes.instancesOf(name);
        found.start(given);
        config = given;
        instances = found;
    }

    final @Nullable C config() {
        return config;
    }

    final Object objectFor(ServletRequest request) throws ServletException {
        return requireNonNull(instances).objectFor(request, requireNonNull(config));
    }

    public final void destroy() {
        RouteInstances started = instances;
        instances = null;
        if (started != null) {
            started.stop();
        }
    }

    static final class OfServlet extends RouteProxy<ServletConfig> implements Servlet {
        @Override
        public void init(ServletConfig given) throws ServletException {
            start(given, Routes.of(given.getServletContext()), given.getServletName());
        }

        @Override
        public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
            OpenRequests.runWithWrappers(request, response, this::callServlet);
        }

        private void callServlet(ServletRequest request, ServletResponse response)
                throws ServletException, IOException {
            ((Servlet) objectFor(request)).service(request, response);
        }

        @Override
        public @Nullable ServletConfig getServletConfig() {
            return config();
        }

        @Override
        public String getServletInfo() {
            return "";
        }
    }

    static final class OfFilter extends RouteProxy<FilterConfig> implements Filter {
        private final Routes addedBy;

        OfFilter(Routes addedBy) {
            this.addedBy = addedBy;
        }

        @Override
        public void init(FilterConfig given) throws ServletException {
            start(given, addedBy.inForce(), given.getFilterName());
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            OpenRequests.runWithWrappers(
                    request,
                    response,
                    (sameRequest, sameResponse) -> ((Filter) objectFor(request)).doFilter(request, response, chain));
        }
    }
}
