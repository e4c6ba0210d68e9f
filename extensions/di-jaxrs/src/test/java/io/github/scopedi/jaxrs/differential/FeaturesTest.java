package io.github.scopedi.jaxrs.differential;

import jakarta.servlet.ServletContext;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.UriInfo;
import org.junit.jupiter.api.Test;

/** Features and dynamic features register the same providers as without the library. */
@Differential
@Deploys(Trail.Echo.class)
class FeaturesTest {
    /** Adds its step to the requests whose path begins with its prefix. */
    public record Step(String prefix, String step) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow(prefix, request, step);
        }
    }

    public static class ByClass implements ContainerRequestFilter {
        @Context
        UriInfo uri;

        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow(
                    "feature", request, "class " + uri.getQueryParameters().getFirst("q"));
        }
    }

    public static class Registering implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.register(ByClass.class, 2).register(new Step("feature", "instance"), 1);
            return true;
        }
    }

    @Test
    @Deploys(Registering.class)
    void aFeatureRegistersClassesAndInstancesWithPriorities(Site site) {
        site.get("/feature?q=1").is(200, "[instance, class 1]");
    }

    public static class Nested implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.property("nested", "set");
            return true;
        }
    }

    public static class Nesting implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.register(Nested.class);
            return true;
        }
    }

    public static class Declining implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            return false;
        }
    }

    @ConstrainedTo(RuntimeType.CLIENT)
    public static class ForClients implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.property("client", "set");
            return true;
        }
    }

    @Path("configuration")
    public static class Settings {
        @Context
        Configuration configuration;

        @GET
        @Path("{name}")
        public String property(@PathParam("name") String name) {
            return String.valueOf(configuration.getProperty(name));
        }

        @GET
        @Path("enabled")
        public String enabled() {
            return configuration.isEnabled(Nesting.class) + " " + configuration.isEnabled(Declining.class);
        }

        @GET
        @Path("registered")
        public String registered() {
            return String.valueOf(configuration.isRegistered(FilterAndFeature.class));
        }
    }

    @Test
    @Deploys({Nesting.class, Settings.class})
    void aFeatureCanRegisterAnotherThatSetsAProperty(Site site) {
        site.get("/configuration/nested").is(200, "set");
    }

    @Test
    @Deploys({Nesting.class, Declining.class, Settings.class})
    void theConfigurationKnowsWhichFeaturesAreEnabled(Site site) {
        site.get("/configuration/enabled").is(200, "true false");
    }

    @Test
    @Deploys({FilterAndFeature.class, Settings.class})
    void theConfigurationKnowsWhichClassesAreRegistered(Site site) {
        site.get("/configuration/registered").is(200, "true");
    }

    @Test
    @Deploys({ForClients.class, Settings.class})
    void aFeatureThatIsConstrainedToClientsIsNotConfigured(Site site) {
        site.get("/configuration/client").is(200, "null");
    }

    public static class CountingFeature implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            Object earlier = context.getConfiguration().getProperty("configured");
            context.property("configured", earlier == null ? "once" : "again");
            return true;
        }
    }

    @Test
    @Deploys({CountingFeature.class, Settings.class})
    void aFeatureIsConfiguredOnce(Site site) {
        site.get("/configuration/configured").is(200, "once");
    }

    public static class FilterAndFeature implements ContainerRequestFilter, Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.property("filter", "configured");
            return true;
        }

        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("also-filter", request, "filtered");
        }
    }

    @Test
    @Deploys({FilterAndFeature.class, Settings.class})
    void aFilterThatIsAlsoAFeatureDoesBothJobs(Site site) {
        site.get("/configuration/filter").is(200, "configured");
        site.get("/also-filter").is(200, "[filtered]");
    }

    public static class DynamicAndFeature implements DynamicFeature, Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.property("dynamic", "configured");
            return true;
        }

        @Override
        public void configure(ResourceInfo resource, FeatureContext context) {
            context.register(new ContainerRequestFilter() {
                @Override
                public void filter(ContainerRequestContext request) {
                    Trail.addBelow(
                            "also-dynamic", request, resource.getResourceClass().getSimpleName());
                }
            });
        }
    }

    @Test
    @Deploys({DynamicAndFeature.class, Settings.class})
    void aDynamicFeatureThatIsAlsoAFeatureDoesBothJobs(Site site) {
        site.get("/configuration/dynamic").is(200, "configured");
        site.get("/also-dynamic").is(200, "[Echo]");
    }

    public static class TwoContracts implements ContainerRequestFilter, ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("narrowed", request, "in");
        }

        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            if (Trail.isBelow("narrowed", request)) {
                Trail.add(response, "out");
            }
        }
    }

    public static class Narrowing implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.register(TwoContracts.class, ContainerRequestFilter.class);
            return true;
        }
    }

    @Test
    @Deploys(value = Narrowing.class, wired = TwoContracts.class)
    void aFeatureCanRegisterAWiredClassForOneOfItsContracts(Site site) {
        site.get("/narrowed").is(200, "[in]").hasHeader("Trail", null);
    }

    public static class WithContext implements Feature {
        @Context
        ServletContext servletContext;

        @Override
        public boolean configure(FeatureContext context) {
            context.property("path", servletContext.getContextPath());
            return true;
        }
    }

    @Test
    @Deploys({WithContext.class, Settings.class})
    void aFeatureHasItsContextFieldsWhenItIsConfigured(Site site) {
        site.get("/configuration/path").is(200, "/app");
    }
}
