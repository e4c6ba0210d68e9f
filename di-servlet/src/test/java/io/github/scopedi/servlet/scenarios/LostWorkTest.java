package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Rows.BAD;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.Socket;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No write disappears unless the application has rolled it back, or the client or the log is told. */
class LostWorkTest extends WithRows {
    /** What undoes the work of a request. */
    enum Undoing {
        EXCEPTION,
        EXCEPTION_IN_ASYNC_DISPATCH,
        EXCEPTION_AFTER_COMPLETE,
        EXCEPTION_IN_TASK,
        FAIL,
        FAIL_THEN_CLOSE,
        FAIL_THEN_COMPLETE,
        TIME_OUT,
        TIME_OUT_THAT_COMPLETES,
        TIME_OUT_THAT_DISPATCHES,
        ERROR_STATUS,
        ERROR_STATUS_THEN_COMPLETE,
        SEND_ERROR
    }

    private static void undo(Undoing undoing, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Container container = DI.container(request);
        switch (undoing) {
            case EXCEPTION -> throw new IllegalArgumentException("no stock");
            case EXCEPTION_IN_ASYNC_DISPATCH ->
                request.startAsync().dispatch(site.route((same, out) -> undo(Undoing.EXCEPTION, same, out)));
            case EXCEPTION_AFTER_COMPLETE -> {
                container.fail(new IOException());
                request.startAsync().complete();
                undo(Undoing.EXCEPTION, request, response);
            }
            case EXCEPTION_IN_TASK ->
                timingOut(request).start(() -> {
                    throw new IllegalArgumentException("no stock");
                });
            case FAIL -> container.fail(new IOException());
            case FAIL_THEN_CLOSE -> {
                container.fail(new IOException());
                response.getOutputStream().close();
            }
            case FAIL_THEN_COMPLETE -> {
                AsyncContext async = request.startAsync();
                async.start(() -> {
                    container.fail(new IOException());
                    async.complete();
                });
            }
            case TIME_OUT -> timingOut(request);
            case TIME_OUT_THAT_COMPLETES ->
                Listening.to(timingOut(request), (name, event) -> {
                    if (name.equals("onTimeout")) {
                        event.getAsyncContext().complete();
                    }
                });
            case TIME_OUT_THAT_DISPATCHES ->
                Listening.to(timingOut(request), (name, event) -> {
                    if (name.equals("onTimeout")) {
                        event.getAsyncContext().dispatch(site.route((same, out) -> {}));
                    }
                });
            case ERROR_STATUS -> response.setStatus(409);
            case ERROR_STATUS_THEN_COMPLETE -> {
                AsyncContext async = request.startAsync();
                async.start(() -> {
                    response.setStatus(500);
                    async.complete();
                });
            }
            case SEND_ERROR ->
                assertThat(catchThrowable(() -> response.sendError(409))).isNotNull();
        }
    }

    private static AsyncContext timingOut(HttpServletRequest request) {
        AsyncContext async = request.startAsync();
        async.setTimeout(Waiting.SHORT_TIME_OUT);
        return async;
    }

    @ParameterizedTest
    @EnumSource
    void workThatIsUndoneAfterTheHeadersBreaksTheResponse(Undoing undoing) {
        String outcome = call((request, response) -> {
            rows(request).write("early");
            response.flushBuffer();
            rows(request).write("late");
            undo(undoing, request, response);
        });
        assertThat(outcome).isEqualTo(BROKEN);
        assertLossIsLogged(CUT_OFF, "early");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXCEPTION", "FAIL", "TIME_OUT", "ERROR_STATUS"})
    void workThatIsUndoneAfterACompleteResponseIsLogged(Undoing undoing) {
        String outcome = call((request, response) -> {
            Rows rows = rows(request).write("early");
            if (undoing == Undoing.TIME_OUT) {
                timingOut(request);
            }
            response.getOutputStream().close();
            rows.write("late");
            if (undoing != Undoing.TIME_OUT) {
                undo(undoing, request, response);
            }
        });
        assertThat(outcome)
                .as("a server may drop the connection after an exception")
                .isIn("200", BROKEN);
        assertLossIsLogged(AFTER_RESPONSE, "early");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXCEPTION", "EXCEPTION_IN_ASYNC_DISPATCH", "FAIL", "TIME_OUT", "ERROR_STATUS"})
    void workThatIsUndoneBeforeTheHeadersNeedsNoLogBecauseTheStatusTells(Undoing undoing) {
        String outcome = call((request, response) -> {
            rows(request).write("early");
            undo(undoing, request, response);
        });
        assertThat(outcome).matches("(409|500).*");
        assertStoredQuietly();
    }

    @ParameterizedTest
    @EnumSource(names = {"EXCEPTION", "EXCEPTION_IN_ASYNC_DISPATCH", "TIME_OUT", "TIME_OUT_THAT_COMPLETES"})
    void anErrorPageCannotFillUpTheLengthOfAResponseWhoseWorkIsUndone(Undoing undoing) {
        String outcome = call((request, response) -> {
            response.setContentLength("sorry".length());
            response.flushBuffer();
            rows(request).write("late");
            undo(undoing, request, response);
        });
        assertThat(outcome).isEqualTo(BROKEN);
        assertLossIsLogged(CUT_OFF);
    }

    @Test
    void aTaskThatThrowsAfterItsResponseIsCutOffCannotFailAnotherRequest() {
        CompletableFuture<Void> nextHasBegun = new CompletableFuture<>();
        String first = call((request, response) -> {
            response.flushBuffer();
            rows(request).write(BAD);
            AsyncContext async = request.startAsync();
            async.start(() -> {
                async.complete();
                awaited(nextHasBegun);
                throw new IllegalArgumentException("no stock");
            });
        });
        String next = call((request, response) -> {
            nextHasBegun.complete(null);
            eventually(() ->
                    assertThat(Logs.all()).anyMatch(entry -> entry.getThrown() instanceof IllegalArgumentException));
        });
        assertThat(first).isEqualTo(BROKEN);
        assertThat(next).isEqualTo("200");
        assertThat(Logs.messagesOfLibrary()).hasSize(2).last().asString().contains("WARNING", "AsyncContext.start");
    }

    @Test
    void aFailureWithoutUncommittedWorkLeavesTheResponseAlone() {
        String outcome = call((request, response) -> {
            rows(request).write("early");
            response.flushBuffer();
            response.setStatus(409);
            DI.container(request).fail(new IOException());
            response.getWriter().print("done");
        });
        assertThat(outcome).isEqualTo("200 done");
        assertStoredQuietly("early");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void setRollbackOnlyLeavesTheResponseAloneAndLogsNothing(boolean afterHeaders) {
        String outcome = call((request, response) -> {
            if (afterHeaders) {
                response.flushBuffer();
            }
            rows(request).write("rejected");
            DI.container(request).setRollbackOnly();
            rows(request).write("also rejected");
            response.getWriter().print("form");
            response.getWriter().close();
        });
        assertThat(outcome).isEqualTo("200 form");
        assertStoredQuietly();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anErrorPageThatRespondsWithSuccessIsLogged(boolean throwing) {
        site.errorPage((request, response) -> response.setStatus(200));
        String outcome = call((request, response) -> {
            rows(request).write("early");
            if (throwing) {
                throw new IllegalArgumentException("no stock");
            }
            response.sendError(409);
        });
        assertThat(outcome).isEqualTo("200");
        assertLossIsLogged(NOT_CUT_OFF);
    }

    @Test
    void aFilterAheadThatTurnsAnExceptionIntoARedirectIsLogged() {
        site.inFront((request, response, chain) -> {
            if (catchThrowable(() -> chain.doFilter(request, response)) != null) {
                ((HttpServletResponse) response).sendRedirect("/login");
            }
        });
        String outcome = call((request, response) -> {
            rows(request).write("early");
            throw new SecurityException();
        });
        assertThat(outcome).isEqualTo("302");
        assertLossIsLogged(NOT_CUT_OFF);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void workThatIsUndoneBecauseTheClientHasLeftIsLogged(boolean async) throws IOException {
        CompletableFuture<ServletResponse> stream = new CompletableFuture<>();
        CompletableFuture<Void> hasLeft = new CompletableFuture<>();
        try (Socket socket = site.client().connect(site.route((request, response) -> {
            response.flushBuffer();
            rows(request).write("late");
            if (async) {
                request.startAsync().setTimeout(0);
                stream.complete(response);
            } else {
                awaited(hasLeft);
                Flood.untilRefused(response);
            }
        }))) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
            if (async) {
                site.awaitReturn();
            }
        }
        hasLeft.complete(null);
        if (async) {
            assertThat(catchThrowable(() -> Flood.untilRefused(awaited(stream))))
                    .isInstanceOf(IOException.class);
        }
        assertLossIsLogged("");
    }

    @Test
    void aWriteThatFailsDuringTheLastCommitIsNotLoggedAsARefusal() throws Exception {
        assumeTrue(!engine.isTomcat(), "Tomcat ends the request by itself");
        Site plain = new Setup(Registration.REGISTER)
                .at("/plain")
                .module(Transaction.Module.class)
                .deployOn(server);
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        String path = plain.route((request, response) -> {
            response.flushBuffer();
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            started.complete(async);
        });
        try {
            try (Socket socket = plain.client().connect(path)) {
                assertThat(socket.getInputStream().read()).isEqualTo('H');
                plain.awaitReturn();
            }
            AsyncContext async = awaited(started);
            ServletResponse response = async.getResponse();
            Container container = DI.container(async.getRequest());
            Transaction transaction = container.get(Transaction.class).onCommit(open -> {
                var flooding = CompletableFuture.supplyAsync(() -> catchThrowable(() -> Flood.untilRefused(response)));
                assertThat(awaited(flooding)).isInstanceOf(IOException.class);
                eventually(() -> assertThat(container.failure()).isPresent());
            });

            async.complete();

            plain.awaitIdle();
            transaction.assertStory(Transaction.COMMITTED);
            assertThat(Logs.messagesOfLibrary()).isEmpty();
        } finally {
            plain.undeploy();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 100_000})
    void workThatIsUndoneBecauseTheServerDropsTheRequestIsLogged(int chunkSize) throws IOException {
        String path = site.route((request, response) -> {
            response.flushBuffer();
            rows(request).write("late");
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            Flood.inWorkerAndComplete(async, chunkSize);
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }
        site.awaitIdle();
        if (stored(site).isEmpty()) { // the worker's complete() may also come before the server's report of the failure
            assertLossIsLogged("");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void workThatStoppingUndoesBreaksTheResponse(boolean async) throws Exception {
        Site stopping = setup().at("/stopping").drain(0).deployOn(server);
        CompletableFuture<Rows> written = new CompletableFuture<>();
        CompletableFuture<AsyncContext> context = new CompletableFuture<>();
        CompletableFuture<String> outcome = send(stopping, "POST", (request, response) -> {
            response.flushBuffer();
            Rows rows = rows(request).write("late");
            if (async) {
                context.complete(request.startAsync());
            }
            written.complete(rows);
            if (!async) {
                eventually(() -> assertThat(rows.hasEnded()).isTrue());
            }
        });
        awaited(written);
        stopping.undeploy();
        if (async) {
            Throwable unused = catchThrowable(awaited(context)::complete); // Tomcat has ended the request by now
        }
        assertThat(awaited(outcome)).isEqualTo(BROKEN);
        assertThat(Logs.messagesOfLibrary())
                .filteredOn(message -> message.contains("SEVERE"))
                .singleElement()
                .asString()
                .contains(CUT_OFF);
    }

    @Test
    void aTimeOutDuringTheCommitBeforeTheLastByteBreaksTheResponse() {
        CompletableFuture<Void> clientIsDone = new CompletableFuture<>();
        CompletableFuture<Throwable> closing = new CompletableFuture<>();
        String outcome = call((request, response) -> {
            response.flushBuffer();
            rows(request).write(BAD).beforeCommit(() -> awaited(clientIsDone));
            AutoCloseable out = response.getOutputStream();
            timingOut(request);
            new Thread(() -> closing.complete(catchThrowable(out::close))).start();
        });
        clientIsDone.complete(null);
        assertThat(outcome).isEqualTo(BROKEN);
        assertThat(awaited(closing)).isInstanceOf(IOException.class);
        assertLossIsLogged(CUT_OFF);
    }

    @Test
    void aWriteBetweenATimeOutAndTheEndOfTheResponseIsNotLostInSilence() {
        String outcome = call((request, response) -> {
            Rows rows = rows(request);
            response.flushBuffer();
            Listening.to(timingOut(request), (name, event) -> {
                if (name.equals("onTimeout")) {
                    rows.write("late");
                    event.getAsyncContext().complete();
                }
            });
        });
        assertThat(outcome).isEqualTo(BROKEN);
        assertLossIsLogged(CUT_OFF);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void droppingTheConnectionOnJettyCommitsNothing(boolean afterHeaders) {
        assumeTrue(engine.isJetty());
        String outcome = call((request, response) -> {
            if (afterHeaders) {
                response.flushBuffer();
            }
            rows(request).write("dropped");
            response.sendError(-1);
        });
        assertThat(outcome).isEqualTo(BROKEN);
        site.awaitIdle();
        assertThat(stored(site)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOnSuccessActionThatFailsAfterTheHeadersBreaksTheResponseWithoutParticipantsToo(boolean async)
            throws Exception {
        Site plain = new Setup(Registration.REGISTER)
                .at("/plain")
                .module(Transaction.Module.class)
                .deployOn(server);
        Handler handler = (request, response) -> {
            response.flushBuffer();
            DI.get(request, Transaction.class).onCommit(open -> {
                throw new SQLException("refused");
            });
            if (async) {
                AsyncContext context = request.startAsync();
                context.start(context::complete);
            }
        };
        try {
            assertThat(awaited(send(plain, "POST", handler))).isEqualTo(BROKEN);
            plain.awaitIdle();
        } finally {
            plain.undeploy();
        }
    }
}
