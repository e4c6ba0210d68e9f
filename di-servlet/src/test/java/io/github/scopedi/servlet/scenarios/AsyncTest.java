package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Async requests in all their endings. Where a worker is needed, the test's own thread is that worker. */
class AsyncTest extends OnSharedSite {
    private final RuntimeException thrown = new IllegalArgumentException("thrown by the test");

    @Test
    void aWorkerUsesTheObjectsUntilItCompletes() throws IOException {
        Site.Parked parked = site.park();
        use(parked.async().getRequest(), "worker");
        parked.async().getResponse().getWriter().write("done");
        parked.async().complete();

        assertThat(awaited(parked.reply()).body()).isEqualTo("done");
        site.assertStory("servlet", "worker", CLOSED);
    }

    @Test
    void aWorkerKeepsTheObjectsAfterItHasSentTheWholeResponse() throws IOException {
        Site.Parked parked = site.park();
        ServletResponse response = parked.async().getResponse();
        response.setContentLength(2);
        response.getOutputStream().write("ok".getBytes(UTF_8));
        response.getOutputStream().close();
        assertThat(awaited(parked.reply()).body()).isEqualTo("ok");
        parked.probe().usedBy("worker");
        parked.async().complete();

        site.assertStory("servlet", "worker", CLOSED);
    }

    @Test
    void theApplicationsListenersRunBeforeTheContainerCloses() {
        Site.Parked parked = site.park((request, response) -> listen(request));
        parked.async().complete();

        site.assertStory("servlet", "onComplete", CLOSED);
    }

    @Test
    void theServletMayCompleteAtOnce() {
        site.call((request, response) -> {
            AsyncContext async = request.startAsync(request, response);
            listen(request);
            async.complete();
            use(request, "servlet");
        });

        site.assertStory("servlet", "onComplete", CLOSED);
    }

    @Test
    void aWorkerMayCompleteBeforeTheFilterReturns() {
        CompletableFuture<Boolean> stillAsync = new CompletableFuture<>();
        site.call((request, response) -> {
            AsyncContext async = request.startAsync();
            listen(request);
            awaited(CompletableFuture.runAsync(async::complete));
            stillAsync.complete(request.isAsyncStarted());
            use(request, "servlet");
        });

        assertThat(awaited(stillAsync)).isEqualTo(engine != Engine.UNDERTOW);
        site.assertStory("servlet", "onComplete", CLOSED);
    }

    @Test
    void anAsyncDispatchSharesTheContainer() {
        Site.Parked parked = site.park((request, response) -> listen(request));
        parked.async().dispatch(site.route((request, response) -> use(request, "dispatched")));

        assertThat(awaited(parked.reply()).statusCode()).isEqualTo(200);
        eventually(() -> assertThat(site.stories())
                .singleElement()
                .satisfies(story -> assertThat(story)
                        .startsWith("servlet", "dispatched", "onComplete")
                        .endsWith(CLOSED)));
    }

    @Test
    void aSecondCycleKeepsTheContainer() {
        CompletableFuture<AsyncContext> second = new CompletableFuture<>();
        Site.Parked parked = site.park();
        parked.async().dispatch(site.route((request, response) -> {
            use(request, "dispatched");
            AsyncContext async = request.startAsync();
            listen(request);
            response.flushBuffer();
            second.complete(async);
        }));
        AsyncContext async = awaited(second);
        parked.probe().usedBy("worker");
        async.complete();

        site.assertStory("servlet", "dispatched", "worker", "onComplete", CLOSED);
    }

    @Test
    void aSecondCycleMayCompleteAtOnce() {
        site.park().async().dispatch(site.route((request, response) -> {
            AsyncContext async = request.startAsync();
            listen(request);
            async.complete();
            use(request, "dispatched");
        }));

        site.assertStory("servlet", "dispatched", "onComplete", CLOSED);
    }

    @Test
    void aTimeOutFailsTheContainerAfterTheListenersAndTheErrorPage() {
        HttpResponse<String> reply = site.call((request, response) -> {
            request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
            listen(request);
        });

        assertThat(reply.statusCode()).isEqualTo(500);
        assertThat(site.assertStory("onTimeout", "error page", "onComplete", FAILED, CLOSED)
                        .failure())
                .isInstanceOf(TimeoutException.class);
    }

    @Test
    void aTimeOutOfASecondCycleIsAFailureEvenIfAListenerAnswersIt() {
        String answer = site.route((request, response) -> use(request, "answer"));
        Site.Parked parked = site.park();
        parked.async().dispatch(site.route((request, response) -> {
            // On the engine's own request, where the filter's wrapper does not see it.
            AsyncContext async = innermost(request).startAsync();
            async.setTimeout(Waiting.SHORT_TIME_OUT);
            Listening.to(async, (callback, event) -> {
                if (callback.equals("onTimeout")) {
                    event.getAsyncContext().dispatch(answer);
                }
            });
        }));

        assertThat(awaited(parked.reply()).statusCode()).isEqualTo(200);
        site.assertStory("servlet", "answer", FAILED, CLOSED);
    }

    @Test
    void aThrowAfterStartAsyncFailsAndClosesTheContainer() {
        HttpResponse<String> reply = site.call((request, response) -> {
            request.startAsync().setTimeout(0);
            listen(request);
            throw thrown;
        });

        assertThat(reply.statusCode()).isEqualTo(500);
        // Tomcat 10.1 never completes this request, and the filter does not do so in its place.
        String last = engine == Engine.TOMCAT_9 || engine == Engine.TOMCAT_10 ? "onError" : "onComplete";
        eventually(() -> assertThat(site.stories())
                .singleElement()
                .satisfies(story -> assertThat(story).contains("onError").endsWith(last, FAILED, CLOSED)));
        assertThat(site.ledger().probes().get(0).failure()).isSameAs(thrown);
    }

    @Test
    void aListenerMayAnswerAThrowAfterStartAsync() {
        site.errorPage((request, response) -> {});
        site.call((request, response) -> {
            Probe probe = use(request, "servlet");
            Listening.to(request.startAsync(), (callback, event) -> {
                if (callback.equals("onError")) {
                    probe.usedBy(callback);
                    event.getAsyncContext().complete();
                }
            });
            throw thrown;
        });

        site.assertStory("servlet", "onError", FAILED, CLOSED);
    }

    @Test
    void aThrowInAnAsyncDispatchFailsTheContainer() {
        Site.Parked parked = site.park();
        parked.async().dispatch(site.route((request, response) -> {
            throw thrown;
        }));

        assertThat(awaited(parked.reply()).statusCode()).isEqualTo(500);
        assertThat(site.assertStory("servlet", "error page", FAILED, CLOSED).failure())
                .isSameAs(thrown);
    }

    @Test
    void sendErrorInAnAsyncDispatchReachesAnErrorPageWithOpenObjects() {
        Site.Parked parked = site.park();
        parked.async().dispatch(site.route((request, response) -> response.sendError(409)));

        assertThat(awaited(parked.reply()).body()).isEqualTo("sorry");
        if (engine.isTomcat()) {
            eventually(() -> assertThat(site.stories())
                    .containsExactly(List.of("servlet", CLOSED), List.of("error page", CLOSED)));
        } else {
            site.assertStory("servlet", "error page", CLOSED);
        }
    }

    @Test
    void sendErrorFromAWorkerReachesTheErrorPage() throws IOException {
        Site.Parked parked = site.park();
        ((HttpServletResponse) parked.async().getResponse()).sendError(409);
        parked.async().complete();

        assertThat(awaited(parked.reply()).statusCode()).isEqualTo(409);
        site.assertStory("servlet", "error page", CLOSED);
    }

    @Test
    void asyncThatAForwardTargetStartsKeepsTheContainer() {
        CompletableFuture<AsyncContext> async = new CompletableFuture<>();
        String target = site.route((request, response) -> async.complete(request.startAsync(request, response)));
        CompletableFuture<HttpResponse<String>> reply = site.send(
                (request, response) -> request.getRequestDispatcher(target).forward(request, response));
        site.awaitReturn();
        use(awaited(async).getRequest(), "worker");
        awaited(async).complete();

        assertThat(awaited(reply).statusCode()).isEqualTo(200);
        site.assertStory("worker", CLOSED);
    }

    @Test
    void asyncThatAnEarlierFilterStartsKeepsTheContainer() {
        CompletableFuture<AsyncContext> async = new CompletableFuture<>();
        site.inFront((request, response, chain) -> {
            chain.doFilter(request, response);
            async.complete(request.startAsync());
        });
        CompletableFuture<HttpResponse<String>> reply = site.send((request, response) -> use(request, "servlet"));
        site.awaitReturn();
        use(awaited(async).getRequest(), "worker");
        awaited(async).complete();

        assertThat(awaited(reply).statusCode()).isEqualTo(200);
        site.assertStory("servlet", "worker", CLOSED);
    }

    @Test
    void aClientThatGoesAwayInTheDispatchThatStartedAsyncFailsTheContainer() throws IOException {
        site.errorPage((request, response) -> {});
        String path = site.route((request, response) -> {
            use(request, "servlet");
            request.startAsync().setTimeout(0);
            Flood.untilRefused(response);
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        site.assertStory("servlet", FAILED, CLOSED);
    }

    @Test
    void aThrowAfterStartAsyncAndTheFirstBytesFailsTheContainer() {
        site.errorPage((request, response) -> {});
        CompletableFuture<?> reply = site.send((request, response) -> {
            use(request, "servlet");
            request.startAsync().setTimeout(0);
            response.flushBuffer();
            throw thrown;
        });

        site.assertStory("servlet", FAILED, CLOSED);
        eventually(() -> assertThat(reply).isDone());
    }

    @Test
    void aClientThatGoesAwayUnderAWorkerClosesTheContainer() throws IOException {
        site.errorPage((request, response) -> {});
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            use(request, "servlet");
            request.startAsync().setTimeout(0);
            started.complete(request.getAsyncContext());
        });
        Socket socket = site.client().connect(path);
        site.awaitReturn();
        ServletResponse response = awaited(started).getResponse();
        socket.close();

        assertThatThrownBy(() -> Flood.untilRefused(response)).isInstanceOf(IOException.class);
        try {
            awaited(started).complete();
        } catch (IllegalStateException e) {
            assertThat(engine.isTomcat())
                    .as("only Tomcat ends the request by itself")
                    .isTrue();
        }
        eventually(() -> assertThat(site.stories())
                .singleElement()
                .satisfies(story -> assertThat(story).startsWith("servlet").endsWith(CLOSED)));
    }

    @ParameterizedTest(name = "chunks of {0} bytes")
    @ValueSource(ints = {1000, 100_000})
    void aWorkersWriteThatFailsBeforeTheDispatchReturnsClosesTheContainer(int chunkSize) throws IOException {
        site.errorPage((request, response) -> {});
        String path = site.route((request, response) -> {
            use(request, "servlet");
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            Flood.inWorkerAndComplete(async, chunkSize);
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        eventually(() -> assertThat(site.stories())
                .singleElement()
                .satisfies(story -> assertThat(story).startsWith("servlet").endsWith(CLOSED)));
    }

    @ParameterizedTest(name = "the servlet throws: {0}")
    @ValueSource(booleans = {false, true})
    void theWorkerOfAnErrorPageUsesTheObjectsUntilItCompletes(boolean servletThrows) {
        assumeFalse(
                servletThrows && engine.isTomcat(), "After an exception, Tomcat ends the error page's cycle itself");
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        site.errorPage((request, response) -> {
            use(request, "error page");
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            started.complete(async);
        });
        CompletableFuture<HttpResponse<String>> reply = site.send((request, response) -> {
            use(request, "servlet");
            if (servletThrows) {
                throw thrown;
            }
            response.sendError(409);
        });
        AsyncContext async = awaited(started);
        if (engine == Engine.UNDERTOW && !servletThrows) {
            awaited(reply); // after sendError, Undertow sends the response as the error page returns
        }
        await().during(Duration.ofMillis(200)).until(() -> site.application().openSubContainers() == 1);
        use(async.getRequest(), "worker");
        async.getRequest().getAsyncContext().complete();

        if (engine != Engine.UNDERTOW || !servletThrows) { // after an exception, Undertow never sends this response
            assertThat(awaited(reply).statusCode()).isEqualTo(servletThrows ? 500 : 409);
        }
        if (servletThrows) {
            site.assertStory("servlet", "error page", "worker", FAILED, CLOSED);
        } else {
            site.assertStory("servlet", "error page", "worker", CLOSED);
        }
    }

    @ParameterizedTest(name = "the error page dispatches by itself: {0}")
    @ValueSource(booleans = {false, true})
    void theDispatchThatFollowsAnErrorPageUsesTheSameObjects(boolean byErrorPage) {
        String target = site.route((request, response) -> use(request, "target"));
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        site.errorPage((request, response) -> {
            if (started.isDone()) {
                return; // Undertow calls the error page again after the dispatch
            }
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            if (byErrorPage) {
                async.dispatch(target);
            }
            started.complete(async);
        });
        CompletableFuture<HttpResponse<String>> reply = site.send((request, response) -> {
            use(request, "servlet");
            response.sendError(409);
        });
        AsyncContext async = awaited(started);
        if (!byErrorPage) {
            await().during(Duration.ofMillis(200))
                    .until(() -> site.application().openSubContainers() == 1);
            async.dispatch(target);
        }

        assertThat(awaited(reply).statusCode()).isEqualTo(409);
        site.assertStory("servlet", "target", CLOSED);
    }

    @Test
    void anErrorPageWhoseWorkerNeverCompletesIsClosedAtItsTimeOut() {
        AtomicBoolean first = new AtomicBoolean(true);
        site.errorPage((request, response) -> {
            if (first.getAndSet(false)) {
                request.startAsync().setTimeout(Waiting.SHORT_TIME_OUT);
            }
        });
        site.call((request, response) -> {
            use(request, "servlet");
            response.sendError(409);
        });

        site.assertStory("servlet", FAILED, CLOSED);
    }

    @Test
    void anErrorInNonBlockingOutputClosesTheContainerOffTheIoThreads() throws IOException {
        site.errorPage((request, response) -> {});
        CompletableFuture<String> closingThread = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            use(request, "servlet")
                    .onClose(() -> closingThread.complete(Thread.currentThread().getName()));
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            ServletOutputStream out = response.getOutputStream();
            out.setWriteListener(new WriteListener() {
                @Override
                public void onWritePossible() {
                    try {
                        while (out.isReady()) {
                            out.write(new byte[16 * 1024]);
                        }
                    } catch (IOException e) {
                        // Undertow would swallow it, and report no error to anybody.
                        onError(e);
                    }
                }

                @Override
                public void onError(Throwable cause) {
                    async.complete();
                }
            });
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        assertThat(awaited(closingThread)).doesNotContain("I/O", "Poller");
    }

    @Test
    void closersOfAnAsyncRequestRunWithTheApplicationsClassLoader() {
        CompletableFuture<ClassLoader> loader = new CompletableFuture<>();
        Site.Parked parked = site.park();
        parked.probe().onClose(() -> loader.complete(Thread.currentThread().getContextClassLoader()));
        parked.async().complete();

        assertThat(awaited(loader)).isSameAs(site.context().getClassLoader());
    }

    /** Adds a listener that uses the request's probe in each callback. */
    private static void listen(HttpServletRequest request) {
        Container container = DI.container(request);
        Listening.to(
                request.getAsyncContext(),
                (callback, event) -> container.get(Probe.class).usedBy(callback));
    }

    private static ServletRequest innermost(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper ? innermost(wrapper.getRequest()) : request;
    }
}
