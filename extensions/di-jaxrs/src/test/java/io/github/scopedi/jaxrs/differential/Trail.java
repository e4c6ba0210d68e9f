package io.github.scopedi.jaxrs.differential;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.util.List;

/** Notes which providers have seen a request, in a header of the request and of the response. */
final class Trail {
    static final String HEADER = "Trail";

    private Trail() {}

    static void add(ContainerRequestContext request, String step) {
        request.getHeaders().add(HEADER, step);
    }

    static void add(ContainerResponseContext response, String step) {
        response.getHeaders().add(HEADER, step);
    }

    /** Adds a step only if the request's path begins with the prefix, for a filter that is not bound to any method. */
    static void addBelow(String prefix, ContainerRequestContext request, String step) {
        if (isBelow(prefix, request)) {
            add(request, step);
        }
    }

    static boolean isBelow(String prefix, ContainerRequestContext request) {
        return request.getUriInfo().getRequestUri().getPath().startsWith("/app/api/" + prefix);
    }

    /** Responds to any path with the request's trail. */
    @Path("{any: .+}")
    public static class Echo {
        @GET
        public String get(@HeaderParam(HEADER) List<String> trail) {
            return trail.toString();
        }
    }
}
