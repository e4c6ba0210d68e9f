package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import io.github.scopedi.RequestScoped;
import jakarta.annotation.Priority;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.ext.WriterInterceptor;
import jakarta.ws.rs.ext.WriterInterceptorContext;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A name-bound provider runs only for the methods that have all of its bindings. */
@Differential
@Deploys({NameBindingsTest.RedFilter.class, NameBindingsTest.RedAndBlueFilter.class})
class NameBindingsTest {
    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Red {}

    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Blue {}

    @NameBinding
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Green {}

    @Red
    @Priority(1)
    public static class RedFilter implements ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            Trail.add(response, "red");
        }
    }

    @Red
    @Blue
    @Priority(2)
    public static class RedAndBlueFilter implements ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext request, ContainerResponseContext response) {
            Trail.add(response, "red and blue");
        }
    }

    @Path("methods")
    public static class OnMethods {
        @GET
        @Path("none")
        public String none() {
            return "none";
        }

        @GET
        @Red
        @Path("red")
        public String red() {
            return "red";
        }

        @GET
        @Blue
        @Path("blue")
        public String blue() {
            return "blue";
        }

        @GET
        @Red
        @Blue
        @Path("both")
        public String both() {
            return "both";
        }
    }

    @Test
    @Deploys(OnMethods.class)
    void aMethodNeedsEveryBindingOfTheFilter(Site site) {
        site.get("/methods/none").is(200, "none").hasHeader("Trail", null);
        site.get("/methods/red").is(200, "red").hasHeader("Trail", "red");
        site.get("/methods/blue").is(200, "blue").hasHeader("Trail", null);
        site.get("/methods/both").is(200, "both").hasHeader("Trail", "red and blue,red");
        site.get("/methods/missing").hasStatus(404).hasHeader("Trail", null);
    }

    @Red
    @Path("class")
    public static class OnClass {
        @GET
        public String get() {
            return "class";
        }

        @GET
        @Blue
        @Path("blue")
        public String blue() {
            return "blue";
        }

        @Path("below")
        public Class<Below> below() {
            return Below.class;
        }
    }

    public static class Below {
        @GET
        public String get() {
            return "below";
        }

        @GET
        @Red
        @Path("red")
        public String red() {
            return "red below";
        }
    }

    @Test
    @Deploys(value = OnClass.class, unlisted = Below.class)
    void theBindingsOfAClassAddToThoseOfItsMethodsAndDoNotReachASubResource(Site site) {
        site.get("/class").is(200, "class").hasHeader("Trail", "red");
        site.get("/class/blue").is(200, "blue").hasHeader("Trail", "red and blue,red");
        site.get("/class/below").is(200, "below").hasHeader("Trail", null);
        site.get("/class/below/red").is(200, "red below").hasHeader("Trail", "red");
    }

    @Path("interface")
    public interface Api {
        @GET
        @Red
        String get();
    }

    public static class Implemented implements Api {
        @Override
        public String get() {
            return "implemented";
        }
    }

    @Test
    @Deploys(Implemented.class)
    void aBindingOnAnInterfacesMethodCounts(Site site) {
        site.get("/interface").is(200, "implemented").hasHeader("Trail", "red");
    }

    @Green
    @RequestScoped
    public static class GreenGuard implements ContainerRequestFilter, WriterInterceptor {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.add(request, "green");
        }

        @Override
        public void aroundWriteTo(WriterInterceptorContext context) throws IOException {
            context.setEntity(context.getEntity() + " in green");
            context.proceed();
        }
    }

    @Green
    @PreMatching
    public static class EarlyGreen implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            Trail.addBelow("early", request, "early");
        }
    }

    @Path("{section: garden|early}")
    public static class Garden {
        @GET
        public String plain(@HeaderParam(Trail.HEADER) List<String> trail) {
            return trail.toString();
        }

        @GET
        @Green
        @Path("green")
        public String green(@HeaderParam(Trail.HEADER) List<String> trail) {
            return trail.toString();
        }
    }

    @Test
    @Deploys(
            value = {GreenGuard.class, Garden.class},
            refusedBy = JERSEY)
    void aRequestScopedProviderKeepsItsBindingForEachContract(Site site) {
        site.get("/garden").is(200, "[]");
        site.get("/garden/green").is(200, "[green] in green");
    }

    @Test
    @Deploys({EarlyGreen.class, Garden.class})
    void aPreMatchingFilterIgnoresItsBinding(Site site) {
        site.get("/early").is(200, "[early]");
    }
}
