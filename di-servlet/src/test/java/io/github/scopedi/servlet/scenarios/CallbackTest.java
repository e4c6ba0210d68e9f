package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The callbacks of a web request work alike, whether or not the application has anything to commit. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("serversAndApplications")
class CallbackTest {
    enum Commits {
        NOTHING,
        ON_SUCCESS,
        PARTICIPANT
    }

    /** The ways in which a request can end. */
    enum End {
        RETURN(true),
        REDIRECT(true),
        FORWARD(true),
        COMPLETE(true),
        COMPLETE_IN_DISPATCH(true),
        ASYNC_DISPATCH(true),
        ERROR_STATUS(false),
        SEND_ERROR(false),
        SEND_ERROR_THEN_200(false),
        EXCEPTION(false),
        ASYNC_ERROR_STATUS(false),
        ASYNC_DISPATCH_THAT_THROWS(false),
        ASYNC_DISPATCH_THAT_SENDS_ERROR(false),
        TIME_OUT(false),
        TIME_OUT_THAT_COMPLETES(false),
        FAIL(false);

        final boolean succeeds;

        End(boolean succeeds) {
            this.succeeds = succeeds;
        }
    }

    private static Server server;
    private static Site site;

    private final List<String> story = new CopyOnWriteArrayList<>();

    @Parameter(0)
    Engine engine;

    @Parameter(1)
    Commits commits;

    static Stream<Arguments> serversAndApplications() {
        return Engine.available()
                .flatMap(engine -> Stream.of(Commits.values()).map(commits -> Arguments.of(engine, commits)));
    }

    private static Setup setup(Commits commits) {
        Setup setup = new Setup(Registration.SHORT_WEB_XML);
        Class<? extends DIModule> module = commits == Commits.ON_SUCCESS ? Transaction.Module.class : Rows.Module.class;
        return commits == Commits.NOTHING ? setup : setup.module(module);
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine, Commits commits) throws Exception {
        server = engine.start();
        site = setup(commits).deployOn(server).warmedUp();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void forgetEarlierTests() {
        site.reset();
        Logs.clear();
    }

    private static void end(End end, HttpServletRequest request, HttpServletResponse response) throws Exception {
        switch (end) {
            case RETURN -> {}
            case REDIRECT -> response.sendRedirect("/next");
            case FORWARD -> request.getRequestDispatcher(ending(End.RETURN)).forward(request, response);
            case COMPLETE, ASYNC_ERROR_STATUS -> {
                AsyncContext async = request.startAsync();
                async.start(() -> {
                    response.setStatus(end == End.COMPLETE ? 200 : 409);
                    async.complete();
                });
            }
            case COMPLETE_IN_DISPATCH -> request.startAsync().complete();
            case ASYNC_DISPATCH -> request.startAsync().dispatch(ending(End.RETURN));
            case ERROR_STATUS -> response.setStatus(409);
            case SEND_ERROR -> response.sendError(409);
            case SEND_ERROR_THEN_200 -> {
                response.sendError(409);
                response.setStatus(200);
            }
            case EXCEPTION -> throw new IllegalArgumentException();
            case ASYNC_DISPATCH_THAT_THROWS -> request.startAsync().dispatch(ending(End.EXCEPTION));
            case ASYNC_DISPATCH_THAT_SENDS_ERROR -> request.startAsync().dispatch(ending(End.SEND_ERROR));
            case TIME_OUT, TIME_OUT_THAT_COMPLETES -> {
                AsyncContext async = request.startAsync();
                async.setTimeout(Waiting.SHORT_TIME_OUT);
                Listening.to(async, (name, event) -> {
                    if (name.equals("onTimeout") && end == End.TIME_OUT_THAT_COMPLETES) {
                        async.complete();
                    }
                });
            }
            case FAIL -> DI.container(request).fail(new IOException());
        }
    }

    private static String ending(End end) {
        return site.route((request, response) -> end(end, request, response));
    }

    @ParameterizedTest
    @EnumSource
    void afterSuccessRunsOnlyAfterASuccessAndAfterCloseAlways(End end) {
        site.errorPage((request, response) -> response.setStatus(200));
        site.call((request, response) -> {
            Container container = DI.container(request);
            Probe.use(request, "servlet").onClose(() -> story.add("closer"));
            container.afterSuccess(() -> story.add("afterSuccess"));
            container.afterClose(() -> story.add("afterClose"));
            end(end, request, response);
        });
        site.awaitIdle();
        assertThat(story)
                .isEqualTo(
                        end.succeeds
                                ? List.of("closer", "afterSuccess", "afterClose")
                                : List.of("closer", "afterClose"));
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"RETURN", "COMPLETE", "ASYNC_DISPATCH", "EXCEPTION"})
    void aSlowCallbackDelaysNeitherTheClientNorTheNextRequestOnItsConnection(End end) throws IOException {
        CompletableFuture<Void> bothHaveResponses = new CompletableFuture<>();
        site.errorPage((request, response) -> response.getWriter().println("sorry"));
        String slow = site.route((request, response) -> {
            DI.container(request).afterClose(() -> bothHaveResponses.join());
            end(end, request, response);
        });
        String next = site.route((request, response) -> response.setStatus(201));
        try (Socket socket = site.client().connect(slow)) {
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
            assertThat(in.readLine()).startsWith(end.succeeds ? "HTTP/1.1 200" : "HTTP/1.1 500");
            if (end.succeeds) { // a server may close the connection after an exception
                socket.getOutputStream()
                        .write(("GET /app" + next + " HTTP/1.1\r\nHost: " + Server.HOST + "\r\n\r\n")
                                .getBytes(ISO_8859_1));
                assertThat(in.lines().anyMatch(line -> line.startsWith("HTTP/1.1 201")))
                        .isTrue();
            }
        } finally {
            bothHaveResponses.complete(null);
        }
        site.awaitIdle();
    }

    @Test
    void aCallbackRunsWithTheApplicationsClassLoader() {
        CompletableFuture<ClassLoader> loader = new CompletableFuture<>();
        site.call((request, response) -> DI.container(request)
                .afterSuccess(() -> loader.complete(Thread.currentThread().getContextClassLoader())));
        assertThat(awaited(loader)).isSameAs(site.context().getClassLoader());
    }

    @Test
    void aCallbackThatThrowsIsLoggedAndChangesNothingElse() {
        int status = site.call((request, response) -> {
                    DI.container(request).afterSuccess(() -> {
                        throw new IOException("no mail");
                    });
                    DI.container(request).afterSuccess(() -> story.add("second"));
                })
                .statusCode();
        assertThat(status).isEqualTo(200);
        eventually(() -> assertThat(Logs.ofLibrary())
                .singleElement()
                .satisfies(error -> assertThat(error.getThrown()).hasStackTraceContaining("no mail")));
        assertThat(story).containsExactly("second");
    }

    @Test
    void afterSuccessOnARequestThatHasEndedDoesNotPassInSilence() {
        CompletableFuture<Container> work = new CompletableFuture<>();
        site.call((request, response) -> work.complete(DI.container(request).subContainer()));
        try (Container lingering = awaited(work)) {
            Background.awaitEndOfRequest(lingering);
            lingering.parent().orElseThrow().afterSuccess(() -> story.add("too late"));
        }
        site.awaitIdle();
        assertThat(story).isEmpty();
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("afterSuccess");
    }

    /** Sends one request, and stops the application while the work that the request has left is waiting for its signal. */
    private void stopWhile(CompletableFuture<Void> resume, Handler handler) throws Exception {
        Site stopping = setup(commits).at("/stopping").drain(60).deployOn(server);
        stopping.call(handler);
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        Thread stopper = new Thread(() -> {
            try {
                stopping.undeploy();
                story.add("stopped");
                stopped.complete(null);
            } catch (Exception e) {
                stopped.completeExceptionally(e);
            }
        });
        stopper.start();
        eventually(() -> assertThat(stopper.getStackTrace())
                .anyMatch(frame -> frame.getMethodName().equals("drain")));
        resume.complete(null);
        awaited(stopped);
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    @Test
    void stoppingWaitsForACallbackThatStartsAUnit() throws Exception {
        CompletableFuture<Void> resume = new CompletableFuture<>();
        stopWhile(resume, (request, response) -> {
            Container container = DI.container(request);
            container.afterSuccess(() -> {
                awaited(resume);
                container.unitOfWork().run(unit -> unit.get(Probe.class).onClose(() -> story.add("unit")));
            });
        });
        assertThat(story).containsExactly("unit", "stopped");
    }

    @Test
    void stoppingWaitsForASubmittedUnitAndItsCallback() throws Exception {
        CompletableFuture<Void> resume = new CompletableFuture<>();
        stopWhile(resume, (request, response) -> {
            CompletableFuture<?> unused = DI.container(request)
                    .unitOfWork()
                    .submit(task -> new Thread(task).start(), unit -> {
                        awaited(resume);
                        unit.afterSuccess(() -> story.add("unit"));
                        return unit.get(Probe.class);
                    });
        });
        assertThat(story).containsExactly("unit", "stopped");
    }
}
