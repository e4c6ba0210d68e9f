package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** As {@link ServletStandIn}, for a filter. */
final class FilterStandIn implements Filter {
    private @Nullable FilterConfig config;
    private @Nullable Target target;

    @Override
    public void init(FilterConfig given) throws ServletException {
        Target found = Routes.of(given.getServletContext()).targetOf(given.getFilterName());
        found.start(given);
        config = given;
        target = found;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        ((Filter) requireNonNull(target).objectFor(request, requireNonNull(config))).doFilter(request, response, chain);
    }

    @Override
    public void destroy() {
        Target started = target;
        target = null;
        if (started != null) {
            started.stop();
        }
    }
}
