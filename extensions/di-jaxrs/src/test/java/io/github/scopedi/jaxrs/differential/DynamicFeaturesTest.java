package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** A provider that a dynamic feature registers runs only on the methods for which it was registered. */
@Differential
@Deploys(DynamicFeaturesTest.Binding.class)
class DynamicFeaturesTest {
    /** Asks {@link Binding} to register the class for a method. */
    @Retention(RetentionPolicy.RUNTIME)
    public @interface With {
        Class<?> value();
    }

    public static class Binding implements DynamicFeature {
        @Override
        public void configure(ResourceInfo resource, FeatureContext context) {
            With with = resource.getResourceMethod().getAnnotation(With.class);
            if (with != null) {
                context.register(with.value());
            }
        }
    }

    /** Each subclass binds a provider to the method {@code bound}, and not to this class's method. */
    public abstract static class Methods {
        @GET
        @Path("unbound")
        public String unbound() {
            return "unbound";
        }
    }

    private static void assertRunsOnlyWhereBound(Site site, String path) {
        site.get(path, "User", "ann").is(200, "bound").hasHeader("Trail", "ann");
        site.get(path, "User", "bob").is(200, "bound").hasHeader("Trail", "bob");
        site.get(path + "/unbound", "User", "ann").is(200, "unbound").hasHeader("Trail", null);
    }

    public static class ContextFilter implements ContainerResponseFilter {
        @Context
        HttpHeaders headers;

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            Trail.add(response, headers.getHeaderString("User"));
        }
    }

    @Path("context")
    public static class OfContextFilter extends Methods {
        @GET
        @With(ContextFilter.class)
        public String bound() {
            return "bound";
        }
    }

    @Test
    @Deploys(OfContextFilter.class)
    void aFilterThatTheContainerDoesNotKnowRunsOnlyWhereItIsBound(Site site) {
        assertRunsOnlyWhereBound(site, "/context");
    }

    public static class CallerFilter implements ContainerResponseFilter {
        @Context
        Caller caller;

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            Trail.add(response, caller.name());
        }
    }

    @Path("wired")
    public static class OfCallerFilter extends Methods {
        @GET
        @With(CallerFilter.class)
        public String bound() {
            return "bound";
        }
    }

    @Test
    @Deploys(value = OfCallerFilter.class, wired = CallerFilter.class)
    void aWiredFilterHasItsContextAndRunsOnlyWhereItIsBound(Site site) {
        assertRunsOnlyWhereBound(site, "/wired");
    }

    public static class InjectedFilter implements ContainerResponseFilter {
        private final Provider<Caller> caller;

        @Inject
        public InjectedFilter(Provider<Caller> caller) {
            this.caller = caller;
        }

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            Trail.add(response, caller.get().name());
        }
    }

    @Path("injected")
    public static class OfInjectedFilter extends Methods {
        @GET
        @With(InjectedFilter.class)
        public String bound() {
            return "bound";
        }
    }

    @Test
    @Deploys(
            value = OfInjectedFilter.class,
            wired = InjectedFilter.class,
            narrowerProviders = true,
            refusedBy = RESTEASY)
    void aWiredFilterHasItsDependenciesAndRunsOnlyWhereItIsBound(Site site) {
        assertRunsOnlyWhereBound(site, "/injected");
    }

    /** Filters every response if it is registered for the whole application, and so must not disturb the other tests. */
    public static class ModuleFilter implements ContainerResponseFilter {
        @Context
        Caller caller;

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            if (Trail.isBelow("module", request)) {
                Trail.add(response, caller.name());
            }
        }
    }

    @Path("module")
    public static class OfModuleFilter extends Methods {
        @GET
        @With(ModuleFilter.class)
        public String bound() {
            return "bound";
        }
    }

    @Test
    @Deploys(value = OfModuleFilter.class, unlisted = ModuleFilter.class)
    void aFilterInRestModuleRunsOnlyWhereItIsBound(Site site) {
        assertRunsOnlyWhereBound(site, "/module");
    }

    public static class Bracketing implements WriterInterceptor {
        @Override
        public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
            context.setEntity("[" + context.getEntity() + "]");
            context.proceed();
        }
    }

    public static class Below extends Methods {
        @GET
        @With(Bracketing.class)
        public String bound() {
            return "bound";
        }
    }

    @Path("locator")
    public static class Locating {
        @Path("below")
        public Class<Below> below() {
            return Below.class;
        }
    }

    @Test
    @Deploys(value = Locating.class, unlisted = Below.class, wired = Bracketing.class)
    void aWiredInterceptorIsBoundToTheMethodOfASubResource(Site site) {
        site.get("/locator/below").is(200, "[bound]");
        site.get("/locator/below/unbound").is(200, "unbound");
    }

    public record Naming(String name) implements ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            Trail.add(response, name);
        }
    }

    public static class ByInstance implements DynamicFeature {
        @Override
        public void configure(ResourceInfo resource, FeatureContext context) {
            if (resource.getResourceClass() == OfInstances.class) {
                context.register(new Naming(resource.getResourceMethod().getName()));
            }
        }
    }

    @Path("instances")
    public static class OfInstances {
        @GET
        public String read() {
            return "read";
        }

        @POST
        public String write() {
            return "written";
        }
    }

    @Test
    @Deploys({ByInstance.class, OfInstances.class})
    void eachMethodGetsItsOwnInstanceAndTheFeatureSeesTheResourcesOwnClass(Site site) {
        site.get("/instances").is(200, "read").hasHeader("Trail", "read");
        site.post("/instances", "").is(200, "written").hasHeader("Trail", "write");
    }

    /** Requires any user below {@code /roles}, unless a feature has created the filter for one particular user. */
    public static class Login implements ContainerRequestFilter {
        private final String users;

        public Login() {
            this(".+");
        }

        Login(String users) {
            this.users = users;
        }

        @Override
        public void filter(ContainerRequestContext request) {
            String user = request.getHeaderString("User");
            if (Trail.isBelow("roles", request) && (user == null || !user.matches(users))) {
                request.abortWith(Response.status(401).entity("refused").build());
            }
        }
    }

    public static class AdminsOnly implements DynamicFeature {
        @Override
        public void configure(ResourceInfo resource, FeatureContext context) {
            if (resource.getResourceMethod().getName().equals("administer")) {
                context.register(new Login("admin"));
            }
        }
    }

    @Path("roles")
    public static class Roles extends Methods {
        @GET
        public String administer() {
            return "administered";
        }
    }

    @Test
    @Deploys({Login.class, AdminsOnly.class, Roles.class})
    void aListedFilterStaysGlobalIfAFeatureCreatesAnotherObjectOfItsClass(Site site) {
        site.get("/roles/unbound").is(401, "refused");
        site.get("/roles/unbound", "User", "ann").is(200, "unbound");
        site.get("/roles").is(401, "refused");
        site.get("/roles", "User", "admin").is(200, "administered");
    }

    public static class Refusing implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            request.abortWith(Response.status(403).entity("refused").build());
        }
    }

    /** Does nothing when it is called for a method again. */
    public static class OncePerMethod implements DynamicFeature {
        private final Set<Method> seen = ConcurrentHashMap.newKeySet();

        @Override
        public void configure(ResourceInfo resource, FeatureContext context) {
            Method method = resource.getResourceMethod();
            if (method.getName().equals("onceByClass") && seen.add(method)) {
                context.register(Refusing.class);
            } else if (method.getName().equals("onceByObject") && seen.add(method)) {
                context.register(new Naming("once"));
            }
        }
    }

    @Path("once")
    public static class Once extends Methods {
        @GET
        public String onceByClass() {
            return "secret";
        }

        @Path("below")
        public OnceBelow below() {
            return new OnceBelow();
        }
    }

    public static class OnceBelow {
        @GET
        public String onceByObject() {
            return "below";
        }
    }

    @Test
    @Deploys(
            value = {OncePerMethod.class, Once.class},
            unlisted = Refusing.class)
    void aFeatureThatActsOnlyOnceForEachMethodStillBindsItsFilters(Site site) {
        site.get("/once").is(403, "refused");
        site.get("/once/below").is(200, "below").hasHeader("Trail", "once");
        site.get("/once/unbound").is(200, "unbound").hasHeader("Trail", null);
    }
}
