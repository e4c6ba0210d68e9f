package io.github.scopedi.production;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.spi.ILoggingEvent;
import com.acme.monitoring.MdcListener;
import com.acme.monitoring.TracingListener;
import com.acme.monitoring.Workers;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Crowd;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** The manual's listeners carry a Logback MDC and an OpenTelemetry span to every thread that works for a request. */
@ParameterizedClass(name = "{0}")
@MethodSource("engines")
class ContextRecipesTest {
    private static final Logger LOG = LoggerFactory.getLogger("com.acme.Orders");

    private final InMemorySpanExporter exporter = InMemorySpanExporter.create();
    private final SdkTracerProvider tracing = SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(exporter))
            .build();
    private final Tracer tracer = tracing.get("shop");

    /** Has one thread, so that each task finds whatever an earlier task has left. */
    private final ExecutorService pool = Executors.newSingleThreadExecutor();

    private final Queue<String> leftovers = new ConcurrentLinkedQueue<>();

    @Parameter
    Engine engine;

    private Shop shop;

    static Stream<Engine> engines() {
        return Engine.available();
    }

    @BeforeEach
    void start() throws Exception {
        Def<String> order = Def.of(String.class, deps -> "order")
                .in(Scope.REQUEST)
                .onSuccess(unused -> step("commit"))
                .closeWith(unused -> step("closer"));
        shop = new Shop(
                engine,
                binder -> binder.listen(new MdcListener())
                        .listen(new TracingListener(tracer))
                        .add(order));
        shop.site.inFront((request, response, chain) -> {
            noteLeftovers();
            try {
                chain.doFilter(request, response);
            } finally {
                noteLeftovers();
            }
        });
    }

    @AfterEach
    void thePooledThreadsAreClean() throws IOException {
        try (tracing) {
            shop.awaitIdle();
            awaited(pool.submit(this::noteLeftovers));
            assertThat(leftovers).isEmpty();
            assertThat(Logs.messagesOfLibrary()).noneMatch(message -> message.contains("listener"));
        } finally {
            pool.shutdownNow();
            shop.close();
        }
    }

    private void noteLeftovers() {
        Map<String, String> context = requireNonNullElse(MDC.getCopyOfContextMap(), Map.of());
        if (!context.isEmpty() || Span.current().getSpanContext().isValid()) {
            leftovers.add(Thread.currentThread().getName() + " has " + context + " and " + Span.current());
        }
    }

    /** Logs a line and records a span, as the application's own code would. */
    private String step(String name) {
        LOG.info(name);
        tracer.spanBuilder(name).startSpan().end();
        return name;
    }

    private Map<String, String> mdcOf(String step) {
        return shop.lines.stream()
                .collect(toMap(ILoggingEvent::getMessage, ILoggingEvent::getMDCPropertyMap))
                .get(step);
    }

    private SpanData span(String nameOrLabel) {
        List<SpanData> found = exporter.getFinishedSpanItems().stream()
                .filter(span -> nameOrLabel.equals(span.getName())
                        || nameOrLabel.equals(span.getAttributes().get(AttributeKey.stringKey("label"))))
                .toList();
        assertThat(found).as(nameOrLabel).hasSize(1);
        return found.get(0);
    }

    private void assertWorksFor(String label, String... steps) {
        for (String step : steps) {
            assertThat(mdcOf(step))
                    .as(step)
                    .containsEntry("work", label)
                    .containsEntry("requestId", mdcOf("servlet").get("requestId"));
            assertThat(span(step).getParentSpanContext())
                    .as(step)
                    .isEqualTo(span(label).getSpanContext());
        }
    }

    /** Returns the label of the request. */
    private String get(String path) {
        shop.site.client().get(path);
        shop.awaitIdle();
        return "GET /app" + path;
    }

    @Test
    void aWorkerTheCommitTheClosersAndTheCallbacksHaveTheContextOfTheirRequest() {
        String label = get(shop.site.route((request, response) -> {
            step("servlet");
            DI.get(request, String.class);
            DI.container(request).afterSuccess(() -> step("callback"));
            Workers.respondLater(request, pool, () -> step("worker"));
        }));

        assertWorksFor(label, "servlet", "worker", "commit", "closer", "callback");
        assertThat(span(label).getParentSpanContext().isValid()).isFalse();
    }

    @Test
    void anAsyncDispatchAndAnErrorPageHaveTheContextAndTheSpanRecordsTheFailure() {
        shop.site.errorPage((request, response) -> step("error page"));
        String failing = shop.site.route((request, response) -> {
            step("dispatch");
            throw new IllegalStateException("sold out");
        });

        String label = get(shop.site.route((request, response) -> {
            step("servlet");
            request.startAsync().dispatch(failing);
        }));

        assertWorksFor(label, "dispatch", "error page");
        assertThat(span(label).getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
        assertThat(span(label).getEvents().toString()).contains("sold out");
    }

    @Test
    void aSubmittedUnitHasTheContextOfItsRequestAfterThatRequestHasClosed() {
        CompletableFuture<Void> requestHasClosed = new CompletableFuture<>();
        pool.execute(() -> awaited(requestHasClosed));
        String path = shop.site.route((request, response) -> {
            step("servlet");
            MDC.put("user", "ann");
            CompletableFuture<String> unused = DI.container(request)
                    .unitOfWork()
                    .named("send mail")
                    .submit(pool, unit -> step("unit") + unit.get(String.class));
        });

        shop.site.client().get(path);
        eventually(() -> span("GET /app" + path));
        requestHasClosed.complete(null);
        shop.awaitIdle();

        assertWorksFor("send mail", "unit", "commit", "closer");
        assertThat(mdcOf("unit")).containsEntry("user", "ann");
        assertThat(span("send mail").getParentSpanContext())
                .isEqualTo(span("GET /app" + path).getSpanContext());
    }

    @Test
    void theRequestHasItsOwnContextAgainAfterAUnitOnItsThread() {
        String label = get(shop.site.route((request, response) -> {
            DI.container(request).unitOfWork().named("audit").run(unit -> step("unit"));
            step("servlet");
        }));

        assertWorksFor("audit", "unit");
        assertWorksFor(label, "servlet");
    }

    @Test
    void aJobThatThrowsLeavesItsThreadClean() {
        CompletableFuture<Object> job = shop.app.unitOfWork().named("job").submit(pool, unit -> {
            step("job's step");
            MDC.put("forgotten", "by the job");
            throw new IOException();
        });

        assertThat(awaited(job.exceptionally(thrown -> thrown))).isInstanceOf(IOException.class);
        assertThat(mdcOf("job's step")).containsOnlyKeys("requestId", "work");
        assertThat(span("job").getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
    }

    @Test
    void concurrentRequestsNeverGetEachOthersContext() throws Exception {
        int requests = 200;
        String path = shop.site.route((request, response) -> {
            String id = request.getParameter("id");
            Container container = DI.container(request);
            step("servlet " + id);
            CompletableFuture<String> unused = container.unitOfWork().submit(pool, unit -> step("unit " + id));
            Workers.respondLater(request, pool, () -> step("worker " + id));
        });

        Crowd.of(16, requests, id -> shop.site.client().getBlocking(path + "?id=" + id));
        shop.awaitIdle();

        Map<String, String> requestIds = shop.lines.stream()
                .collect(toMap(
                        ILoggingEvent::getMessage,
                        line -> line.getMDCPropertyMap().get("requestId")));
        Map<String, String> traceIds = exporter.getFinishedSpanItems().stream()
                .filter(span -> !span.getName().equals("work"))
                .collect(toMap(SpanData::getName, SpanData::getTraceId));
        for (Map<String, String> ids : List.of(requestIds, traceIds)) {
            assertThat(ids.values().stream().distinct()).hasSize(requests);
            for (int id = 0; id < requests; id++) {
                assertThat(List.of(ids.get("unit " + id), ids.get("worker " + id)))
                        .containsOnly(ids.get("servlet " + id));
            }
        }
    }
}
