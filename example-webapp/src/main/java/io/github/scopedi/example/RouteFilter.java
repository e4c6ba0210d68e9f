package io.github.scopedi.example;

import jakarta.inject.Singleton;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** Refuses an unknown path or method, before the body is read or a servlet is created. */
@SuppressWarnings("serial")
@Singleton
final class RouteFilter extends HttpFilter {
    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String path = request.getServletPath() + Objects.toString(request.getPathInfo(), "");
        String allowed = switch (path.replaceFirst("/[0-9]{1,18}(?=/|$)", "/0")) {
            case "/api/transfers" -> "POST";
            case "/api/accounts" -> "POST, GET, HEAD";
            case "/api/accounts/0", "/api/accounts/0/statement", "/api/connections", "/api/pool" -> "GET, HEAD";
            case "/", "/ledger.css", "/ledger.js", "/di" -> "GET, HEAD";
            default -> throw new Problem(404, "There is nothing at this path.");
        };
        if (!List.of(allowed.split(", ")).contains(request.getMethod())) {
            response.setHeader("Allow", allowed);
            throw new Problem(405, "This path takes " + allowed + ".");
        }
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        chain.doFilter(request, response);
    }
}
