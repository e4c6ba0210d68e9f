package io.github.scopedi.example;

import io.github.scopedi.servlet.DI;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.UUID;
import java.util.regex.Pattern;

/** Sends back the id under which a request is logged. */
final class CorrelationFilter implements Filter {
    static final String HEADER = "X-Correlation-Id";

    private static final Pattern SAFE_TO_LOG = Pattern.compile("[A-Za-z0-9._-]{1,64}");

    static String idOf(HttpServletRequest request) {
        String given = request.getHeader(HEADER);
        return given != null && SAFE_TO_LOG.matcher(given).matches()
                ? given
                : UUID.randomUUID().toString();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        ((HttpServletResponse) response).setHeader(HEADER, DI.get(request, "correlation-id", String.class));
        chain.doFilter(request, response);
    }
}
