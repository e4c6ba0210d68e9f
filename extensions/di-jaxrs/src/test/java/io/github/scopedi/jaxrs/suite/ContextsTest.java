package io.github.scopedi.jaxrs.suite;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jaxrs.app.Conflict;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.jaxrs.app.Works;
import io.github.scopedi.jaxrs.suite.RestSite.Listing;
import io.github.scopedi.servlet.engines.Logs;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.MessageBodyWriter;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every object sees the request that it works for, on whichever thread JAX-RS calls that object. */
class ContextsTest {
    public record Note(String text) {}

    /** Signs a note with the owner of the work that its provider gives. */
    public record NoteWriter(Provider<Work> work) implements MessageBodyWriter<Note> {
        @Override
        public boolean isWriteable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return type == Note.class;
        }

        @Override
        public void writeTo(
                Note note,
                Class<?> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, Object> headers,
                OutputStream out)
                throws IOException {
            out.write((note.text() + " for " + work.get().owner).getBytes(UTF_8));
        }
    }

    @Singleton
    @Path("chat")
    @Produces(MediaType.TEXT_PLAIN)
    public static final class Chat {
        final CompletableFuture<Consumer<Note>> listener = new CompletableFuture<>();

        @Inject
        Provider<Work> work;

        @GET
        @Path("poll")
        public void poll(@Suspended AsyncResponse response) {
            listener.complete(response::resume);
        }

        @GET
        @Path("events")
        @Produces(MediaType.SERVER_SENT_EVENTS)
        public void events(@Context SseEventSink sink, @Context Sse sse) {
            // The first event is complete when the response has begun, so later events are written by their sender.
            var unused = sink.send(sse.newEvent("welcome"))
                    .thenRun(() -> listener.complete(note -> {
                        try (sink) {
                            awaited(sink.send(sse.newEventBuilder()
                                            .mediaType(MediaType.TEXT_PLAIN_TYPE)
                                            .data(note)
                                            .build())
                                    .toCompletableFuture());
                        } catch (Exception e) {
                            throw new IllegalStateException(e);
                        }
                    }));
        }

        @GET
        @Path("say")
        public Note say(@QueryParam("fail") boolean fail, @Context Work own) {
            awaited(listener).accept(new Note("hello"));
            if (fail) {
                throw new Conflict(409);
            }
            return new Note("said by " + work.get().owner);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"poll", "events"})
    void aRequestThatWritesToAnotherRequestMixesUpNoObjects(String way) throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Chat.class, NoteWriter.class))) {
            CompletableFuture<HttpResponse<String>> waiting = site.client.send("GET", "/chat/" + way + "?id=ann");

            assertThat(site.get("/chat/say?id=bob")).isEqualTo("200 said by bob for bob");
            assertThat(awaited(waiting).body()).contains("hello for ann");
        }
    }

    @Test
    void anExceptionAfterResumingAnotherRequestFailsOnlyItsOwnRequest() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Chat.class, NoteWriter.class, Conflict.Mapper.class))) {
            CompletableFuture<HttpResponse<String>> waiting = site.client.send("GET", "/chat/poll?id=ann");

            assertThat(site.get("/chat/say?id=bob&fail=true")).isEqualTo("409 mapped for bob");
            assertThat(awaited(waiting).body()).isEqualTo("hello for ann");
            site.awaitIdle();
            assertThat(site.works.takeAll().stream().map(work -> work.owner + " " + work.story()))
                    .containsExactlyInAnyOrder("ann [committed, closed]", "bob [failed, closed]");
        }
    }

    public record Describing(
            Provider<ResourceInfo> resource,
            Provider<UriInfo> uri,
            HttpHeaders headers,
            Request request,
            Configuration configuration)
            implements ContainerResponseFilter {
        @Override
        public void filter(ContainerRequestContext context, ContainerResponseContext response) {
            response.setEntity(String.join(
                    " ",
                    resource.get().getResourceMethod().getName(),
                    uri.get().getRequestUri().getQuery(),
                    headers.getHeaderString("User"),
                    request.getMethod(),
                    configuration.getRuntimeType().name()));
        }
    }

    @Test
    void aProviderTakesTheContextsWithoutAnnotationsAndWithoutNarrowerProviders() throws Exception {
        Container application = Container.builder()
                .install(new Works(), Rest.module(Describing.class, DeploymentTest.Plain.class))
                .build();
        application.verify();
        try (RestSite site = new RestSite(application, Listing.of(List.of(DIFeature.class)))) {
            assertThat(site.get("/plain?a", "User", "ann")).isEqualTo("200 get a ann GET SERVER");
            assertThat(site.get("/plain?b", "User", "bob")).isEqualTo("200 get b bob GET SERVER");
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Constraint(validatedBy = OwnerValidator.class)
    public @interface Owner {
        String prefix();

        String message() default "not the owner";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};
    }

    public static final class OwnerValidator implements ConstraintValidator<Owner, String> {
        @Inject
        Work work;

        private String prefix;

        @Override
        public void initialize(Owner constraint) {
            prefix = constraint.prefix();
        }

        @Override
        public boolean isValid(String value, ConstraintValidatorContext context) {
            return value.equals(prefix + work.owner);
        }
    }

    @Path("validated")
    public static class Validated {
        @GET
        public String get(
                @QueryParam("a") @Owner(prefix = "a") String a, @QueryParam("b") @Owner(prefix = "b") String b) {
            return "valid";
        }
    }

    @Test
    void aValidatorCanDependOnAnObjectOfTheRequest() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(Validated.class, OwnerValidator.class))) {
            assertThat(site.get("/validated?id=1&a=a1&b=b1")).isEqualTo("200 valid");
            assertThat(site.get("/validated?id=2&a=a2&b=b2")).isEqualTo("200 valid");
            assertThat(site.get("/validated?id=2&a=a1&b=b1")).startsWith("400");
        }
    }

    /** The container does not create this class. */
    @Path("foreign")
    public static final class Foreign {
        @Context
        Work work;

        @Context
        ResourceContext resources;

        @GET
        public String get(@Context Provider<Work> provider) {
            return work.owner + provider.get().owner;
        }

        @Path("{name}")
        public ByHand locate() {
            return resources.initResource(new ByHand("hello"));
        }
    }

    public static final class ByHand {
        private final String greeting;

        @Inject
        Work work;

        @PathParam("name")
        String name;

        ByHand(String greeting) {
            this.greeting = greeting;
        }

        @GET
        public String get() {
            return greeting + " " + name + " of " + work.owner;
        }
    }

    @Test
    void theContainersObjectsReachContextFieldsAndInitResource() throws Exception {
        try (RestSite site =
                new RestSite(RestSite.container(Rest.module()), Listing.of(List.of(DIFeature.class, Foreign.class)))) {
            assertThat(Stream.of("?id=1", "?id=2", "/ann?id=3", "/bob?id=4").map(rest -> site.get("/foreign" + rest)))
                    .containsExactly("200 11", "200 22", "200 hello ann of 3", "200 hello bob of 4");
        }
    }

    @Path("order")
    public static final class InjectionOrder {
        @Context
        UriInfo uri;

        @Context
        Locale unknown;

        private boolean hadContext;

        @Inject
        void setWork(Work work) {
            hadContext = uri != null;
            work.note("injected");
        }

        @GET
        public String get() {
            return hadContext + " " + (uri != null) + " " + unknown;
        }
    }

    @Test
    void contextFieldsAreSetBeforeTheInjectMethodsAndAnUnknownOneIsNull() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(InjectionOrder.class))) {
            assertThat(site.get("/order")).isEqualTo("200 true true null");
            assertThat(Logs.messagesOfLibrary())
                    .anyMatch(message -> message.contains("Locale unknown") && message.contains("null"));
        }
    }

    @Path("odd-fields")
    public static final class OddFields {
        @Context
        static UriInfo shared;

        @Context
        final UriInfo fixed = null;

        @GET
        public String get() {
            return fixed.getRequestUri().getQuery();
        }

        @Path("static")
        public static final class Reader {
            @GET
            public String get() {
                return shared.getRequestUri().getQuery();
            }
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "jaxrs", matches = "RESTEASY.*")
    void resteasyAlsoInjectsFinalFieldsAndAStaticContextFollowsTheCurrentRequest() throws Exception {
        try (RestSite site = RestSite.of(Rest.module(OddFields.class, OddFields.Reader.class))) {
            assertThat(site.get("/odd-fields?ann")).isEqualTo("200 ann");
            assertThat(site.get("/static?bob")).isEqualTo("200 bob");
        }
    }

    @Singleton
    @Path("shared")
    public record Shared(
            @Context Configuration configuration, @Context Request request) {
        @GET
        public String get() {
            return request.getMethod() + " " + configuration.isRegistered(Conflict.Mapper.class) + " "
                    + Proxy.isProxyClass(configuration.getClass());
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "jaxrs", matches = "JERSEY.*")
    void aSingletonOfTwoApplicationsHasProxiesForTheContextsOfWhicheverCallsIt() throws Exception {
        Container application =
                RestSite.container(Rest.module(Shared.class), binder -> binder.add(Def.wired(Conflict.Mapper.class)));
        try (RestSite first = new RestSite(application, Listing.of(List.of(DIFeature.class)));
                RestSite second =
                        new RestSite(application, Listing.of(List.of(DIFeature.class, Conflict.Mapper.class)))) {
            assertThat(first.get("/shared")).isEqualTo("200 GET false true");
            assertThat(second.get("/shared")).isEqualTo("200 GET true true");
        }
    }
}
