package io.github.scopedi.jaxrs.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.sse.Sse;
import jakarta.ws.rs.sse.SseEventSink;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** Has a method for every way in which a resource can respond. Each response names the owner of the injected work. */
@SuppressWarnings("DoNotCallSuggester") // JAX-RS calls the methods
@Path("ways")
@Produces(MediaType.TEXT_PLAIN)
public final class Ways {
    private final Work work;
    private final ExecutorService executor;

    @Inject
    UriInfo uri;

    @QueryParam("status")
    @DefaultValue("409")
    int status;

    @Inject
    Ways(Work work, ExecutorService executor) {
        this.work = work;
        this.executor = executor;
    }

    private String body() {
        work.note("used");
        return work.owner + "=" + uri.getQueryParameters().getFirst("id");
    }

    private Conflict conflict() {
        work.note("used");
        return new Conflict(status);
    }

    @GET
    @Path("plain")
    public String plain() {
        return body();
    }

    @GET
    @Path("throw")
    public String thrown() {
        throw conflict();
    }

    @GET
    @Path("unmapped")
    public String unmapped() throws IOException {
        throw new IOException(body());
    }

    @GET
    @Path("web")
    public String web() {
        throw new WebApplicationException(Response.status(status).entity(body()).build());
    }

    @GET
    @Path("status")
    public Response status() {
        return Response.status(status).entity(body()).build();
    }

    @GET
    @Path("uncommittable")
    public Response uncommittable() {
        work.refuseCommit();
        return Response.status(201)
                .header("Location", "/made")
                .entity(body().repeat(status))
                .build();
    }

    @GET
    @Path("uncommittable-later")
    public void uncommittableLater(@Suspended AsyncResponse response) {
        executor.execute(() -> response.resume(uncommittable()));
    }

    @GET
    @Path("suspended")
    public void suspended(@Suspended AsyncResponse response) {
        executor.execute(() -> response.resume(body()));
    }

    @GET
    @Path("suspended-throw")
    public void suspendedThrow(@Suspended AsyncResponse response) {
        executor.execute(() -> response.resume(conflict()));
    }

    @GET
    @Path("cancel")
    public void cancel(@Suspended AsyncResponse response) {
        body();
        executor.execute(response::cancel);
    }

    @GET
    @Path("time-out")
    public void timeOut(@Suspended AsyncResponse response) {
        body();
        response.setTimeout(Waiting.SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
    }

    @GET
    @Path("time-out-handled")
    public void timeOutHandled(@Suspended AsyncResponse response) {
        Response late = status();
        response.setTimeoutHandler(expired -> expired.resume(late));
        response.setTimeout(Waiting.SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
    }

    @GET
    @Path("time-out-handed-over")
    public void timeOutHandedOver(@Suspended AsyncResponse response) {
        Response late = status();
        response.setTimeoutHandler(expired -> executor.execute(() -> expired.resume(late)));
        response.setTimeout(Waiting.SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
    }

    @GET
    @Path("time-out-thrown")
    public void timeOutThrown(@Suspended AsyncResponse response) {
        Response late = status();
        response.setTimeoutHandler(expired -> expired.resume(new WebApplicationException(late)));
        response.setTimeout(Waiting.SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
    }

    /** A long poll, which commits before it waits. */
    @GET
    @Path("time-out-committed")
    public void timeOutCommitted(@Suspended AsyncResponse response, @Context HttpServletRequest request) {
        Response late = status();
        DI.container(request).succeed();
        response.setTimeoutHandler(expired -> expired.resume(late));
        response.setTimeout(Waiting.SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
    }

    @GET
    @Path("time-out-extended")
    public void timeOutExtended(@Suspended AsyncResponse response) {
        response.setTimeoutHandler(expired -> {
            expired.setTimeout(1, TimeUnit.HOURS);
            executor.execute(() -> expired.resume(body()));
        });
        response.setTimeout(Waiting.SHORT_TIME_OUT, TimeUnit.MILLISECONDS);
    }

    @GET
    @Path("stage")
    public CompletionStage<String> stage() {
        return CompletableFuture.supplyAsync(this::body, soon());
    }

    @GET
    @Path("stage-throw")
    public CompletionStage<String> stageThrow() {
        return CompletableFuture.supplyAsync(
                () -> {
                    throw conflict();
                },
                soon());
    }

    /**
     * Returns an executor that waits briefly, so that the method has usually returned and the executor's thread writes
     * the response.
     */
    private Executor soon() {
        return CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS, executor);
    }

    @GET
    @Path("stream")
    public StreamingOutput stream() {
        return out -> {
            out.write(body().getBytes(UTF_8));
        };
    }

    @GET
    @Path("stream-throw")
    public StreamingOutput streamThrow() {
        return out -> {
            throw conflict();
        };
    }

    @GET
    @Path("stream-throw-late")
    public StreamingOutput streamThrowLate(@Context HttpServletRequest request) {
        Container container = DI.container(request);
        container.manage(() -> work.note(
                "ended with " + container.failure().map(Throwable::getMessage).orElse("success")));
        return out -> {
            out.write(new byte[100_000]);
            out.flush();
            throw conflict();
        };
    }

    /** Sends the given number of events. With a count of -1, sends events until the client has gone. */
    @GET
    @Path("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public void events(@Context SseEventSink sink, @Context Sse sse, @QueryParam("count") int count) {
        String body = body();
        executor.execute(() -> {
            try (sink) {
                for (int i = 0; i != count; i++) {
                    sink.send(sse.newEvent(body)).toCompletableFuture().join();
                }
            } catch (Exception clientHasGone) {
                // That is how an endless stream ends.
            }
        });
    }
}
