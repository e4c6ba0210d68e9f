package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Rows.BAD;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.net.http.HttpClient.Version.HTTP_2;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.http.HttpClient;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A complete response with a status below 400 means that every write before its last byte is stored. */
class LastByteTest extends WithRows {
    private static final String TEXT = "\u00e9\u20ac\ud83d\ude00";

    /** The ways to end a response whose headers have left. */
    enum Ending {
        RETURN,
        CLOSE_STREAM,
        CLOSE_WRITER,
        LENGTH_BY_ARRAY,
        LENGTH_BY_BYTE,
        LENGTH_BY_PRINT,
        LENGTH_BY_TEXT,
        LENGTH_BY_PRINTF,
        LENGTH_AFTER_RESET_BUFFER,
        LENGTH_IN_INCLUDE,
        LENGTH_WITHOUT_BLOCKING,
        FORWARD,
        FORWARD_BY_NAME,
        COMPLETE,
        COMPLETE_IN_DISPATCH,
        COMPLETE_ON_SERVERS_CONTEXT,
        ASYNC_DISPATCH
    }

    private static Handler writingLate(Ending ending, String row) {
        Handler begin = (request, response) -> {
            rows(request).write("early");
            response.flushBuffer();
            rows(request).write(row);
        };
        return switch (ending) {
            case RETURN -> begin;
            case CLOSE_STREAM ->
                then(begin, response -> response.getOutputStream().close());
            case CLOSE_WRITER -> then(begin, response -> response.getWriter().close());
            case LENGTH_BY_ARRAY ->
                withLength(50_000, begin, response -> {
                    response.getOutputStream().write(new byte[20_000]);
                    response.getOutputStream().write(new byte[30_000]);
                });
            case LENGTH_BY_BYTE ->
                withLength(1, begin, response -> response.getOutputStream().write('a'));
            case LENGTH_BY_PRINT ->
                withLength(2, begin, response -> response.getOutputStream().print("ab"));
            case LENGTH_BY_TEXT ->
                withLength(
                        TEXT.getBytes(UTF_8).length,
                        begin,
                        response -> response.getWriter().print(TEXT));
            case LENGTH_BY_PRINTF ->
                withLength(
                        TEXT.getBytes(UTF_8).length + 1,
                        begin,
                        response -> response.getWriter().printf("%s%d", TEXT, 1));
            case LENGTH_AFTER_RESET_BUFFER ->
                (request, response) -> {
                    response.getOutputStream().write(new byte[10]);
                    response.resetBuffer();
                    writingLate(Ending.LENGTH_BY_ARRAY, row).handle(request, response);
                };
            case LENGTH_IN_INCLUDE -> {
                String part = site.route(
                        (request, response) -> response.getOutputStream().write(new byte[50_000]));
                yield (request, response) -> withLength(
                                50_000,
                                begin,
                                same -> request.getRequestDispatcher(part).include(request, same))
                        .handle(request, response);
            }
            case LENGTH_WITHOUT_BLOCKING ->
                (request, response) -> {
                    response.setContentLength(2);
                    begin.handle(request, response);
                    writeWithoutBlocking(request.startAsync(), response.getOutputStream());
                };
            case FORWARD -> {
                String target = site.route(begin);
                yield (request, response) ->
                        request.getRequestDispatcher(target).forward(request, response);
            }
            case FORWARD_BY_NAME ->
                (request, response) -> {
                    if (request.getAttribute("forwarded") != null) {
                        begin.handle(request, response);
                    } else {
                        request.setAttribute("forwarded", true);
                        site.context().getNamedDispatcher("routes").forward(request, response);
                    }
                };
            case COMPLETE ->
                (request, response) -> {
                    begin.handle(request, response);
                    AsyncContext async = request.startAsync();
                    async.start(async::complete);
                };
            case COMPLETE_IN_DISPATCH ->
                (request, response) -> {
                    rows(request).write("early");
                    response.flushBuffer();
                    request.startAsync().complete();
                    rows(request).write(row);
                };
            case COMPLETE_ON_SERVERS_CONTEXT ->
                (request, response) -> {
                    begin.handle(request, response);
                    AsyncContext servers = unwrapped(request).startAsync();
                    request.getAsyncContext().start(servers::complete);
                };
            case ASYNC_DISPATCH -> {
                String last = site.route((request, response) -> {});
                yield (request, response) -> {
                    begin.handle(request, response);
                    request.startAsync().dispatch(last);
                };
            }
        };
    }

    private interface Output {
        void to(HttpServletResponse response) throws Exception;
    }

    private static Handler then(Handler begin, Output end) {
        return (request, response) -> {
            begin.handle(request, response);
            end.to(response);
        };
    }

    private static Handler withLength(int length, Handler begin, Output body) {
        return (request, response) -> {
            response.setContentType("text/plain;charset=UTF-8");
            response.setContentLength(length);
            then(begin, body).handle(request, response);
            response.flushBuffer();
        };
    }

    private static void writeWithoutBlocking(AsyncContext async, ServletOutputStream out) {
        out.setWriteListener(new WriteListener() {
            private boolean written;

            @Override
            public void onWritePossible() throws IOException {
                if (!written) {
                    written = true;
                    out.write(new byte[2]);
                }
                if (out.isReady()) {
                    async.complete();
                }
            }

            @Override
            public void onError(Throwable failure) {
                async.complete();
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void aWriteAfterTheHeadersIsStoredWhenTheClientHasTheWholeResponse(Ending ending) {
        assertThat(call(writingLate(ending, "late"))).startsWith("200");
        assertThat(stored(site)).containsExactly("early", "late");
        assertStoredQuietly("early", "late");
    }

    @ParameterizedTest
    @EnumSource
    void aCommitThatFailsAfterTheHeadersBreaksTheResponse(Ending ending) {
        assertThat(call(writingLate(ending, BAD))).isEqualTo(BROKEN);
        assertLossIsLogged(CUT_OFF, "early");
        assertThat(Logs.ofLibrary().get(0).getThrown()).hasStackTraceContaining("refused");
    }

    @Test
    void theFirstRequestOfAConnectionIsCutOffTooWhileItUpgradesToHttp2() {
        HttpClient http = HttpClient.newBuilder().version(protocol).build();
        assertThat(awaited(send(http, site, "POST", writingLate(Ending.RETURN, BAD))))
                .isEqualTo(BROKEN);
        assertLossIsLogged(CUT_OFF, "early");
    }

    @Test
    void theServerDoesNotLogAFailedCommitASecondTime() {
        assertThat(call(writingLate(Ending.CLOSE_STREAM, BAD))).isEqualTo(BROKEN);
        site.awaitIdle();
        assertThat(Logs.all()).hasSize(1);
    }

    @Test
    void writesInTheMiddleOfTheBodyShareOneTransaction() {
        CompletableFuture<List<String>> midway = new CompletableFuture<>();
        call((request, response) -> {
            response.setContentLength(150_000);
            response.getOutputStream().write(new byte[100_000]);
            rows(request).write("first");
            response.getOutputStream().write(new byte[49_999]);
            response.flushBuffer();
            midway.complete(rows(request).write("second").read());
            response.getOutputStream().write(0);
        });
        assertThat(awaited(midway)).isEmpty();
        assertStoredQuietly("first", "second");
    }

    @Test
    void aLengthThatIsSetAfterTheBodyCommitsBeforeTheResponseEnds() {
        String outcome = call((request, response) -> {
            response.getWriter().print("ok");
            rows(request).write(BAD);
            response.setContentLength(2);
            response.flushBuffer();
        });
        assertThat(outcome).isEqualTo("500 sorry");
        assertStoredQuietly();
    }

    /** The responses that are complete while the servlet is still running. */
    enum Early {
        CLOSED,
        LENGTH_REACHED,
        LENGTH_ZERO,
        NO_CONTENT,
        NOT_MODIFIED,
        HEAD,
        REDIRECT
    }

    private String writeAfter(Early response, String row) {
        Handler handler = (request, servletResponse) -> {
            rows(request).write("early");
            switch (response) {
                case CLOSED -> servletResponse.getOutputStream().close();
                case LENGTH_REACHED -> {
                    servletResponse.setContentLength(1);
                    servletResponse.getOutputStream().write(' ');
                }
                case LENGTH_ZERO -> servletResponse.setContentLength(0);
                case NO_CONTENT -> servletResponse.setStatus(204);
                case NOT_MODIFIED -> servletResponse.setStatus(304);
                case HEAD -> servletResponse.setContentLength(10);
                case REDIRECT -> servletResponse.sendRedirect("/next");
            }
            if (response != Early.CLOSED && response != Early.REDIRECT) {
                servletResponse.flushBuffer();
            }
            rows(request).write(row);
        };
        return awaited(send(site, response == Early.HEAD ? "HEAD" : "POST", handler));
    }

    @ParameterizedTest
    @EnumSource
    void aWriteAfterACompleteResponseIsCommittedAtTheEndOfTheRequest(Early response) {
        assertThat(writeAfter(response, "late")).isIn("200", "204", "302", "304");
        assertStoredQuietly("early", "late");
    }

    @ParameterizedTest
    @EnumSource
    void aCommitThatFailsAfterACompleteResponseIsLogged(Early response) {
        String outcome = writeAfter(response, BAD);
        if (response == Early.REDIRECT && engine.isTomcat()) {
            assertThat(outcome).as("Tomcat has held the redirect back").isEqualTo("500 sorry");
        } else if (response == Early.LENGTH_REACHED && protocol == HTTP_2 && engine == Engine.UNDERTOW) {
            assertThat(outcome).as("Undertow has not ended the stream yet").isEqualTo(BROKEN);
            assertLossIsLogged(CUT_OFF, "early");
        } else {
            assertThat(outcome).isIn("200", "204", "302", "304");
            assertLossIsLogged(AFTER_RESPONSE, "early");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"late", BAD})
    void aResponseThatTheServerCompressesKeepsThePromise(String row) throws Exception {
        try (Server compressing = engine.start()) {
            Site compressed = setup().option(WebApp.Option.COMPRESSION).deployOn(compressing);
            String outcome = awaited(send(compressed, "POST", (request, response) -> {
                response.setContentType("text/plain");
                response.setContentLength(100_001);
                response.getOutputStream().write(new byte[100_000]);
                response.flushBuffer();
                rows(request).write(row);
                response.getOutputStream().write(0);
            }));
            assertThat(outcome.equals(BROKEN)).isEqualTo(row.equals(BAD));
            assertThat(outcome.length()).isLessThan(10_000);
            assertThat(stored(compressed)).isEqualTo(row.equals(BAD) ? List.of() : List.of(row));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"late", BAD})
    void aCompressionFilterAheadCannotFinishAResponseThatIsCutOff(String row) {
        site.inFront((request, response, chain) -> {
            try (Compressing compressing = new Compressing(response)) {
                chain.doFilter(request, compressing);
            }
        });
        String outcome = call((request, response) -> {
            response.getWriter().print("text");
            response.flushBuffer();
            rows(request).write(row);
        });
        if (row.equals(BAD)) {
            assertThat(outcome).isEqualTo(BROKEN);
            assertLossIsLogged(CUT_OFF);
        } else {
            assertThat(outcome).startsWith("200");
            assertStoredQuietly(row);
        }
    }

    /** Writes to the server's own stream, as a filter does that has taken the stream before it calls the chain. */
    private static final class Compressing extends HttpServletResponseWrapper implements AutoCloseable {
        private final PrintWriter writer;

        Compressing(ServletResponse response) throws IOException {
            super((HttpServletResponse) response);
            writer = new PrintWriter(new GZIPOutputStream(response.getOutputStream()), false, UTF_8);
        }

        @Override
        public PrintWriter getWriter() {
            return writer;
        }

        @Override
        public void close() {
            writer.close();
        }
    }
}
