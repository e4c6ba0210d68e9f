package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;
import static io.github.scopedi.jaxrs.differential.Implementation.either;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Providers;
import java.lang.annotation.Annotation;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code @Context} gives the same objects as without the library, in each position. */
@Differential
class ContextTest {
    /** Uses every context type of the specification that a request can show. */
    record Contexts(
            UriInfo uri,
            HttpHeaders headers,
            SecurityContext security,
            Request request,
            HttpServletRequest servletRequest,
            HttpServletResponse servletResponse,
            ServletContext servletContext,
            ServletConfig config,
            Application application,
            Configuration configuration,
            Providers providers,
            ResourceContext resources) {
        String describe() {
            servletResponse.setHeader("Servlet", headers.getHeaderString("User"));
            return Stream.of(
                            uri.getQueryParameters().getFirst("q"),
                            headers.getHeaderString("User"),
                            security.isSecure(),
                            request.getMethod(),
                            servletRequest.getHeader("User"),
                            servletContext.getContextPath(),
                            config.getServletName(),
                            application.getProperties().get("shop"),
                            configuration.getRuntimeType(),
                            providers.getMessageBodyWriter(
                                            String.class, String.class, new Annotation[0], MediaType.TEXT_PLAIN_TYPE)
                                    != null,
                            resources != null)
                    .map(String::valueOf)
                    .collect(Collectors.joining(" "));
        }
    }

    public abstract static class Fields {
        @Context
        UriInfo uri;

        @Context
        HttpHeaders headers;

        @Context
        SecurityContext security;

        @Context
        Request request;

        @Context
        HttpServletRequest servletRequest;

        @Context
        HttpServletResponse servletResponse;

        @Context
        ServletContext servletContext;

        @Context
        ServletConfig config;

        @Context
        Application application;

        @Context
        Configuration configuration;

        @Context
        Providers providers;

        @Context
        ResourceContext resources;

        String describe() {
            return new Contexts(
                            uri,
                            headers,
                            security,
                            request,
                            servletRequest,
                            servletResponse,
                            servletContext,
                            config,
                            application,
                            configuration,
                            providers,
                            resources)
                    .describe();
        }
    }

    @Path("field")
    public static class InFields extends Fields {
        @GET
        public String get() {
            return describe();
        }
    }

    @Singleton
    @Path("singleton")
    public static class InSingleton extends InFields {}

    public static class InFilter extends Fields implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext filtered) {
            if (Trail.isBelow("filter", filtered)) {
                filtered.abortWith(Response.ok(describe()).build());
            }
        }
    }

    @Path("constructor")
    public static class InConstructor {
        private final String text;

        public InConstructor(
                @Context UriInfo uri,
                @Context HttpHeaders headers,
                @Context SecurityContext security,
                @Context Request request,
                @Context HttpServletRequest servletRequest,
                @Context HttpServletResponse servletResponse,
                @Context ServletContext servletContext,
                @Context ServletConfig config,
                @Context Application application,
                @Context Configuration configuration,
                @Context Providers providers,
                @Context ResourceContext resources) {
            text = new Contexts(
                            uri,
                            headers,
                            security,
                            request,
                            servletRequest,
                            servletResponse,
                            servletContext,
                            config,
                            application,
                            configuration,
                            providers,
                            resources)
                    .describe();
        }

        @GET
        public String get() {
            return text;
        }
    }

    @Path("method")
    public static class InMethod {
        @GET
        public String get(
                @Context UriInfo uri,
                @Context HttpHeaders headers,
                @Context SecurityContext security,
                @Context Request request,
                @Context HttpServletRequest servletRequest,
                @Context HttpServletResponse servletResponse,
                @Context ServletContext servletContext,
                @Context ServletConfig config,
                @Context Application application,
                @Context Configuration configuration,
                @Context Providers providers,
                @Context ResourceContext resources) {
            return new Contexts(
                            uri,
                            headers,
                            security,
                            request,
                            servletRequest,
                            servletResponse,
                            servletContext,
                            config,
                            application,
                            configuration,
                            providers,
                            resources)
                    .describe();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"field", "singleton", "filter", "constructor", "method"})
    @Deploys({InFields.class, InSingleton.class, InFilter.class, InConstructor.class, InMethod.class, Trail.Echo.class})
    void everyContextTypeShowsTheCurrentRequest(String position, Site site) {
        site.get("/" + position + "?q=1", "User", "ann")
                .is(200, "1 ann false GET ann /app rest corner SERVER true true")
                .hasHeader("Servlet", "ann");
        site.get("/" + position + "?q=2", "User", "bob")
                .is(200, "2 bob false GET bob /app rest corner SERVER true true")
                .hasHeader("Servlet", "bob");
    }

    public interface Api {
        @GET
        String get(@Context UriInfo uri);
    }

    public abstract static class Holder<C> {
        @Context
        C context;
    }

    @Path("setter")
    public static class InSetter implements Api {
        private HttpHeaders headers;

        @Context
        public void setHeaders(HttpHeaders headers) {
            this.headers = headers;
        }

        @Override
        public String get(UriInfo uri) {
            return headers.getHeaderString("User") + " " + uri.getQueryParameters();
        }
    }

    @Test
    @Deploys(InSetter.class)
    void aSetterAndAnInterfacesMethodTakeContext(Site site) {
        site.get("/setter?q=1", "User", "ann").is(200, "ann {q=[1]}");
    }

    @Path("generic")
    public static class InGenericBase extends Holder<HttpHeaders> {
        @GET
        public String get() {
            return context.getHeaderString("User");
        }
    }

    @Test
    @Deploys(InGenericBase.class)
    void aContextFieldOfAGenericBaseClassHasTheSubclassesType(Site site) {
        site.get("/generic", "User", "ann").is(200, "ann");
    }

    @Path("matched")
    public static class Matched {
        @Context
        UriInfo uri;

        @Context
        ResourceInfo resource;

        @GET
        @Path("{id}")
        public String show() {
            return uri.getPathParameters() + " " + uri.getMatchedResources().contains(this) + " "
                    + resource.getResourceClass().getSimpleName() + "."
                    + resource.getResourceMethod().getName();
        }
    }

    @Test
    @Deploys(Matched.class)
    void fieldsShowWhatWasMatchedAfterTheResourceWasCreated(Site site) {
        site.get("/matched/7").is(200, "{id=[7]} true Matched.show");
    }

    public static class ByProviders implements ContainerRequestFilter {
        private final Supplier<String> description;

        @Inject
        public ByProviders(
                Provider<ResourceInfo> resource,
                Provider<UriInfo> uri,
                Provider<HttpHeaders> headers,
                Provider<SecurityContext> security,
                Provider<Request> request,
                Provider<HttpServletRequest> servletRequest,
                Provider<Configuration> configuration,
                Provider<Providers> providers,
                Provider<ResourceContext> resources) {
            description = () -> Stream.of(
                            resource.get().getResourceClass().getSimpleName(),
                            uri.get().getQueryParameters(),
                            headers.get().getHeaderString("User"),
                            security.get().isSecure(),
                            request.get().getMethod(),
                            servletRequest.get().getHeader("User"),
                            configuration.get().getRuntimeType(),
                            providers.get() != null,
                            resources.get() != null)
                    .toList()
                    .toString();
        }

        @Override
        public void filter(ContainerRequestContext request) {
            if (Trail.isBelow("providers", request)) {
                request.abortWith(Response.ok(description.get()).build());
            }
        }
    }

    @Test
    @Deploys(
            value = {ByProviders.class, Trail.Echo.class},
            narrowerProviders = true,
            refusedBy = RESTEASY)
    void aProvidersConstructorTakesProvidersOfTheContextTypes(Site site) {
        site.get("/providers?q=1", "User", "ann").is(200, "[Echo, {q=[1]}, ann, false, GET, ann, SERVER, true, true]");
        site.get("/providers?q=2", "User", "bob").is(200, "[Echo, {q=[2]}, bob, false, GET, bob, SERVER, true, true]");
    }

    @Path("caller")
    public static class OfCaller {
        @Context
        Caller inField;

        private final Caller inConstructor;
        private Caller inSetter;

        public OfCaller(@Context Caller caller) {
            inConstructor = caller;
        }

        @Context
        public void setCaller(Caller caller) {
            inSetter = caller;
        }

        @GET
        public String members() {
            return inField.name() + " " + inConstructor.name() + " " + inSetter.name();
        }

        @GET
        @Path("method")
        public String method(@Context Caller caller) {
            return caller.name();
        }

        @Path("locator")
        public Greeting locator(@Context Caller caller) {
            return new Greeting(caller.name());
        }
    }

    public record Greeting(String name) {
        @GET
        public String get() {
            return "hello " + name;
        }
    }

    @Test
    @Deploys(OfCaller.class)
    void anApplicationsOwnTypeIsContextInAFieldAConstructorAndASetter(Site site) {
        site.get("/caller", "User", "ann").is(200, "ann ann ann");
        site.get("/caller", "User", "bob").is(200, "bob bob bob");
    }

    @ParameterizedTest
    @CsvSource({"method, ''", "locator, 'hello '"})
    @Deploys(OfCaller.class)
    void anApplicationsOwnTypeIsContextInAParameter(String position, String greeting, Site site) {
        site.get("/caller/" + position, "User", "ann").is(200, greeting + "ann");
        site.get("/caller/" + position, "User", "bob").is(200, greeting + "bob");
    }

    public interface Unknown {}

    @Path("unknown")
    public static class OfUnknown {
        @GET
        public String get(@Context Unknown unknown) {
            return unknown == null ? "null" : "an object";
        }
    }

    @Test
    @Deploys(OfUnknown.class)
    void aContextParameterOfATypeThatNobodyDefinesIsTreatedAsWithoutTheLibrary(Site site) {
        site.get("/unknown").is(200, either("null", "an object"));
    }
}
