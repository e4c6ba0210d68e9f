package io.github.scopedi.jaxrs.differential;

import jakarta.annotation.Priority;
import jakarta.inject.Singleton;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import java.io.IOException;
import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A resource sees the user that a filter has set. */
@Differential
class LoginTest {
    public static class ServletLogin implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(
                    new HttpServletRequestWrapper((HttpServletRequest) request) {
                        @Override
                        public Principal getUserPrincipal() {
                            return () -> getHeader("User");
                        }
                    },
                    response);
        }
    }

    private static String nameOf(@Nullable Principal user) {
        return user == null ? "nobody" : user.getName();
    }

    @Path("field")
    public static class InField {
        @Context
        HttpServletRequest request;

        @GET
        public String get() {
            return nameOf(request.getUserPrincipal());
        }
    }

    @Singleton
    @Path("singleton")
    public static class InSingleton extends InField {}

    @Path("constructor")
    public static class InConstructor {
        private final String user;

        public InConstructor(@Context HttpServletRequest request) {
            user = nameOf(request.getUserPrincipal());
        }

        @GET
        public String get() {
            return user;
        }
    }

    @Path("method")
    public static class InMethod {
        @GET
        public String get(@Context HttpServletRequest request) {
            return nameOf(request.getUserPrincipal());
        }
    }

    @Path("security")
    public static class InSecurityContext {
        @Context
        SecurityContext security;

        @GET
        public String get() {
            return nameOf(security.getUserPrincipal());
        }
    }

    public static class InFilter implements ContainerRequestFilter {
        @Context
        HttpServletRequest servletRequest;

        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("filter", request)) {
                request.abortWith(
                        Response.ok(nameOf(servletRequest.getUserPrincipal())).build());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"field", "singleton", "constructor", "method", "security", "filter"})
    @Deploys(
            value = {
                InField.class,
                InSingleton.class,
                InConstructor.class,
                InMethod.class,
                InSecurityContext.class,
                InFilter.class,
                Trail.Echo.class
            },
            servletFilters = ServletLogin.class)
    void theRequestIsTheWrapperOfALaterServletFilter(String position, Site site) {
        site.get("/" + position, "User", "ann").is(200, "ann");
        site.get("/" + position, "User", "bob").is(200, "bob");
    }

    record Token(String user) implements SecurityContext {
        @Override
        public Principal getUserPrincipal() {
            return () -> user;
        }

        @Override
        public boolean isUserInRole(String role) {
            return role.equals(user);
        }

        @Override
        public boolean isSecure() {
            return false;
        }

        @Override
        public String getAuthenticationScheme() {
            return "Token";
        }
    }

    @Priority(Priorities.AUTHENTICATION)
    public static class TokenLogin implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            String token = request.getHeaderString("Token");
            if (token != null) {
                request.setSecurityContext(new Token(token));
            }
        }
    }

    @Test
    @Deploys({TokenLogin.class, InSecurityContext.class})
    void aFieldHasTheSecurityContextThatARequestFilterHasSet(Site site) {
        site.get("/security", "Token", "cat").is(200, "cat");
        site.get("/security", "Token", "dan").is(200, "dan");
    }

    @Path("tenant")
    public static class Tenant {
        @HeaderParam("Tenant")
        String inField;

        @GET
        public String get(@HeaderParam("Tenant") String inMethod) {
            return inField + " " + inMethod;
        }
    }

    public static class TenantFilter implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            request.getHeaders().putSingle("Tenant", "filtered");
        }
    }

    @Test
    @Deploys({Tenant.class, TenantFilter.class})
    void aResourceIsCreatedBeforeOrAfterTheFiltersAsWithoutTheLibrary(Site site) {
        site.get("/tenant", "Tenant", "sent").is(200, "sent filtered");
    }
}
