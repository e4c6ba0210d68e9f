package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;
import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;

import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A resource lives as long as it does without the library. */
@Differential
class LifecycleTest {
    @Path("request")
    public static class Counter {
        @Context
        HttpHeaders headers;

        private final AtomicInteger count = new AtomicInteger();

        @GET
        public String get() {
            return count.incrementAndGet() + " " + headers.getHeaderString("User");
        }
    }

    @Test
    @Deploys(Counter.class)
    void eachRequestHasItsOwnResource(Site site) {
        site.get("/request", "User", "ann").is(200, "1 ann");
        site.get("/request", "User", "bob").is(200, "1 bob");
    }

    @Singleton
    @Path("singleton")
    public static class SingletonCounter extends Counter {}

    @Test
    @Deploys(SingletonCounter.class)
    void aSingletonServesEveryRequestAlthoughResteasyAloneIgnoresTheAnnotation(Site site) {
        site.get("/singleton", "User", "ann").is(200, "1 ann");
        site.get("/singleton", "User", "bob")
                .exceptAloneOn(RESTEASY, 200, "1 bob")
                .is(200, "2 bob");
    }

    @Path("subclass")
    public static class OfSingleton extends SingletonCounter {}

    @Test
    @Deploys(OfSingleton.class)
    void aSubclassOfASingletonIsNoSingleton(Site site) {
        site.get("/subclass", "User", "ann").is(200, "1 ann");
        site.get("/subclass", "User", "bob").is(200, "1 bob");
    }

    @Path("instance")
    public static class ListedInstance extends Counter {}

    @Test
    @Deploys(instances = ListedInstance.class)
    void anInstanceThatTheApplicationListsServesEveryRequest(Site site) {
        site.get("/instance", "User", "ann").is(200, "1 ann");
        site.get("/instance", "User", "bob").is(200, "2 bob");
    }

    @Path("foreign")
    public static class Foreign extends Counter {}

    @Test
    @Deploys(foreign = Foreign.class)
    void aClassOutsideTheContainerIsStillServed(Site site) {
        site.get("/foreign", "User", "ann").is(200, "1 ann");
        site.get("/foreign", "User", "bob").is(200, "1 bob");
    }

    @Singleton
    @Path("caller")
    public static class SingletonOfCaller {
        @Context
        Caller caller;

        @GET
        public String get(@QueryParam("q") String query) {
            return caller.name() + " " + query;
        }
    }

    @Test
    @Deploys(SingletonOfCaller.class)
    void aSingletonSeesEachRequestsObjectAndMethodParameters(Site site) {
        site.get("/caller?q=1", "User", "ann").is(200, "ann 1");
        site.get("/caller?q=2", "User", "bob").is(200, "bob 2");
    }

    @Path("started")
    public static class Started {
        @QueryParam("q")
        String query;

        @Context
        HttpHeaders headers;

        private final List<String> starts = new ArrayList<>();

        @PostConstruct
        public void start() {
            starts.add(query + " " + headers.getHeaderString("User"));
        }

        @GET
        public String get() {
            return starts.toString();
        }
    }

    @Test
    @Deploys(Started.class)
    void postConstructRunsOnceAfterTheMembersAreInjected(Site site) {
        site.get("/started?q=1", "User", "ann")
                .exceptAloneOn(RESTEASY, 200, "[]")
                .is(200, "[1 ann]");
    }

    public abstract static class OrderedBase {
        final List<String> steps = new ArrayList<>();

        abstract String query();

        @Inject
        public void injectBase(Caller unused) {
            steps.add("base " + query());
        }
    }

    @Path("ordered")
    public static class Ordered extends OrderedBase {
        @QueryParam("q")
        String query;

        @Context
        HttpHeaders headers;

        @Inject
        Caller caller;

        @Override
        String query() {
            return query;
        }

        @Inject
        public void inject(Caller unused) {
            steps.add("method " + query + " " + (headers != null));
        }

        @Context
        public void setRequest(Request unused) {
            steps.add("setter " + (caller != null));
        }

        @GET
        public String get() {
            return steps.stream().sorted().toList().toString();
        }
    }

    @Test
    @Deploys(Ordered.class)
    void injectMethodsAndContextSettersSeeTheFields(Site site) {
        site.get("/ordered?q=1", "User", "ann")
                .exceptAloneOn(JERSEY, 200, "[base null, method 1 true, setter true]")
                .exceptAloneOn(RESTEASY, 200, "[setter false]")
                .is(200, "[base 1, method 1 true, setter true]");
    }

    public abstract static class SetterBase {
        boolean hasRequest;

        @Context
        public void setRequest(Request unused) {
            hasRequest = true;
        }
    }

    @Path("inherited-setter")
    public static class OfSetterBase extends SetterBase {
        private boolean hadRequest;

        @Inject
        public void inject(Caller unused) {
            hadRequest = hasRequest;
        }

        @GET
        public String get() {
            return hadRequest + " " + hasRequest;
        }
    }

    @Test
    @Deploys(OfSetterBase.class)
    void anInheritedSetterFollowsTheInjectMethodsAlthoughJerseyAloneCallsItFirst(Site site) {
        site.get("/inherited-setter", "User", "ann")
                .exceptAloneOn(JERSEY, 200, "true true")
                .is(200, "false true");
    }

    @Path("initialized")
    public static class Initializing {
        @Path("below")
        public Ordered below(@Context ResourceContext resources) {
            return resources.initResource(new Ordered());
        }
    }

    @Test
    @Deploys(Initializing.class)
    void initResourceAlsoSetsTheFieldsFirst(Site site) {
        site.get("/initialized/below?q=1", "User", "ann")
                .exceptAloneOn(RESTEASY, 200, "[setter false]")
                .is(200, "[base 1, method 1 true, setter true]");
    }

    @Path("methods")
    @Produces("text/plain")
    public static class Methods {
        @GET
        public Response get(@Context Request request) {
            EntityTag tag = new EntityTag("v1");
            Response.ResponseBuilder unchanged = request.evaluatePreconditions(tag);
            return (unchanged == null ? Response.ok("fresh").tag(tag) : unchanged).build();
        }

        @POST
        @Consumes("text/plain")
        public Response post(String name) {
            return Response.created(URI.create("methods/" + name)).build();
        }

        @DELETE
        public void delete() {}
    }

    @Test
    @Deploys(Methods.class)
    void matchingGivesTheImplementationsOwnResponses(Site site) {
        site.get("/methods").is(200, "fresh").hasHeader("ETag", "\"v1\"");
        site.get("/methods", "If-None-Match", "\"v1\"").is(304, "");
        site.get("/methods", "Accept", "image/png").hasStatus(406);
        site.post("/methods", "x", "Content-Type", "text/plain")
                .is(201, "")
                .hasHeader("Location", "http://host/app/api/methods/x");
        site.post("/methods", "x", "Content-Type", "image/png").hasStatus(415);
        site.start("HEAD", "/methods", "").get().is(200, "").hasHeader("ETag", "\"v1\"");
        site.start("DELETE", "/methods", "").get().is(204, "");
        site.start("PUT", "/methods", "").get().hasStatus(405);
    }
}
