package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Transaction.COMMITTED;
import static io.github.scopedi.servlet.site.Transaction.ROLLED_BACK;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Answers;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** When the filter commits and when it does not. */
@ParameterizedClass(name = "{0}")
@MethodSource("registeredByXml")
class CommitTest extends OnOwnServer {
    private final CompletableFuture<Transaction> made = new CompletableFuture<>();
    private Site site;

    static Stream<Arguments> registeredByXml() {
        return everyRegistration().filter(pair -> pair.get()[1] == Registration.SHORT_WEB_XML);
    }

    @BeforeEach
    void deploy() throws Exception {
        site = setup().module(Transaction.Module.class).deployOn(server).warmedUp();
    }

    private Transaction work(ServletRequest request) {
        made.complete(DI.get(request, Transaction.class));
        return made.join();
    }

    private static void refuse(Transaction open) throws SQLException {
        throw new SQLException("refused");
    }

    private void assertAnswer(Handler handler, int status, String... story) {
        assertThat(site.call(handler).statusCode()).isEqualTo(status);
        awaited(made).assertStory(story);
    }

    @Test
    void aStatusOf400OrMoreCommitsNothing() {
        assertAnswer(
                (request, response) -> {
                    work(request);
                    response.setStatus(422);
                    response.flushBuffer();
                },
                422);
    }

    @Test
    void neitherDoesAnErrorPageWhateverItsStatus() {
        site.errorPage((request, response) -> {
            response.setStatus(200);
            response.flushBuffer();
        });
        assertAnswer(
                (request, response) -> {
                    work(request);
                    response.sendError(404);
                },
                200);
    }

    @Test
    void aHandlerMayCommitByItselfAndThenAnswer401() {
        assertAnswer(
                (request, response) -> {
                    work(request);
                    DI.container(request).succeed();
                    response.setStatus(401);
                },
                401,
                COMMITTED);
    }

    @Test
    void aBodyThatIsStillInTheBufferCommitsNothingBeforeAThrow() {
        assertAnswer(
                (request, response) -> {
                    work(request);
                    response.getWriter().print("\u00e9".repeat(3000));
                    throw new IOException();
                },
                500,
                ROLLED_BACK);
    }

    @Test
    void theErrorPageGetsTheCommitsExceptionWhateverTheServletMakesOfItsFailedWrite() {
        site.errorPage((request, response) -> response.getWriter()
                .print(((Throwable) request.getAttribute(RequestDispatcher.ERROR_EXCEPTION)).getCause()));
        HttpResponse<String> reply = site.call((request, response) -> {
            work(request).onCommit(CommitTest::refuse);
            PrintWriter out = response.getWriter();
            assertThatThrownBy(response::flushBuffer).isInstanceOf(IOException.class);
            response.setStatus(200);
            response.setHeader("Success", "yes");
            out.print("done");
            made.join().note("error " + out.checkError());
        });
        assertThat(reply.statusCode() + " " + reply.body() + reply.headers().allValues("Success"))
                .isEqualTo("500 java.sql.SQLException: refused[]");
        awaited(made).assertStory("error true", ROLLED_BACK);
    }

    @Test
    void aFailedRequestCannotAnswerWithSuccess() {
        assertAnswer(
                (request, response) -> {
                    work(request);
                    Container container = DI.container(request);
                    AsyncContext async = request.startAsync();
                    async.start(() -> {
                        container.fail(new IOException());
                        async.complete();
                    });
                },
                500,
                ROLLED_BACK);
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("has been refused");
    }

    @Test
    void unlessItHasNothingToCommit() {
        assertThat(site.call((request, response) -> DI.container(request).fail(new IOException()))
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void anObjectStaysOpenAfterTheFirstByteAndALaterOneGetsItsTurnAtTheEnd() {
        CompletableFuture<Transaction> late = new CompletableFuture<>();
        assertAnswer(
                (request, response) -> {
                    work(request);
                    response.flushBuffer();
                    work(request).note("read");
                    late.complete(DI.get(request, "late", Transaction.class));
                    response.flushBuffer();
                    late.join().note("written");
                },
                200,
                COMMITTED,
                "read");
        awaited(late).assertStory("written", COMMITTED);
    }

    @Test
    void onlyTheLastDispatchCommits() {
        String last = site.route((request, response) -> work(request).note("last"));
        String part = site.route((request, response) -> work(request).note("included"));
        assertAnswer(
                (request, response) -> {
                    request.getRequestDispatcher(part).include(request, response);
                    request.startAsync().dispatch(last);
                },
                200,
                "included",
                "last",
                COMMITTED);
    }

    @Test
    void alsoOverSeveralAsyncCycles() {
        String second = site.route((request, response) -> {
            Transaction open = work(request);
            AsyncContext async = request.startAsync();
            async.start(() -> {
                open.note("worker");
                async.complete();
            });
        });
        assertAnswer(
                (request, response) -> {
                    work(request);
                    request.startAsync().dispatch(second);
                },
                200,
                "worker",
                COMMITTED);
    }

    @Test
    void underLoadEachSuccessIsCommittedAndNothingElse() throws Exception {
        Map<String, Transaction> all = new ConcurrentHashMap<>();
        site.errorPage((request, response) -> {});
        List<String> paths = Answers.addTo(site, engine).values().stream()
                .map(Answers.Way::path)
                .filter(path -> !path.contains("."))
                .toList();
        String start = site.route((request, response) -> {
            String number = request.getParameter("number");
            all.put(
                    number,
                    DI.get(request, Transaction.class)
                            .onCommit(number.endsWith("7") ? CommitTest::refuse : open -> {}));
            request.startAsync().dispatch(paths.get(Integer.parseInt(number) / 10 % paths.size()));
        });
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        Crowd.of(16, 10 * paths.size(), number -> {
            HttpRequest request = HttpRequest.newBuilder(site.client().uri(start + "?number=" + number))
                    .build();
            int status = awaited(http.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                    .statusCode();
            assertThat(status < 400).as("request %d got %d", number, status).isEqualTo(number % 10 != 7);
            all.get(String.valueOf(number)).assertStory(status < 400 ? COMMITTED : ROLLED_BACK);
        });
        site.awaitIdle();
    }

    @Test
    void theInjectedResponseIsGuardedToo() {
        assertAnswer(
                (request, response) -> {
                    work(request).onCommit(CommitTest::refuse);
                    DI.get(request, HttpServletResponse.class).flushBuffer();
                },
                500,
                ROLLED_BACK);
    }

    @Test
    void aFilterAheadKeepsItsWrapperAndMayAnswerAnException() {
        class Own extends HttpServletResponseWrapper {
            Own(ServletResponse response) {
                super((HttpServletResponse) response);
            }
        }
        site.inFront((request, response, chain) -> {
            Own own = new Own(response);
            if (catchThrowable(() -> chain.doFilter(request, own)) instanceof SecurityException) {
                own.sendRedirect("/login");
            }
        });
        assertAnswer(
                (request, response) -> {
                    work(request).note("own " + (response instanceof Own));
                    throw new SecurityException();
                },
                302,
                "own true",
                ROLLED_BACK);
    }

    @Test
    void aTimeOutClosesNothingUnderARunningCommit() {
        CompletableFuture<Void> answered = new CompletableFuture<>();
        CompletableFuture<Throwable> write = new CompletableFuture<>();
        HttpResponse<String> reply = site.call((request, response) -> {
            work(request).onCommit(open -> awaited(answered));
            AsyncContext async = request.startAsync();
            async.setTimeout(Waiting.SHORT_TIME_OUT);
            new Thread(() -> write.complete(catchThrowable(response::flushBuffer))).start();
        });
        assertThat(reply.statusCode()).isEqualTo(500);
        awaited(made).note("answered");
        answered.complete(null);
        awaited(made).assertStory("answered", COMMITTED);
        assertThat(awaited(write)).isInstanceOf(IOException.class);
    }

    @Test
    void aRequestThatStoppingHasCutShortCannotAnswerWithSuccess() throws Exception {
        Site stopping = setup().at("/stopping")
                .module(Transaction.Module.class)
                .drain(0)
                .deployOn(server);
        CompletableFuture<Throwable> write = new CompletableFuture<>();
        CompletableFuture<HttpResponse<String>> reply = stopping.send((request, response) -> {
            work(request).assertStory(ROLLED_BACK);
            write.complete(catchThrowable(response::flushBuffer));
        });
        awaited(made);
        stopping.undeploy();
        assertThat(awaited(write)).isInstanceOf(IOException.class);
        assertThat(awaited(reply).statusCode()).isGreaterThanOrEqualTo(400);
    }

    @Test
    void aListenerCannotAnswerATimeOutWithSuccess() {
        assertAnswer(
                (request, response) -> {
                    work(request);
                    AsyncContext async = request.startAsync();
                    async.setTimeout(Waiting.SHORT_TIME_OUT);
                    Listening.to(async, (name, event) -> {
                        if (name.equals("onTimeout")) {
                            event.getAsyncContext().complete();
                        }
                    });
                },
                500,
                ROLLED_BACK);
    }

    @Test
    void anAbandonedStreamEndsAtItsFirstFailedWriteThoughNobodyCompletesIt() throws IOException {
        site.errorPage((request, response) -> {});
        CompletableFuture<ServletResponse> stream = new CompletableFuture<>();
        try (Socket socket = site.client().connect(site.route((request, response) -> {
            work(request);
            request.startAsync().setTimeout(0);
            response.flushBuffer();
            stream.complete(response);
        }))) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
            site.awaitReturn();
        }
        assertThatThrownBy(() -> Flood.untilRefused(awaited(stream))).isInstanceOf(IOException.class);
        awaited(made).assertStory(COMMITTED);
    }

    @Test
    void aFileThatTomcatWasToSendIsNotSentAfterARefusal() throws IOException {
        assumeTrue(engine.isTomcat());
        Path file = Files.writeString(WebApp.newFolder().resolve("secret"), "the file");
        HttpResponse<String> reply = site.call((request, response) -> {
            work(request).onCommit(CommitTest::refuse);
            request.setAttribute("org.apache.tomcat.sendfile.filename", file.toString());
            request.setAttribute("org.apache.tomcat.sendfile.start", 0L);
            request.setAttribute("org.apache.tomcat.sendfile.end", 8L);
            response.setContentLength(8);
        });
        assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 sorry");
    }
}
