package io.github.scopedi.servlet.internal.routes;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.HttpConstraintElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletSecurityElement;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;

/**
 * Enforces the security constraints of the routes once more, ahead of the application's filters. An engine that has
 * enforced them lets nothing get here that this would stop. But an embedded one may take a constraint and drop it: Jetty
 * does so in an initializer, and in a context that has no security handler.
 */
final class ConstraintFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        ServletSecurityElement security =
                Routes.of(request.getServletContext()).constraintOf(http.getHttpServletMapping());
        if (security == null
                || admits(constraintOn(http.getMethod(), security), http, (HttpServletResponse) response)) {
            chain.doFilter(request, response);
        }
    }

    private static HttpConstraintElement constraintOn(String method, ServletSecurityElement security) {
        return security.getHttpMethodConstraints().stream()
                .filter(constraint -> constraint.getMethodName().equals(method))
                .map(HttpConstraintElement.class::cast)
                .findFirst()
                .orElse(security);
    }

    /** If it returns false, it has answered. */
    private static boolean admits(
            HttpConstraintElement constraint, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        String[] roles = constraint.getRolesAllowed();
        boolean admitted = (request.isSecure()
                        || constraint.getTransportGuarantee() == ServletSecurity.TransportGuarantee.NONE)
                && (roles.length > 0 || constraint.getEmptyRoleSemantic() == ServletSecurity.EmptyRoleSemantic.PERMIT);
        if (admitted && roles.length > 0) {
            admitted = isAuthenticated(request, response)
                    && Arrays.stream(roles)
                            .anyMatch(role -> role.equals("*") || role.equals("**") || request.isUserInRole(role));
        }
        if (!admitted
                && !response.isCommitted()
                && response.getStatus() == HttpServletResponse.SC_OK) { // or it is a challenge
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
        }
        return admitted;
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
