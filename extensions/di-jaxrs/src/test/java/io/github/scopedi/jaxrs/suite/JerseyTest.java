package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Ways;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.jaxrs.suite.RestSite.Listing;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Locale;
import org.glassfish.hk2.api.Injectee;
import org.glassfish.hk2.api.InjectionResolver;
import org.glassfish.hk2.api.ServiceHandle;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.ServiceLocatorUtilities;
import org.glassfish.hk2.utilities.reflection.ParameterizedTypeImpl;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ExtendedResourceContext;
import org.glassfish.jersey.server.ExtendedUriInfo;
import org.glassfish.jersey.server.ManagedAsync;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The features that only Jersey has still work with the library. */
@EnabledIfSystemProperty(named = "jaxrs", matches = "JERSEY.*")
class JerseyTest {
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Greeting {}

    /** An application's own additions to HK2. */
    public static final class OwnBindings implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            Hk2.bind(context);
            return true;
        }
    }

    @Singleton
    private static final class Hk2 implements InjectionResolver<Greeting> {
        @Override
        public Object resolve(Injectee injectee, ServiceHandle<?> root) {
            return "hallo";
        }

        @Override
        public boolean isConstructorParameterIndicator() {
            return false;
        }

        @Override
        public boolean isMethodParameterIndicator() {
            return false;
        }

        static void bind(FeatureContext context) {
            ServiceLocator locator =
                    InjectionManagerProvider.getInjectionManager(context).getInstance(ServiceLocator.class);
            ServiceLocatorUtilities.addOneConstant(locator, Locale.GERMAN, null, Locale.class);
            ServiceLocatorUtilities.addOneConstant(
                    locator, new Hk2(), null, new ParameterizedTypeImpl(InjectionResolver.class, Greeting.class));
        }
    }

    @Path("hk2")
    public record OfHk2(Locale locale) {
        @Inject
        public OfHk2 {}

        @GET
        public String get() {
            return locale.getLanguage();
        }
    }

    @Path("ours")
    @org.glassfish.jersey.process.internal.RequestScoped
    public static final class Ours {
        @Inject
        Reach reach;

        @Context
        Locale locale;

        @Greeting
        String greeting;

        @GET
        @ManagedAsync
        public void get(@Suspended AsyncResponse response) {
            response.resume(greeting + " " + locale + " " + reach.work.get().owner);
        }
    }

    @Singleton
    record Reach(Provider<Work> work) {}

    @Test
    void hk2StillServesWhatIsBoundThereAndAManagedMethodHasItsContainerEntered() throws Exception {
        Container application =
                RestSite.container(Rest.module(Ours.class), binder -> binder.add(Def.wired(Reach.class)));
        try (RestSite site =
                new RestSite(application, Listing.of(List.of(DIFeature.class, OwnBindings.class, OfHk2.class)))) {
            assertThat(site.get("/hk2")).isEqualTo("200 de");
            assertThat(site.get("/ours?id=7")).isEqualTo("200 hallo de 7");
        }
    }

    @Test
    void aServiceThatOnlyHk2BindsIsAMissingDependencyOfAListedClass() {
        assertThatThrownBy(() -> RestSite.container(Rest.module(OfHk2.class)))
                .isInstanceOf(DIException.class)
                .hasMessageContaining("Locale");
    }

    @Path("started")
    public static final class StartedByHk2 implements org.glassfish.hk2.api.PostConstruct {
        private int calls;

        @Override
        public void postConstruct() {
            calls += 100;
        }

        @GET
        public String get() {
            return "call " + ++calls;
        }
    }

    @Test
    void hk2sLifecycleInterfaceLogsAWarningAndDoesNotMakeAResourceASingleton() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(StartedByHk2.class))) {
            assertThat(List.of(site.get("/started"), site.get("/started"))).containsOnly("200 call 1");
            assertThat(Logs.messagesOfLibrary()).anyMatch(message -> message.contains("StartedByHk2 implements HK2's"));
        }
    }

    @Path("casts")
    public static class Casting {
        @Context
        UriInfo uri;

        @GET
        public String get() {
            return ((ExtendedUriInfo) uri).getMatchedResourceMethod().getHttpMethod();
        }
    }

    @Singleton
    @Path("singleton-casts")
    public record SingletonCasting(@Context ResourceContext resources) {
        @GET
        public String get() {
            return String.valueOf(((ExtendedResourceContext) resources).getResourceModel() != null);
        }
    }

    @Path("own-types")
    public record OwnTypes(ExtendedUriInfo uri, Provider<ContainerRequest> request) {
        @GET
        public String get() {
            return uri.getMatchedResourceMethod().getHttpMethod() + " "
                    + request.get().getMethod();
        }
    }

    @Test
    void jerseysOwnContextsCanBeInjectedAndCastTo() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Casting.class, SingletonCasting.class, OwnTypes.class))) {
            assertThat(site.get("/casts")).isEqualTo("200 GET");
            assertThat(site.get("/singleton-casts")).isEqualTo("200 true");
            assertThat(site.get("/own-types")).isEqualTo("200 GET GET");
        }
    }

    public static final class Page extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().write(DI.get(request, Work.class).note("page"));
        }
    }

    @Test
    void aRequestThatJerseyPassesOnAsAFilterStillCommits() throws Exception {
        Listing.of(List.of(DIFeature.class));
        String filter = """
            <filter><filter-name>rest</filter-name><filter-class>org.glassfish.jersey.servlet.ServletContainer</filter-class>
              <init-param><param-name>jakarta.ws.rs.Application</param-name><param-value>%s</param-value></init-param>
              <init-param><param-name>jersey.config.servlet.filter.forwardOn404</param-name><param-value>true</param-value></init-param>
            </filter>
            <filter-mapping><filter-name>rest</filter-name><url-pattern>/*</url-pattern></filter-mapping>
            """.formatted(Listing.class.getName());
        try (RestSite site = new RestSite(
                RestSite.container(Rest.module(Ways.class), DI.web().serve("/api/page", Page.class)), filter)) {
            assertThat(site.get("/page")).isEqualTo("200 page");
            assertThat(site.onlyWork().story()).containsExactly("page", Work.COMMITTED, Work.CLOSED);
        }
    }
}
