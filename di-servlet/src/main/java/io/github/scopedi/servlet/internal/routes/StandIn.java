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
 * What the engine maps in the place of a servlet or a filter, so that it never runs lifecycle methods of the application's
 * object.
 *
 * @param <C> the type of its configuration
 */
abstract class StandIn<C> {
    private @Nullable C config;
    private @Nullable Target target;

    final void start(C given, Routes routes, String name) throws ServletException {
        Target found = routes.targetOf(name);
        found.start(given);
        config = given;
        target = found;
    }

    final @Nullable C config() {
        return config;
    }

    final Object objectFor(ServletRequest request) throws ServletException {
        return requireNonNull(target).objectFor(request, requireNonNull(config));
    }

    public final void destroy() {
        Target started = target;
        target = null;
        if (started != null) {
            started.stop();
        }
    }

    static final class OfServlet extends StandIn<ServletConfig> implements Servlet {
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

    static final class OfFilter extends StandIn<FilterConfig> implements Filter {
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
