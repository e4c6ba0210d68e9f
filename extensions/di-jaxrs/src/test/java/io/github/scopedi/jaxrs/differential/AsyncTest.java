package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.RESTEASY;
import static io.github.scopedi.servlet.site.Waiting.LIMIT;
import static io.github.scopedi.servlet.site.Waiting.SHORT_TIME_OUT;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.glassfish.jersey.server.ManagedAsync;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Asynchronous and streamed responses are the same as without the library, and are written for their own request. */
@Differential
class AsyncTest {
    private static void onAnotherThread(Runnable task) {
        new Thread(task, "resumer").start();
    }

    @Path("async")
    @Produces("text/plain")
    public static class Later {
        @QueryParam("q")
        String query;

        @GET
        @Path("at-once")
        public void atOnce(@Suspended AsyncResponse response) {
            response.resume(query);
        }

        @GET
        @Path("thread")
        public void thread(@Suspended AsyncResponse response) {
            onAnotherThread(() -> response.resume(query));
        }

        @GET
        @Path("stage")
        public CompletionStage<String> stage() {
            return CompletableFuture.supplyAsync(() -> query, AsyncTest::onAnotherThread);
        }

        @GET
        @Path("stream")
        public StreamingOutput stream() {
            return out -> out.write(query.getBytes(UTF_8));
        }

        @GET
        @Path("resumed-stream")
        public void resumedStream(@Suspended AsyncResponse response) {
            onAnotherThread(() -> response.resume(stream()));
        }

        @GET
        @Path("exception")
        public void exception(@Suspended AsyncResponse response) {
            onAnotherThread(() -> response.resume(new ArithmeticException(query)));
        }

        @GET
        @Path("failed-stage")
        public CompletionStage<String> failedStage() {
            return CompletableFuture.failedFuture(new ArithmeticException(query));
        }

        @GET
        @Path("failed-stream")
        public StreamingOutput failedStream() {
            return out -> {
                throw new ArithmeticException(query);
            };
        }

        @GET
        @Path("cancel")
        public void cancel(@Suspended AsyncResponse response) {
            onAnotherThread(() -> response.cancel(120));
        }

        @GET
        @Path("time-out")
        public void timeOut(@Suspended AsyncResponse response) {
            response.setTimeout(SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
        }

        @GET
        @Path("handler/{status}")
        public void handler(@PathParam("status") int status, @Suspended AsyncResponse response) {
            response.setTimeoutHandler(
                    late -> late.resume(Response.status(status).entity("late").build()));
            timeOut(response);
        }
    }

    public static class SumsMapper implements ExceptionMapper<ArithmeticException> {
        @Override
        public Response toResponse(ArithmeticException thrown) {
            return Response.status(422)
                    .type("text/plain")
                    .entity("mapped " + thrown.getMessage())
                    .build();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"at-once", "thread", "stage", "stream", "resumed-stream"})
    @Deploys(Later.class)
    void aLaterResponseHasItsRequestsValue(String way, Site site) {
        site.get("/async/" + way + "?q=1").is(200, "1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exception", "failed-stage", "failed-stream"})
    @Deploys({Later.class, SumsMapper.class})
    void aLaterExceptionIsMapped(String way, Site site) {
        site.get("/async/" + way + "?q=1").is(422, "mapped 1");
    }

    @Test
    @Deploys(Later.class)
    void aCancelledRequestIsUnavailable(Site site) {
        site.get("/async/cancel").hasStatus(503).hasHeader("Retry-After", "120");
    }

    @Test
    @Deploys(Later.class)
    void aTimeOutIsUnavailableUnlessItsHandlerChoosesAnotherError(Site site) {
        site.get("/async/time-out").hasStatus(503);
        site.get("/async/handler/504").is(504, "late");
    }

    @Path("events")
    public static class Events {
        @Context
        Sse sse;

        @GET
        @Produces(MediaType.SERVER_SENT_EVENTS)
        public void get(@QueryParam("q") String query, @Context SseEventSink sink) {
            CompletionStage<?> unused = sink.send(sse.newEvent(query)).thenRun(() -> close(sink));
        }

        private static void close(AutoCloseable sink) {
            try {
                sink.close();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }
    }

    @Test
    @Deploys(Events.class)
    void serverSentEventsArrive(Site site) {
        site.get("/events?q=1").isStripped(200, "data: 1");
    }

    public record ForContext() {}

    public record ForProvider() {}

    public static class ContextWriter extends TextWriter<ForContext> {
        @Context
        HttpHeaders headers;

        public ContextWriter() {
            super(ForContext.class);
        }

        @Override
        String text(ForContext entity) {
            return "for " + headers.getHeaderString("User");
        }
    }

    public static class ProviderWriter extends TextWriter<ForProvider> {
        @Inject
        Provider<Caller> caller;

        public ProviderWriter() {
            super(ForProvider.class);
        }

        @Override
        String text(ForProvider entity) {
            return "for " + (caller == null ? "nobody" : caller.get().name());
        }
    }

    /** One request waits here until another request resumes it, on the other request's thread or on a new one. */
    @Path("mailbox/{writer}")
    @Produces("text/plain")
    public static class Mailbox {
        private static final BlockingQueue<AsyncResponse> WAITING = new LinkedBlockingQueue<>();

        @PathParam("writer")
        String writer;

        @GET
        public void await(@Suspended AsyncResponse response) {
            WAITING.add(response);
        }

        @POST
        public Object resume() throws InterruptedException {
            WAITING.poll(LIMIT.toSeconds(), TimeUnit.SECONDS).resume(entity());
            // RESTEasy loses this request's own context in resume(), so this request must not need the ContextWriter.
            return writer.equals("context") ? "resumed" : entity();
        }

        @GET
        @Path("thread")
        public void thread(@Suspended AsyncResponse response) {
            onAnotherThread(() -> response.resume(entity()));
        }

        private Object entity() {
            return writer.equals("context") ? new ForContext() : new ForProvider();
        }
    }

    @Test
    @Deploys({Mailbox.class, ContextWriter.class})
    void aWritersContextIsThatOfTheSuspendedRequestWhenAnotherRequestResumesIt(Site site) {
        Supplier<Reply> suspended = site.start("GET", "/mailbox/context", "", "User", "ann");
        site.post("/mailbox/context", "", "User", "bob").is(200, "resumed");
        suspended.get().is(200, "for ann");
    }

    @Test
    @Deploys(
            value = {Mailbox.class, ProviderWriter.class},
            narrowerProviders = true)
    void aWritersProviderGivesTheSuspendedRequestsObjectWhenAnotherRequestResumesIt(Site site) {
        Supplier<Reply> suspended = site.start("GET", "/mailbox/provider", "", "User", "ann");
        site.post("/mailbox/provider", "", "User", "bob")
                .exceptAloneOn(RESTEASY, 200, "for nobody")
                .is(200, "for bob");
        suspended.get().exceptAloneOn(RESTEASY, 200, "for nobody").is(200, "for ann");
    }

    @Test
    @Deploys(
            value = {Mailbox.class, ProviderWriter.class},
            narrowerProviders = true)
    void aWritersProviderGivesTheRequestsObjectOnTheApplicationsOwnThread(Site site) {
        site.get("/mailbox/provider/thread", "User", "ann")
                .exceptAloneOn(RESTEASY, 200, "for nobody")
                .is(200, "for ann");
    }

    /** RESTEasy ignores {@code @ManagedAsync}, and runs the method on the request's thread. */
    @Singleton
    @Path("managed")
    @Produces("text/plain")
    public static class Managed {
        @Inject
        Provider<Caller> caller;

        @GET
        @ManagedAsync
        @Path("returned")
        public StreamingOutput returned() {
            return out -> out.write(caller.get().name().getBytes(UTF_8));
        }

        @GET
        @ManagedAsync
        @Path("resumed")
        public void resumed(@Suspended AsyncResponse response) {
            response.resume(returned());
        }

        @GET
        @ManagedAsync
        @Path("text")
        public String text() {
            return caller.get().name();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"returned", "resumed", "text"})
    @Deploys(value = Managed.class, narrowerProviders = true)
    void aManagedMethodAndItsStreamReachTheRequestsObject(String way, Site site) {
        site.get("/managed/" + way, "User", "ann").exceptAloneOn(RESTEASY, 500).is(200, "ann");
        site.get("/managed/" + way, "User", "bob").exceptAloneOn(RESTEASY, 500).is(200, "bob");
    }
}
