package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Conflict;
import io.github.scopedi.jaxrs.app.Ways;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.jaxrs.app.Works;
import io.github.scopedi.jaxrs.suite.RestSite.Listing;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Crowd;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A mistake stops the deployment with a message that says what to do. A class that needs no container still works. */
class DeploymentTest {
    @Path("field")
    public static final class ByField {
        @Inject
        Work work;

        @GET
        public String get() {
            return "of " + work.owner;
        }
    }

    @Path("constructor")
    public record ByConstructor(Work work) {
        @GET
        public String get() {
            return "of " + work.owner;
        }
    }

    public static final class NeedyFilter implements ContainerRequestFilter {
        @Inject
        Provider<Work> work;

        @Override
        public void filter(ContainerRequestContext request) {
            work.get();
        }
    }

    public record NeedyMapper(Works works) implements ExceptionMapper<Conflict> {
        @Override
        public Response toResponse(Conflict thrown) {
            return Response.ok().build();
        }
    }

    public record NeedyFeature(Works works) implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            return true;
        }
    }

    @Path("locating")
    public static final class Locating {
        @Path("below")
        public Class<ByField> below() {
            return ByField.class;
        }
    }

    public static final class BySetter {
        private Work work;

        @Inject
        void setWork(Work given) {
            work = given;
        }

        @GET
        public String get() {
            return "injected: " + (work != null);
        }
    }

    @Path("hidden")
    public static final class Hiding {
        @Path("below")
        public Class<?> below() {
            return BySetter.class;
        }
    }

    @Path("plain")
    public static final class Plain {
        @QueryParam("name")
        String name;

        @GET
        public String get() {
            return "hello " + name;
        }
    }

    @Path("shared")
    @Singleton
    public record Shared(@QueryParam("name") String name) {
        @GET
        public String get() {
            return name;
        }
    }

    @RequestScoped
    public static final class Resolving implements ContextResolver<String> {
        @Override
        public String getContext(Class<?> type) {
            return "";
        }
    }

    @Path("abstract")
    public interface Unbound {
        @GET
        String get();
    }

    private static void assertStops(ThrowingCallable deployment, String... words) {
        Throwable thrown = catchThrowable(deployment);
        assertThat(Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                        .filter(DIException.class::isInstance)
                        .map(Throwable::getMessage))
                .as("%s", thrown)
                .anySatisfy(message -> assertThat(message).contains(words).contains("fix:"));
    }

    private static RestSite deploy(DIModule module, Class<?>... listed) throws Exception {
        return new RestSite(RestSite.container(module), Listing.of(List.of(listed)));
    }

    @Test
    void aMissingDependencyStopsTheBuild() {
        assertStops(
                () -> Container.builder().install(Rest.module(ByField.class)).build(), "ByField", "Work");
    }

    @ParameterizedTest
    @ValueSource(classes = {ByField.class, ByConstructor.class, NeedyFilter.class, NeedyMapper.class})
    void aListedClassThatNeedsTheContainerAndHasNoDefinitionStopsTheDeployment(Class<?> forgotten) {
        assertStops(
                () -> deploy(Rest.module(Plain.class), forgotten, DIFeature.class)
                        .close(),
                forgotten.getName(),
                "add the class to Rest.module");
        assertStops(
                () -> deploy(Rest.module(Plain.class), DIFeature.class, forgotten)
                        .close(),
                forgotten.getName(),
                "add the class to Rest.module");
    }

    @Test
    void anUndefinedSubResourceThatALocatorNamesStopsTheDeployment() {
        assertStops(
                () -> RestSite.of(Rest.module(Locating.class)).close(),
                ByField.class.getName(),
                "add the class to Rest.module");
    }

    @Test
    void anUndefinedSubResourceThatNoLocatorNamesIsRefusedToEveryConcurrentRequest() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Hiding.class))) {
            Crowd.of(16, 4000, number -> assertThat(site.get("/hidden/below")).startsWith("500"));
        }
    }

    @Test
    void anObjectOfTheApplicationWithAnUnsetInjectFieldStopsTheDeployment() {
        assertThatThrownBy(() -> new RestSite(
                                RestSite.container(Rest.module(Plain.class)),
                                Listing.of(List.of(DIFeature.class), new NeedyFilter(), new ByField()))
                        .close())
                .hasStackTraceContaining("ByField");
    }

    @Test
    void aSingletonWithARequestsParameterStopsTheDeployment() {
        assertStops(
                () -> RestSite.of(Rest.module(Shared.class)).close(),
                "String name of " + Shared.class.getName(),
                "request-scoped");
    }

    @Test
    void aProviderThatCannotBeRequestScopedStopsTheDeployment() {
        assertStops(
                () -> RestSite.of(Rest.module(Plain.class, Resolving.class)).close(),
                Resolving.class.getName(),
                "singleton");
    }

    @Test
    void anInterfaceWithNoImplementationStopsTheDeployment() {
        assertStops(() -> RestSite.of(Rest.module(Unbound.class)).close(), Unbound.class.getName(), "bind the type");
    }

    @Test
    void aFeatureThatNeedsTheContainerAndIsListedTwiceStopsTheDeployment() {
        // Jersey creates the two features in any order, and so may fail before DIFeature can report the mistake.
        assertThatThrownBy(() -> deploy(Rest.module(NeedyFeature.class), DIFeature.class, NeedyFeature.class)
                        .close())
                .hasStackTraceContaining(Jaxrs.CURRENT.isJersey() ? "NeedyFeature" : "Rest.module(...) alone");
    }

    @Test
    void aMissingFilterStopsTheDeployment() {
        Container application = RestSite.container(Rest.module(ByField.class));
        String xml = Listing.of(List.of(DIFeature.class));

        assertStops(() -> new RestSite(application, xml, (classes, context) -> {}).close(), "no DIFilter", "register");
        assertStops(
                () -> new RestSite(
                                application,
                                xml,
                                (classes, context) -> context.setAttribute(DI.APPLICATION_ATTRIBUTE, application))
                        .close(),
                "no DIFilter");
    }

    @Test
    void aMissingRestModuleStopsTheDeployment() {
        assertStops(() -> RestSite.of().close(), "install Rest.module");
    }

    @Test
    void aMissingDIFeatureStopsJerseyButNotResteasy() throws Exception {
        if (Jaxrs.CURRENT.isJersey()) {
            assertStops(() -> deploy(Rest.module(ByField.class), ByField.class).close(), "add DIFeature.class");
        } else {
            try (RestSite site = deploy(Rest.module(ByField.class), ByField.class)) {
                assertThat(site.get("/field?id=7")).isEqualTo("200 of 7");
            }
        }
    }

    @Test
    void theContainerCreatesTheClassesThatItDefinesAndTheImplementationTheOthers() throws Exception {
        try (RestSite site = deploy(
                binder -> binder.install(Rest.module()).add(Def.wired(ByConstructor.class)),
                Plain.class,
                ByConstructor.class,
                DIFeature.class)) {
            assertThat(site.get("/plain?name=ann")).isEqualTo("200 hello ann");
            assertThat(site.get("/constructor?id=7")).isEqualTo("200 of 7");
        }
    }

    @Test
    void anApplicationThatDoesNotUseTheLibraryIsLeftAlone() throws Exception {
        try (RestSite site =
                new RestSite(RestSite.container(), Listing.of(List.of(Plain.class)), (classes, context) -> {})) {
            assertThat(site.get("/plain?name=ann")).isEqualTo("200 hello ann");
        }
    }

    @Test
    void aRequestThatTheFilterIsNotMappedToIsRefused() throws Exception {
        Container application = RestSite.container(Rest.module(ByField.class));
        try (RestSite site = new RestSite(application, Listing.of(List.of(DIFeature.class)), (classes, context) -> {
            context.setAttribute(DI.APPLICATION_ATTRIBUTE, application);
            context.addFilter("di", new DIFilter()).addMappingForUrlPatterns(null, true, "/pages/*");
        })) {
            assertThat(site.get("/field")).startsWith("500").contains("has not passed a DIFilter");
        }
    }

    @Test
    void oneContainerServesOneDeploymentAfterAnother() throws Exception {
        try (Container application = RestSite.container(Rest.module(ResourcesTest.Single.class))) {
            for (int round = 1; round <= 2; round++) {
                try (Server server = Engine.JETTY_EE10.start()) {
                    server.deploy(WebApp.of(
                            "/app",
                            Listing.of(List.of(DIFeature.class)),
                            (classes, context) -> new DIFilter(application).register(context)));
                    assertThat(new Client(server, "/app/api").fetch("/singleton?a"))
                            .isEqualTo(round + " a a GET");
                }
            }
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "jaxrs", matches = "RESTEASY.*")
    void aListenerMayStartResteasyBeforeTheContainerIsBuilt() throws Exception {
        String listener =
                "<listener><listener-class>org.jboss.resteasy.plugins.server.servlet.ResteasyBootstrap</listener-class></listener>";
        Container application = RestSite.container(Rest.module(Ways.class, Conflict.Mapper.class));
        try (RestSite site = new RestSite(
                application,
                listener + Listing.of(List.of(DIFeature.class)),
                (classes, context) -> context.addFilter("di", new DIFilter(application))
                        .addMappingForUrlPatterns(null, true, "/*"))) {
            assertThat(site.get("/ways/throw?id=7")).isEqualTo("409 mapped for 7");
            assertThat(site.onlyWork().failure()).isInstanceOf(Conflict.class);
        }
    }
}
