package io.github.scopedi.example;

import jakarta.inject.Singleton;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.UUID;

/** Gives a request the id under which it is logged, and sends that back. */
@SuppressWarnings("serial")
@Singleton
final class CorrelationFilter extends HttpFilter {
    static final String HEADER = "X-Correlation-Id";

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String given = request.getHeader(HEADER);
        boolean safeToLog = given != null && given.matches("[A-Za-z0-9._-]{1,64}");
        String id = safeToLog ? given : UUID.randomUUID().toString();
        request.setAttribute(HEADER, id); // A failed commit clears the headers.
        response.setHeader(HEADER, id);
        chain.doFilter(request, response);
    }
}
