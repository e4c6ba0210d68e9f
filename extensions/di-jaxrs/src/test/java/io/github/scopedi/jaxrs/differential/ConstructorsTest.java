package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.IS_JERSEY_4;
import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;
import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;
import static io.github.scopedi.jaxrs.differential.Implementation.either;

import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A class is created through the constructor that the implementation would choose. */
@Differential
class ConstructorsTest {
    /** Responds with what the chosen constructor said. */
    public abstract static class Chosen {
        private final String choice;

        Chosen(String choice) {
            this.choice = choice;
        }

        @GET
        public String get() {
            return choice;
        }
    }

    @Path("two")
    public static class Two extends Chosen {
        public Two() {
            super("none");
        }

        public Two(@QueryParam("q") String query) {
            super("query " + query);
        }
    }

    @Test
    @Deploys(Two.class)
    void aConstructorWithAParameterIsPreferredToOneWithout(Site site) {
        site.get("/two?q=1").is(200, "query 1");
    }

    @Path("three")
    public static class Three extends Chosen {
        public Three(@QueryParam("q") String query) {
            super("one");
        }

        public Three(@QueryParam("q") String query, @Context HttpHeaders headers, @HeaderParam("User") String user) {
            super(query + " " + headers.getHeaderString("User") + " " + user);
        }

        public Three(@QueryParam("q") String query, @Context UriInfo uri) {
            super("two");
        }
    }

    @Test
    @Deploys(Three.class)
    void theConstructorWithTheMostParametersIsChosen(Site site) {
        site.get("/three?q=1", "User", "ann").exceptAloneIf(IS_JERSEY_4, 500).is(200, "1 ann ann");
    }

    @Path("for-tests")
    public static class WithTestConstructor extends Chosen {
        public WithTestConstructor() {
            super("none");
        }

        public WithTestConstructor(StringBuilder unannotated) {
            super("unannotated");
        }
    }

    @Test
    @Deploys(WithTestConstructor.class)
    void aConstructorWithAnUnannotatedParameterIsPassedOver(Site site) {
        site.get("/for-tests").is(200, "none");
    }

    @Path("partly")
    public static class PartlyAnnotated extends Chosen {
        public PartlyAnnotated(@QueryParam("q") String query) {
            super("query " + query);
        }

        public PartlyAnnotated(@QueryParam("q") String query, StringBuilder unannotated) {
            super("partly");
        }
    }

    @Test
    @Deploys(PartlyAnnotated.class)
    void aLongerConstructorThatIsOnlyPartlyAnnotatedIsPassedOver(Site site) {
        site.get("/partly?q=1").exceptAloneIf(IS_JERSEY_4, 500).is(200, "query 1");
    }

    @Path("hidden")
    public static class WithHidden extends Chosen {
        public WithHidden() {
            super("public");
        }

        WithHidden(@QueryParam("q") String query) {
            super("hidden");
        }
    }

    @Test
    @Deploys(WithHidden.class)
    void onlyJerseyChoosesALongerConstructorThatIsNotPublic(Site site) {
        site.get("/hidden?q=1").is(200, either("hidden", "public"));
    }

    @Path("inject")
    public static class WithInject extends Chosen {
        @Inject
        public WithInject(Caller caller) {
            super("injected " + caller.name());
        }

        public WithInject(@QueryParam("q") String query, @HeaderParam("User") String user) {
            super("longest");
        }
    }

    @Test
    @Deploys(WithInject.class)
    void theContainerPrefersAConstructorWithInjectToALongerOne(Site site) {
        site.get("/inject", "User", "ann")
                .exceptAloneIf(!IS_JERSEY_4, 200, "longest")
                .is(200, "injected ann");
    }

    @Path("mixed")
    public static class Mixed extends Chosen {
        @Inject
        public Mixed(Caller caller, @QueryParam("q") String query, @Context UriInfo uri) {
            super(caller.name() + " " + query + " " + uri.getQueryParameters().getFirst("q"));
        }
    }

    @Test
    @Deploys(value = Mixed.class, refusedBy = RESTEASY)
    void aConstructorTakesDependenciesBesideParameters(Site site) {
        site.get("/mixed?q=1", "User", "ann").is(200, "ann 1 1");
    }

    @Path("package")
    public static class PackagePrivate extends Chosen {
        PackagePrivate() {
            super("package");
        }
    }

    @Test
    @Deploys(value = PackagePrivate.class, refusedBy = RESTEASY)
    void theOnlyConstructorNeedNotBePublic(Site site) {
        site.get("/package").exceptAloneOn(JERSEY, 500).is(200, "package");
    }

    public static class TwoWayFilter implements ContainerRequestFilter {
        private final Supplier<String> choice;

        public TwoWayFilter() {
            this.choice = () -> "none";
        }

        public TwoWayFilter(@Context HttpHeaders headers) {
            this.choice = () -> headers.getHeaderString("User");
        }

        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("provider", request)) {
                request.abortWith(Response.ok(choice.get()).build());
            }
        }
    }

    @Test
    @Deploys({TwoWayFilter.class, Trail.Echo.class})
    void aProvidersConstructorWithContextIsPreferredToOneWithout(Site site) {
        site.get("/provider", "User", "ann").is(200, "ann");
        site.get("/provider", "User", "bob").is(200, "bob");
    }

    public static class TwoBelow extends Chosen {
        public TwoBelow() {
            super("none");
        }

        public TwoBelow(@PathParam("id") String id) {
            super("id " + id);
        }
    }

    @Path("locator")
    public static class Locating {
        @Path("class/{id}")
        public Class<TwoBelow> type() {
            return TwoBelow.class;
        }

        @Path("context/{id}")
        public TwoBelow fromContext(@Context ResourceContext resources) {
            return resources.getResource(TwoBelow.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"class", "context"})
    @Deploys(value = Locating.class, unlisted = TwoBelow.class)
    void onlyJerseyPrefersASubResourcesConstructorWithAParameter(String locator, Site site) {
        site.get("/locator/" + locator + "/7").is(200, either("id 7", "none"));
    }
}
