package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Slow readers, and HTTP/2 without TLS, whose streams share a connection and can be reset one by one. */
@ParameterizedClass(name = "{0}")
@MethodSource("registeredInCode")
class TransportTest extends OnOwnServer {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();
    private Site site;

    static Stream<Arguments> registeredInCode() {
        return everyRegistration().filter(pair -> pair.get()[1] == Registration.REGISTER);
    }

    @BeforeEach
    void upgrade() throws Exception {
        site = setup().deployOn(server).warmedUp();
        assertThat(awaited(stream((request, response) -> {})).version()).isEqualTo(HttpClient.Version.HTTP_2);
    }

    private CompletableFuture<HttpResponse<InputStream>> stream(Handler handler) {
        HttpRequest request =
                HttpRequest.newBuilder(site.client().uri(site.route(handler))).build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream());
    }

    private static Probe onBlockableThread(Probe probe) {
        probe.onClose(() -> {
            String where = Thread.currentThread() + Arrays.toString(new Throwable().getStackTrace());
            if (Stream.of("I/O", "Poller", "completeWrite", "HTTP2Flusher").anyMatch(where::contains)) {
                probe.usedBy(where);
            }
        });
        return probe;
    }

    @Test
    void theEndOfAnAnswerThatIsReadSlowlyClosesNothingOnASelector() throws IOException {
        byte[] part = new byte[1024];
        int parts = 6 * 1024; // more than a socket's buffers, and all of it left for the engine to send
        String path = site.route((request, response) -> {
            onBlockableThread(use(request, "servlet"));
            response.setBufferSize(parts * part.length + 1);
            for (int i = 0; i < parts; i++) {
                response.getOutputStream().write(part);
            }
        });
        for (int round = 0; round < 30; round++) { // a thread of the pool becomes the selector only now and then
            site.reset();
            try (Socket socket = site.client().connect(path, "Connection: close")) {
                site.awaitReturn();
                assertThat(socket.getInputStream().transferTo(OutputStream.nullOutputStream()))
                        .isGreaterThan((long) parts * part.length);
            }
            site.assertStory("servlet", CLOSED);
        }
    }

    @Test
    void eachStreamOfAConnectionHasItsOwnContainerThroughForwardsErrorsAndAsyncWork() throws IOException {
        Handler sign = (request, response) -> response.getWriter().print(System.identityHashCode(use(request, "last")));
        String target = site.route(sign);
        site.errorPage(sign);
        List<Handler> ways = List.of(
                sign,
                (request, response) -> request.getRequestDispatcher(target).forward(request, response),
                (request, response) -> response.sendError(409),
                (request, response) -> request.startAsync().dispatch(target));
        CountDownLatch allOpen = new CountDownLatch(16);
        List<CompletableFuture<HttpResponse<InputStream>>> replies = IntStream.range(0, 16)
                .mapToObj(i -> stream((request, response) -> {
                    onBlockableThread(use(request, request.getProtocol()));
                    allOpen.countDown();
                    assertThat(allOpen.await(Waiting.LIMIT.toSeconds(), TimeUnit.SECONDS))
                            .isTrue();
                    ways.get(i % 4).handle(request, response);
                }))
                .toList();
        Set<String> signatures = new HashSet<>();
        for (CompletableFuture<HttpResponse<InputStream>> reply : replies) {
            signatures.add(new String(awaited(reply).body().readAllBytes(), StandardCharsets.UTF_8));
        }

        assertThat(signatures).hasSize(16);
        site.awaitIdle();
        assertThat(site.stories()).hasSize(16).containsOnly(List.of("HTTP/2.0", "last", CLOSED));
    }

    @Test
    void aResetFailsItsOwnStreamAndLeavesTheOthersOpen() throws IOException {
        site.errorPage((request, response) -> {});
        CompletableFuture<AsyncContext> other = new CompletableFuture<>();
        CompletableFuture<HttpResponse<InputStream>> otherReply = stream((request, response) -> {
            use(request, "other");
            other.complete(request.startAsync(request, response));
        });
        awaited(other);
        awaited(stream((request, response) -> {
                    onBlockableThread(use(request, "servlet"));
                    Flood.untilRefused(response);
                }))
                .body()
                .close();

        eventually(
                () -> assertThat(site.stories()).containsExactly(List.of("other"), List.of("servlet", FAILED, CLOSED)));
        awaited(other).complete();
        assertThat(awaited(otherReply).statusCode()).isEqualTo(200);
        site.awaitIdle();
    }

    @Test
    void aResetUnderAWorkerClosesTheContainerOnce() throws IOException {
        site.errorPage((request, response) -> {});
        site.reset();
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        CompletableFuture<Container> work = new CompletableFuture<>();
        HttpResponse<InputStream> reply = awaited(stream((request, response) -> {
            onBlockableThread(use(request, "servlet"));
            work.complete(DI.container(request).subContainer());
            request.startAsync().setTimeout(0);
            started.complete(request.getAsyncContext());
            response.flushBuffer();
        }));
        ServletResponse response = awaited(started).getResponse();
        site.awaitReturn();
        reply.body().close();

        try (Container own = awaited(work)) {
            assertThat(catchThrowable(() -> Flood.untilRefused(response))).isNotNull();
            own.get(Probe.class).usedBy("worker");
            if (catchThrowable(awaited(started)::complete) != null) {
                assertThat(engine)
                        .as("an engine that ends the request by itself")
                        .isNotEqualTo(Engine.UNDERTOW);
            }
        }
        site.awaitIdle();
        assertThat(site.stories())
                .singleElement()
                .satisfies(story -> assertThat(story)
                        .contains("worker")
                        .containsOnlyOnce(CLOSED)
                        .endsWith(CLOSED));
    }
}
