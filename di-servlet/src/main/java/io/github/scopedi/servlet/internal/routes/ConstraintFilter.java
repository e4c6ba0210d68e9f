package io.github.scopedi.servlet.internal.routes;

import io.github.scopedi.servlet.internal.server.ServerAdapter;
import io.github.scopedi.servlet.internal.server.ServerConstraints;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.HttpConstraintElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletSecurityElement;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Enforces the security constraint of a route once more, ahead of the application's filters. A server may accept a
 * constraint and then ignore it. Jetty does so in a context that has no security handler. Undertow does so for the
 * pattern {@code ""}, and for an HTTP method that only needs a secure connection.
 *
 * <p>Only the constraints of the URL pattern that matches a request best apply to that request. So this filter leaves
 * the decision to the server if another constraint replaces the route's constraint, or has a pattern that matches
 * better. A better pattern counts only for the HTTP methods that its constraint covers. Otherwise a constraint that
 * only denies {@code TRACE} would open a protected route to everybody on Jetty.
 */
final class ConstraintFilter implements Filter {
    private final Routes addedBy;
    private volatile ServerConstraints enforcedByServer = new ServerConstraints();

    ConstraintFilter(Routes addedBy) {
        this.addedBy = addedBy;
    }

    @Override
    public void init(FilterConfig config) {
        enforcedByServer = addedBy.inForce().finishConstraints();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        // An earlier filter's wrapper may show another path than the path that the server has checked.
        HttpServletRequest own = ServerAdapter.innermost(request) instanceof HttpServletRequest inner ? inner : http;
        HttpServletMapping mapping = own.getHttpServletMapping();
        ServletSecurityElement security = Routes.of(request.getServletContext()).constraintOf(mapping);
        if (security == null
                || serverHasBetterMatch(own, mapping.getPattern())
                || admits(constraintOn(http.getMethod(), security), http, (HttpServletResponse) response)) {
            chain.doFilter(request, response);
        }
    }

    /** Tries the patterns that match the request, from the best match down to the route's own pattern. */
    private boolean serverHasBetterMatch(HttpServletRequest request, String routePattern) {
        ServerConstraints enforced = enforcedByServer;
        if (enforced.patterns().isEmpty()) {
            return false;
        }
        String path = request.getServletPath() + Objects.requireNonNullElse(request.getPathInfo(), "");
        List<String> patterns = patternsMatching(path);
        int own = patterns.indexOf(routePattern);
        return own > 0
                && patterns.subList(0, own).stream().anyMatch(better -> enforced.covers(better, request.getMethod()));
    }

    /**
     * Returns the exact pattern, the prefix patterns from the longest to the shortest, the extension and the default.
     */
    private static List<String> patternsMatching(String path) {
        List<String> patterns = new ArrayList<>();
        patterns.add(path.equals("/") ? "" : path);
        for (int end = path.length(); end >= 0; end = path.lastIndexOf('/', end - 1)) {
            patterns.add(path.substring(0, end) + "/*");
        }
        int dot = path.lastIndexOf('.');
        if (dot > path.lastIndexOf('/')) {
            patterns.add("*" + path.substring(dot));
        }
        patterns.add("/");
        return patterns;
    }

    private static HttpConstraintElement constraintOn(String method, ServletSecurityElement security) {
        return security.getHttpMethodConstraints().stream()
                .filter(constraint -> constraint.getMethodName().equals(method))
                .map(HttpConstraintElement.class::cast)
                .findFirst()
                .orElse(security);
    }

    /** Sends a challenge or an error if the request is not admitted. */
    private boolean admits(HttpConstraintElement constraint, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        String[] roles = constraint.getRolesAllowed();
        boolean admitted = (request.isSecure()
                        || constraint.getTransportGuarantee() == ServletSecurity.TransportGuarantee.NONE)
                && (roles.length > 0 || constraint.getEmptyRoleSemantic() == ServletSecurity.EmptyRoleSemantic.PERMIT);
        if (admitted && roles.length > 0) {
            admitted =
                    isAuthenticated(request, response) && Arrays.stream(roles).anyMatch(role -> hasRole(request, role));
        }
        if (!admitted
                && !response.isCommitted()
                && response.getStatus() == HttpServletResponse.SC_OK) { // otherwise the response is a challenge
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
        }
        return admitted;
    }

    /**
     * Returns whether the user has a role. {@code "**"} means any authenticated user. {@code "*"} has no special
     * meaning in a servlet's own constraint, but the servers read it as any declared role. This method does not rely on
     * the server's check, because Undertow admits everybody if no role is declared.
     */
    private boolean hasRole(HttpServletRequest request, String role) {
        return switch (role) {
            case "**" -> true;
            case "*" -> enforcedByServer.declaredRoles().stream().anyMatch(request::isUserInRole);
            default -> request.isUserInRole(role);
        };
    }

    private static boolean isAuthenticated(HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        try {
            return request.getUserPrincipal() != null || request.authenticate(response);
        } catch (ServletException noWayToLogIn) {
            return false;
        }
    }
}
