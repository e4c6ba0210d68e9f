package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Transaction.COMMITTED;
import static io.github.scopedi.servlet.site.Transaction.ROLLED_BACK;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Answers;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.undertow.servlet.spec.HttpServletRequestImpl;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpUpgradeHandler;
import jakarta.servlet.http.WebConnection;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No half of a transaction is stored, and no failed commit is reported as a success. */
@ParameterizedClass(name = "{0}")
@MethodSource("io.github.scopedi.servlet.engines.Engine#available")
class CommitGuaranteeTest {
    private static Server server;
    private static Site site;

    private final CompletableFuture<Transaction> transaction = new CompletableFuture<>();

    @Parameter
    Engine engine;

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws Exception {
        server = engine.start();
        site = Answers.withFiles(new Setup(Registration.REGISTER), engine)
                .module(Transaction.Module.class)
                .deployOn(server)
                .warmedUp();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void forgetEarlierTests() {
        site.reset();
        site.errorPage((request, response) -> response.getWriter().print("sorry"));
        Logs.clear();
    }

    private Transaction work(ServletRequest request) {
        transaction.complete(DI.get(request, Transaction.class));
        return transaction.join();
    }

    private void workThatCannotCommit(ServletRequest request) {
        work(request).onCommit(open -> {
            throw new SQLException("refused");
        });
    }

    private void assertCommitsNothing(Handler step) {
        HttpResponse<String> response = site.call((request, servletResponse) -> {
            work(request);
            step.handle(request, servletResponse);
            servletResponse.setStatus(409);
        });
        assertThat(response.statusCode()).isEqualTo(409);
        awaited(transaction).assertStory();
    }

    @Test
    void includingASmallFileCommitsNothing() {
        assertCommitsNothing((request, response) ->
                request.getRequestDispatcher("/small.txt").include(request, response));
    }

    @Test
    void callsThatTheServerIgnoresInAnIncludeCommitNothing() {
        String included = site.route((request, response) -> {
            response.setContentLength(4);
            response.getWriter().print("part");
            response.setHeader("Content-Length", "4");
            response.sendError(304);
        });
        assertCommitsNothing(
                (request, response) -> request.getRequestDispatcher(included).include(request, response));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "utf8", "GB18030", "UTF-16", "ISO-2022-JP"})
    void textThatFitsTheBufferCommitsNothingInAnyCharset(String charset) {
        assertCommitsNothing((request, response) -> {
            response.setContentType("text/plain;charset=" + charset);
            response.getWriter().print("a".repeat(response.getBufferSize() * 2 / 5));
        });
    }

    @Test
    void aLengthOfZeroLeavesTheStatusOpenWhereTheServerDoes() {
        CompletableFuture<Boolean> statusWasFinal = new CompletableFuture<>();
        int status = site.call((request, response) -> {
                    work(request);
                    response.setContentLength(0);
                    statusWasFinal.complete(response.isCommitted());
                    response.setStatus(409);
                })
                .statusCode();
        assertThat(status).isEqualTo(awaited(statusWasFinal) ? 200 : 409);
        awaited(transaction).assertStory(status == 200 ? new String[] {COMMITTED} : new String[0]);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 9_000})
    void aFailedCommitLeavesNothingOfAResponseWithALength(int length) {
        HttpResponse<String> reply = site.call((request, response) -> {
            workThatCannotCommit(request);
            response.setStatus(201);
            response.addCookie(new Cookie("order", "17"));
            response.setContentLength(length);
            if (length > 0) {
                response.getOutputStream().write(new byte[length]);
            }
        });
        assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 sorry");
        assertThat(reply.headers().allValues("Set-Cookie")).isEmpty();
        awaited(transaction).assertStory(ROLLED_BACK);
    }

    @Test
    void aFailedCommitAfterOneWriteOf9000BytesGives500() {
        HttpResponse<String> reply = site.call((request, response) -> {
            workThatCannotCommit(request);
            response.getOutputStream().write(new byte[9_000]);
        });
        assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 sorry");
        awaited(transaction).assertStory(ROLLED_BACK);
    }

    @Test
    void aFailedCommitOfAsyncWorkGivesAnEmpty500WithoutTheServletsCookieAndLength() {
        HttpResponse<String> reply = site.call((request, response) -> {
            workThatCannotCommit(request);
            response.addCookie(new Cookie("order", "17"));
            response.setContentLength(10);
            AsyncContext async = request.startAsync();
            async.start(async::complete);
        });
        assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 ");
        assertThat(reply.headers().allValues("Set-Cookie")).isEmpty();
        awaited(transaction).assertStory(ROLLED_BACK);
    }

    @Test
    void aStatusThatIsSetAfterSendErrorCommitsNothing() {
        int status = site.call((request, response) -> {
                    work(request);
                    response.sendError(409);
                    response.setStatus(200);
                })
                .statusCode();
        assertThat(status).isEqualTo(409);
        awaited(transaction).assertStory();
    }

    @Test
    void anErrorStatusAfterACommitIsLogged() {
        assumeTrue(engine.isTomcat());
        int status = site.call((request, response) -> {
                    work(request);
                    response.getOutputStream().write(new byte[response.getBufferSize()]);
                    response.setStatus(409);
                })
                .statusCode();
        assertThat(status).isEqualTo(409);
        awaited(transaction).assertStory(COMMITTED);
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("from 200 to 409", "is stored");
    }

    private static void include(String path, AsyncContext async) throws ServletException, IOException {
        site.context().getRequestDispatcher(path).include(async.getRequest(), async.getResponse());
    }

    /** Includes on a thread of the server, as Undertow requires, and returns the include's exception or null. */
    private static Throwable includeInWorker(String path, AsyncContext async) {
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        async.start(() -> thrown.complete(catchThrowable(() -> include(path, async))));
        return awaited(thrown);
    }

    /** Returns the path of a servlet whose one write makes every server send the headers. */
    private static String largePart() {
        return site.route((request, response) -> response.getOutputStream().write(new byte[100_000]));
    }

    private void assertEmpty500(HttpResponse<String> reply) {
        assertThat(reply.statusCode() + " " + reply.body()).isEqualTo("500 ");
        assertThat(reply.headers().allValues("Set-Cookie")).isEmpty();
        awaited(transaction).assertStory(ROLLED_BACK);
    }

    @Test
    void aWorkerThatCatchesTheExceptionOfAnIncludeIsCommitted() {
        String broken = site.route((request, response) -> {
            throw new IllegalArgumentException("no banner");
        });
        Site.Parked parked = site.park((request, response) -> work(request));
        assertThat(includeInWorker(broken, parked.async())).hasStackTraceContaining("no banner");
        parked.async().complete();
        assertThat(awaited(parked.reply()).statusCode()).isEqualTo(200);
        awaited(transaction).assertStory(COMMITTED);
    }

    @Test
    void aCommitThatFailsInAWorkersIncludeGives500() {
        Site.Parked parked = site.park((request, response) -> {
            workThatCannotCommit(request);
            response.addCookie(new Cookie("order", "17"));
        });
        assertThat(includeInWorker(largePart(), parked.async())).hasStackTraceContaining("refused");
        parked.async().complete();
        assertEmpty500(awaited(parked.reply()));
    }

    @Test
    void aCommitThatFailsAfterAWorkersIncludeGives500() {
        Site.Parked parked = site.park((request, response) -> {
            workThatCannotCommit(request);
            response.addCookie(new Cookie("order", "17"));
        });
        String part = site.route((request, response) -> response.getWriter().print("part"));
        assertThat(includeInWorker(part, parked.async())).isNull();
        parked.async().complete();
        assertEmpty500(awaited(parked.reply()));
    }

    @Test
    void aCommitThatFailsInAnIncludeAfterStartAsyncGives500() {
        HttpResponse<String> reply = site.call((request, response) -> {
            workThatCannotCommit(request);
            response.addCookie(new Cookie("order", "17"));
            AsyncContext async = request.startAsync();
            try {
                include(largePart(), async);
            } catch (IOException refused) {
                async.complete();
            }
        });
        assertThat(reply.statusCode() + " " + reply.body()).isIn("500 ", "500 sorry");
        assertThat(reply.headers().allValues("Set-Cookie")).isEmpty();
        awaited(transaction).assertStory(ROLLED_BACK);
    }

    /** The filter does not see an include by name. Such an include has no path, so the error page's handler runs. */
    @Test
    void aCommitThatFailsInAWorkersIncludeByNameGives500() {
        site.errorPage((request, response) -> response.getOutputStream().write(new byte[100_000]));
        Site.Parked parked = site.park((request, response) -> workThatCannotCommit(request));
        AsyncContext async = parked.async();
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        async.start(() -> thrown.complete(catchThrowable(
                () -> site.context().getNamedDispatcher("routes").include(async.getRequest(), async.getResponse()))));
        assertThat(awaited(thrown)).isNotNull();
        async.complete();
        assertEmpty500(awaited(parked.reply()));
    }

    @Test
    void aCommitThatFailsInADispatchThatOvertakesAWorkersForwardGives500() {
        assumeFalse(engine.isTomcat(), "Tomcat begins the dispatch only after the worker has returned");
        CompletableFuture<Void> responded = new CompletableFuture<>();
        String target = site.route((request, response) -> response.getWriter().print("stored"));
        String forwarded = site.route((request, response) -> {
            request.getAsyncContext().dispatch(target);
            awaited(responded);
        });
        Site.Parked parked = site.park((request, response) -> workThatCannotCommit(request));
        AsyncContext async = parked.async();
        CompletableFuture<Throwable> forwardEnded = new CompletableFuture<>();
        async.start(() -> forwardEnded.complete(catchThrowable(() ->
                site.context().getRequestDispatcher(forwarded).forward(async.getRequest(), async.getResponse()))));
        try {
            assertThat(awaited(parked.reply()).statusCode()).isEqualTo(500);
        } finally {
            responded.complete(null);
        }
        awaited(forwardEnded);
        awaited(transaction).assertStory(ROLLED_BACK);
    }

    @ParameterizedTest(name = "chunks of {0} bytes")
    @ValueSource(ints = {1000, 100_000})
    void aWorkersWriteThatFailsBeforeTheDispatchReturnsClosesTheRequest(int chunkSize) throws IOException {
        String path = site.route((request, response) -> {
            work(request);
            AsyncContext async = request.startAsync();
            async.setTimeout(0);
            Flood.inWorkerAndComplete(async, chunkSize);
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }
        awaited(transaction).assertStory(COMMITTED);
    }

    /** Reads an upload without blocking, runs the action after each part, and completes on an error too. */
    private void upload(HttpServletRequest request, Runnable afterPart) throws IOException {
        work(request);
        AsyncContext async = request.startAsync();
        ServletInputStream in = request.getInputStream();
        in.setReadListener(new ReadListener() {
            @Override
            public void onDataAvailable() throws IOException {
                while (in.isReady() && in.read(new byte[100]) >= 0) {
                    afterPart.run();
                }
            }

            @Override
            public void onAllDataRead() {
                async.complete();
            }

            @Override
            public void onError(Throwable failure) {
                async.complete();
            }
        });
    }

    private static Socket sendFourBytes(Handler handler, int declaredLength) throws IOException {
        Socket socket =
                site.client().connect(site.route(handler), "Content-Length: " + declaredLength, "Connection: close");
        socket.getOutputStream().write("half".getBytes(ISO_8859_1));
        return socket;
    }

    private static String statusLine(Socket socket) throws IOException {
        return new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), ISO_8859_1);
    }

    @Test
    void aWholeNonBlockingUploadIsCommitted() throws IOException {
        try (Socket socket = sendFourBytes((request, response) -> upload(request, () -> {}), 4)) {
            assertThat(statusLine(socket)).isEqualTo("HTTP/1.1 200");
        }
        awaited(transaction).assertStory(COMMITTED);
    }

    @Test
    void aNonBlockingUploadWhoseClientLeavesIsRolledBack() throws IOException {
        CompletableFuture<Void> hasRead = new CompletableFuture<>();
        try (Socket socket = sendFourBytes((request, response) -> upload(request, () -> hasRead.complete(null)), 8)) {
            awaited(hasRead);
            socket.shutdownOutput();
            awaited(transaction).assertStory(ROLLED_BACK);
        }
    }

    @Test
    void aReadListenerThatThrowsFailsTheRequest() throws IOException {
        Handler handler = (request, response) -> upload(request, () -> {
            throw new IllegalArgumentException("malformed");
        });
        try (Socket socket = sendFourBytes(handler, 4)) {
            assertThat(statusLine(socket)).isIn("HTTP/1.1 500", ""); // a server may just close the connection
            awaited(transaction).assertStory(ROLLED_BACK);
        }
    }

    @Test
    void aWriteListenerThatThrowsFailsTheRequest() throws IOException {
        try (Socket socket = site.client().connect(site.route((request, response) -> {
            work(request);
            AsyncContext async = request.startAsync();
            response.getOutputStream().setWriteListener(new WriteListener() {
                @Override
                public void onWritePossible() {
                    if (engine == Engine.UNDERTOW) { // which calls no onError, so this task stands in for it
                        ((HttpServletRequestImpl) unwrapped(request))
                                .getExchange()
                                .getIoThread()
                                .execute(async::complete);
                    }
                    throw new IllegalArgumentException("no credit");
                }

                @Override
                public void onError(Throwable failure) {
                    async.complete();
                }
            });
        }))) {
            assertThat(statusLine(socket)).isIn("HTTP/1.1 500", ""); // a server may just close the connection
            awaited(transaction).assertStory(ROLLED_BACK);
        }
    }

    private static ServletRequest unwrapped(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper ? unwrapped(wrapper.getRequest()) : request;
    }

    /** A protocol that ends at once. */
    public static final class Silence implements HttpUpgradeHandler {
        @Override
        public void init(WebConnection connection) {
            try {
                connection.close();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void destroy() {}
    }

    @Test
    void aFailedCommitAfterAnUpgradeGives500AndClosesTheRequest() throws IOException {
        assumeTrue(engine != Engine.JETTY_12_0, "Jetty 12.0 has no upgrade");
        String path = site.route((request, response) -> {
            workThatCannotCommit(request);
            request.upgrade(Silence.class);
        });
        try (Socket socket = site.client().connect(path, "Connection: Upgrade", "Upgrade: silence")) {
            assertThat(statusLine(socket)).isEqualTo("HTTP/1.1 500");
            awaited(transaction).assertStory(ROLLED_BACK);
        }
    }

    /** A reset wins its race with a read too rarely for a test, so Jetty's stream is made to end early in the same way. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anHttp2UploadIsCommittedOnlyIfItReachesItsLength(boolean endsEarly) {
        assumeTrue(engine.isJetty());
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();
        HttpRequest.Builder upgrade = HttpRequest.newBuilder(site.client().uri(site.route((request, response) -> {})));
        awaited(http.sendAsync(upgrade.build(), HttpResponse.BodyHandlers.discarding()));
        String path = site.route((request, response) -> {
            if (endsEarly) {
                endBodyNow(unwrapped(request));
            }
            work(request).note("read " + request.getInputStream().readAllBytes().length);
        });
        HttpRequest upload = HttpRequest.newBuilder(site.client().uri(path))
                .POST(HttpRequest.BodyPublishers.ofString("body"))
                .build();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        CompletableFuture<?> unused = http.sendAsync(upload, headers -> {
            status.complete(headers.statusCode());
            return HttpResponse.BodySubscribers.discarding();
        });
        if (endsEarly) {
            awaited(transaction).assertStory("read 0", ROLLED_BACK);
        } else {
            assertThat(awaited(status)).isEqualTo(200);
            awaited(transaction).assertStory("read 4", COMMITTED);
        }
    }

    private static void endBodyNow(ServletRequest jettys) throws ReflectiveOperationException {
        Request core = (Request) jettys.getClass().getMethod("getRequest").invoke(jettys);
        core.addHttpStreamWrapper(stream -> new HttpStream.Wrapper(stream) {
            @Override
            public Content.Chunk read() {
                return Content.Chunk.EOF;
            }
        });
    }
}
