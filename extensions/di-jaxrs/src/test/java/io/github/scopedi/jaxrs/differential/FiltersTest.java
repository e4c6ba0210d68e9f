package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;

import jakarta.annotation.Priority;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Request and response filters run where and when they do without the library. */
@Differential
@Deploys(Trail.Echo.class)
class FiltersTest {
    public static class Login implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("login", request) && request.getHeaderString("User") == null) {
                request.abortWith(Response.status(401)
                        .header("WWW-Authenticate", "Token")
                        .entity("Who?")
                        .build());
            }
            Trail.addBelow("login", request, "login");
        }
    }

    @Test
    @Deploys(Login.class)
    void aRequestFilterRunsOnceAndCanEndTheRequest(Site site) {
        site.get("/login", "User", "ann").is(200, "[login]");
        site.get("/login").is(401, "Who?").hasHeader("WWW-Authenticate", "Token");
    }

    public static class Stamp implements ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            if (Trail.isBelow("stamp", request)) {
                Trail.add(response, "stamp " + response.getStatus());
            }
        }
    }

    @Test
    @Deploys(Stamp.class)
    void aResponseFilterRunsOnceAlsoWhenNoMethodMatches(Site site) {
        site.get("/stamp").is(200, "[]").hasHeader("Trail", "stamp 200");
        site.post("/stamp", "").hasStatus(405).hasHeader("Trail", "stamp 405");
    }

    @PreMatching
    @Priority(9000)
    public static class Rewrite implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("old", request)) {
                request.setRequestUri(
                        request.getUriInfo().getBaseUriBuilder().path("new").build());
                request.setMethod("GET");
                Trail.add(request, "rewrite");
            }
        }
    }

    @Priority(1)
    public static class AfterMatching implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("new", request, "matched");
        }
    }

    @Test
    @Deploys({AfterMatching.class, Rewrite.class})
    void aPreMatchingFilterRunsFirstAndCanChangeTheUriAndTheMethod(Site site) {
        site.post("/old", "").is(200, "[rewrite, matched]");
    }

    @PreMatching
    public static class EarlyBase implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("subclass", request)) {
                Trail.add(request, request.getUriInfo().getMatchedResources().isEmpty() ? "before" : "after");
            }
        }
    }

    public static class EarlySubclass extends EarlyBase {}

    @Test
    @Deploys(EarlySubclass.class)
    void aSubclassOfAPreMatchingFilterRunsAfterMatching(Site site) {
        site.get("/subclass").is(200, "[after]");
    }

    public static class BothWays implements ContainerRequestFilter, ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("both", request, "in");
        }

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            if (Trail.isBelow("both", request)) {
                Trail.add(response, "out");
            }
        }
    }

    @Test
    @Deploys(BothWays.class)
    void aClassCanFilterRequestsAndResponses(Site site) {
        site.get("/both").is(200, "[in]").hasHeader("Trail", "out");
    }

    public static class Counting implements ContainerRequestFilter {
        private final AtomicInteger count = new AtomicInteger();

        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("count", request)) {
                Trail.add(request, "request " + count.incrementAndGet());
            }
        }
    }

    @Test
    @Deploys(Counting.class)
    void oneInstanceOfAFilterServesAllRequests(Site site) {
        site.get("/count").is(200, "[request 1]");
        site.get("/count").is(200, "[request 2]");
    }

    public static class Throwing implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) throws IOException {
            if (Trail.isBelow("throw/forbidden", request)) {
                throw new WebApplicationException(
                        Response.status(403).entity("Not you.").build());
            } else if (Trail.isBelow("throw/io", request)) {
                throw new IOException("broken");
            }
        }
    }

    public static class IoMapper implements ExceptionMapper<IOException> {
        @Override
        public Response toResponse(IOException thrown) {
            return Response.status(502).entity(thrown.getMessage()).build();
        }
    }

    @Test
    @Deploys({Throwing.class, IoMapper.class})
    void aFiltersExceptionIsMapped(Site site) {
        site.get("/throw/forbidden").is(403, "Not you.");
        site.get("/throw/io").is(502, "broken");
    }

    @ConstrainedTo(RuntimeType.SERVER)
    public static class ForServers implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("server", request, "server");
        }
    }

    @Test
    @Deploys(ForServers.class)
    void aFilterThatIsConstrainedToServersRuns(Site site) {
        site.get("/server").is(200, "[server]");
    }

    @ConstrainedTo(RuntimeType.CLIENT)
    public static class ForClients implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("client", request, "client");
        }
    }

    @Test
    @Deploys(ForClients.class)
    void aFilterThatIsConstrainedToClientsDoesNotRun(Site site) {
        site.get("/client").is(200, "[]");
    }

    public interface Audit extends ContainerRequestFilter {
        @Override
        default void filter(ContainerRequestContext request) {
            Trail.addBelow("audit", request, "audit");
        }
    }

    public static class AuditImpl implements Audit {}

    @Test
    @Deploys(AuditImpl.class)
    void aContractCountsWhenAnotherInterfaceExtendsIt(Site site) {
        site.get("/audit").is(200, "[audit]");
    }

    @Path("self")
    public static class ResourceAndFilter implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("self", request, "self");
        }

        @GET
        public String get(@HeaderParam(Trail.HEADER) List<String> trail) {
            return "own " + trail;
        }
    }

    @Test
    @Deploys(ResourceAndFilter.class)
    void aResourceCanAlsoBeAFilter(Site site) {
        // RESTEasy takes a class that the application lists either for a resource or for a provider.
        boolean isOnlyResource = Implementation.CURRENT == RESTEASY && site.setup == Setup.MODULE_AND_APPLICATION;
        site.get("/self").exceptAloneOn(RESTEASY, 200, "own []").is(200, isOnlyResource ? "own []" : "own [self]");
    }
}
