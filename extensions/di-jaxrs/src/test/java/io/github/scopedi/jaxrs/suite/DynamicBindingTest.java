package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.DIModule;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.jaxrs.suite.RestSite.Listing;
import io.github.scopedi.servlet.engines.Logs;
import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.SimpleFormatter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A feature decides where a listed filter runs, and with which priority. */
class DynamicBindingTest {
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Bind {
        Class<?>[] value();
    }

    /** Learns the filters' classes only from the method, so that nothing but calling it can reveal them. */
    public static final class Binding implements DynamicFeature {
        final List<String> calls = new CopyOnWriteArrayList<>();

        @Override
        public void configure(ResourceInfo method, FeatureContext context) {
            Bind bind = method.getResourceMethod().getAnnotation(Bind.class);
            if (bind != null) {
                calls.add(method.getResourceMethod().getName());
                Stream.of(bind.value()).forEach(context::register);
            }
        }
    }

    /** Remembers the first method that it sees, which is right only if each method has a filter of its own. */
    public static class Remembering implements ContainerRequestFilter {
        @Inject
        Provider<Work> work;

        @Context
        ResourceInfo resource;

        private String method;

        @Override
        public void filter(ContainerRequestContext request) {
            method = method != null ? method : resource.getResourceMethod().getName();
            work.get().note(getClass().getSimpleName() + " of " + method);
        }
    }

    public static final class Undefined extends Remembering {}

    @jakarta.ws.rs.ext.Provider
    public static final class Below extends Remembering {}

    public static final class Hidden extends Remembering {}

    @RequestScoped
    @Priority(0)
    public record Zero(Work work) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.note("zero");
        }
    }

    @RequestScoped
    @Priority(-5)
    public record Negative(Work work) implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.note("negative");
        }
    }

    @Path("methods")
    public record Methods(Work work) {
        @GET
        @Path("none")
        public String none() {
            return work.story().toString();
        }

        @GET
        @Path("first")
        @Bind(Remembering.class)
        public String first() {
            return none();
        }

        @GET
        @Path("second")
        @Bind(Remembering.class)
        public String second() {
            return none();
        }

        @GET
        @Path("undefined")
        @Bind(Undefined.class)
        public String undefined() {
            return none();
        }

        @GET
        @Path("scoped")
        @Bind({Remembering.class, Zero.class, Negative.class})
        public String scoped() {
            return none();
        }

        @Path("below")
        public SubResource below() {
            return new SubResource(work);
        }

        @Path("hidden")
        public Object hidden() {
            return new HiddenResource(work);
        }
    }

    public record SubResource(Work work) {
        @GET
        @Bind(Below.class)
        public String sub() {
            return work.story().toString();
        }
    }

    public record HiddenResource(Work work) {
        @GET
        @Bind(Hidden.class)
        public String hidden() {
            return work.story().toString();
        }
    }

    private static final DIModule MODULE =
            Rest.module(Methods.class, Remembering.class, Below.class, Zero.class, Negative.class, Binding.class);

    @Test
    void aBoundFilterIsInjectedRunsNowhereElseAndHasAnObjectForEachMethod() throws Exception {
        try (RestSite site = RestSite.of(MODULE)) {
            assertThat(Stream.of("none", "first", "second", "undefined", "scoped", "below", "none")
                            .map(path -> site.get("/methods/" + path)))
                    .containsExactly(
                            "200 []",
                            "200 [Remembering of first]",
                            "200 [Remembering of second]",
                            "200 [Undefined of undefined]",
                            "200 [negative, zero, Remembering of scoped]",
                            "200 [Below of sub]",
                            "200 []");
        }
    }

    @Test
    void aFeatureIsCalledInAdvanceOnlyIfRestModuleListsAFilter() throws Exception {
        try (RestSite site = RestSite.of(MODULE)) {
            assertThat(site.application.get(Binding.class).calls)
                    .filteredOn("first"::equals)
                    .hasSize(3);
        }
        try (RestSite site = RestSite.of(Rest.module(Methods.class, Binding.class))) {
            assertThat(site.application.get(Binding.class).calls).containsOnlyOnce("first");
            assertThat(site.get("/methods/scoped")).isEqualTo("200 [negative, zero, Remembering of scoped]");
        }
    }

    @Test
    void aListedFilterRunsEverywhereIfOnlyAnUnknownSubResourceBindsIt() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Methods.class, Hidden.class, Binding.class))) {
            assertThat(site.get("/methods/hidden")).contains("Hidden of hidden");
            assertThat(site.get("/methods/none")).contains("Hidden of");
            assertThat(Logs.all())
                    .anyMatch(record -> record.getLevel().intValue() == Level.WARNING.intValue()
                            && new SimpleFormatter().formatMessage(record).contains(Hidden.class.getName()));
        }
    }

    public static final class BindingOnce implements DynamicFeature {
        private final AtomicBoolean isDone = new AtomicBoolean();

        @Override
        public void configure(ResourceInfo method, FeatureContext context) {
            if (method.getResourceMethod().getName().equals("first") && !isDone.getAndSet(true)) {
                context.register(Remembering.class);
            }
        }
    }

    @Test
    void theFilterOfAFeatureThatActsOnceIsInjectedAndAWarningNamesTheFeature() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Methods.class, Remembering.class, BindingOnce.class))) {
            assertThat(site.get("/methods/first")).isEqualTo("200 [Remembering of first]");
            assertThat(site.get("/methods/none")).isEqualTo("200 []");
            assertThat(Logs.messagesOfLibrary()).anyMatch(message -> message.contains("BindingOnce registers less"));
        }
    }

    public record BindingAnObject(Below filter) implements DynamicFeature {
        @Override
        public void configure(ResourceInfo method, FeatureContext context) {
            if (method.getResourceMethod().getName().equals("first")) {
                context.register(filter);
            }
        }
    }

    @Test
    void aFeatureCanBindAFilterThatItHasInjected() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Methods.class, Below.class, BindingAnObject.class))) {
            assertThat(site.get("/methods/none")).isEqualTo("200 []");
            assertThat(site.get("/methods/first")).isEqualTo("200 [Below of first]");
            assertThat(Logs.messagesOfLibrary()).anyMatch(message -> message.contains("Below has @Provider"));
        }
    }

    public record Configured(@Context Configuration configuration, Provider<Work> work)
            implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            work.get().note("set for " + configuration.getProperty("method"));
        }
    }

    public static final class Configuring implements DynamicFeature {
        @Override
        public void configure(ResourceInfo method, FeatureContext context) {
            context.property("method", method.getResourceMethod().getName()).register(Configured.class);
        }
    }

    @Test
    void aBoundFilterSeesThePropertiesOfItsMethod() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Methods.class, Configured.class, Configuring.class))) {
            assertThat(site.get("/methods/first")).isEqualTo("200 [set for first]");
            assertThat(site.get("/methods/second")).isEqualTo("200 [set for second]");
        }
    }

    @ProvidersTest.Secured
    public static final class NameBound extends Remembering {}

    @Path("named")
    public record NameBoundMethods(Work work) {
        @GET
        @ProvidersTest.Secured
        public String byName() {
            return work.story().toString();
        }

        @POST
        @Bind(NameBound.class)
        public void byFeature() {}
    }

    @Test
    void aListedFilterKeepsItsNameBindingIfAFeatureBindsItToo() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(NameBoundMethods.class, NameBound.class, Binding.class))) {
            assertThat(site.get("/named")).isEqualTo("200 [NameBound of byName]");
        }
    }

    public static final class Prioritizing implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.register(Zero.class, 9000);
            return true;
        }
    }

    @Test
    void aFeaturesPriorityForAListedFilterCounts() throws Exception {
        try (RestSite site = new RestSite(
                RestSite.container(Rest.module(Methods.class, Zero.class, Below.class)),
                Listing.of(List.of(DIFeature.class, Prioritizing.class)))) {
            assertThat(site.get("/methods/none")).isEqualTo("200 [Below of none, zero]");
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "jaxrs", matches = "RESTEASY.*")
    void aFeatureThatFollowsDIFeatureCountsIfAListenerHasStartedResteasy() throws Exception {
        String listener =
                "<listener><listener-class>org.jboss.resteasy.plugins.server.servlet.ResteasyBootstrap</listener-class></listener>";
        try (RestSite site = new RestSite(
                RestSite.container(Rest.module(Methods.class, Remembering.class)),
                listener + Listing.of(List.of(DIFeature.class, Binding.class)))) {
            assertThat(site.get("/methods/first")).isEqualTo("200 [Remembering of first]");
            assertThat(site.get("/methods/none")).isEqualTo("200 []");
        }
    }
}
