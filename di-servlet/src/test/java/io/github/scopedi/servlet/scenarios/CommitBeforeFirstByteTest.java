package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Answers;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Transaction;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way to answer, with a commit that works and with one that throws, beside the same application without the filter. */
@ParameterizedClass(name = "{0}")
@MethodSource("io.github.scopedi.servlet.engines.Engine#available")
class CommitBeforeFirstByteTest {
    private static Server server;
    private static Server bareServer;
    private static Site site;
    private static Site bare;
    private static Map<String, Answers.Way> ways;

    /** The request that is being played. */
    private static volatile Play play;

    @Parameter
    Engine engine;

    private static final class Play {
        final CompletableFuture<Transaction> transaction = new CompletableFuture<>();
        final CompletableFuture<Callable<Boolean>> clientHasBytes = new CompletableFuture<>();
        final boolean commitThrows;

        Play(boolean commitThrows) {
            this.commitThrows = commitThrows;
        }

        void begin(ServletRequest request) {
            transaction.complete(DI.get(request, Transaction.class).onCommit(open -> {
                if (awaited(clientHasBytes).call()) {
                    open.note("too late");
                }
                if (commitThrows) {
                    throw new SQLException("refused");
                }
            }));
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws Exception {
        server = engine.start();
        bareServer = engine.start();
        site = Answers.withFiles(new Setup(Registration.REGISTER), engine)
                .module(Transaction.Module.class)
                .thenFilter("work", (request, response, chain) -> {
                    if (request.getDispatcherType() == DispatcherType.REQUEST) {
                        play.begin(request);
                    }
                    chain.doFilter(request, response);
                })
                .deployOn(server);
        site.errorPage((request, response) -> response.getWriter().print("sorry"));
        bare = Answers.withFiles(new Setup(Registration.NONE), engine).deployOn(bareServer);
        ways = Answers.addTo(site, engine);
        Answers.addTo(bare, engine);
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
        bareServer.close();
    }

    /** Returns all that the server sends, less the headers that go by the clock. */
    private static String ask(Server asked, Answers.Way way, Play played) throws IOException {
        play = played;
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), asked.port())) {
            socket.setSoTimeout((int) Waiting.LIMIT.toMillis());
            InputStream in = socket.getInputStream();
            AtomicBoolean hasRead = new AtomicBoolean();
            played.clientHasBytes.complete(() -> hasRead.get() || in.available() > 0);
            socket.getOutputStream()
                    .write("%s /app%s HTTP/1.1\r\nHost: localhost\r\n%s\r\nConnection: close\r\n\r\n"
                            .formatted(way.method(), way.path(), way.header())
                            .getBytes(ISO_8859_1));
            int first = in.read();
            hasRead.set(true);
            return ((char) first + new String(in.readAllBytes(), ISO_8859_1))
                    .replaceAll("(?im)^(Date|Last-Modified|ETag):.*\r\n", "");
        }
    }

    private static void forEachWay(ThrowingConsumer<Answers.Way> check) {
        List<String> faults = new ArrayList<>();
        ways.forEach((name, way) -> {
            Throwable fault = catchThrowable(() -> check.accept(way));
            if (fault != null) {
                faults.add(name + ": " + fault.toString().replaceAll("(?s)(.)\\1{20,}|(body){5,}", "..."));
            }
        });
        assertThat(faults).isEmpty();
        site.awaitIdle();
    }

    @Test
    void theCommitIsDoneBeforeTheClientHasAByteAndTheAnswerIsAsWithoutTheFilter() {
        forEachWay(way -> {
            Play played = new Play(false);
            String answer = ask(server, way, played);
            awaited(played.transaction).assertStory(Transaction.COMMITTED);
            assertThat(answer).matches("(?s)HTTP/1.1 [23].*").isEqualTo(ask(bareServer, way, new Play(false)));
        });
    }

    @Test
    void aCommitThatThrowsGives500WithNothingOfTheSuccess() {
        forEachWay(way -> {
            Play played = new Play(true);
            assertThat(ask(server, way, played))
                    .startsWith("HTTP/1.1 500")
                    .doesNotContain("Success", "Location", "body", "other");
            awaited(played.transaction).assertStory(Transaction.ROLLED_BACK);
        });
    }

    @Test
    void bothHoldOverHttp2() {
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();
        for (Site each : List.of(site, bare)) {
            stream(http, each, ways.get("nothing"), new Play(false));
        } // upgrades the connection
        forEachWay(way -> {
            Play works = new Play(false);
            assertThat(stream(http, site, way, works))
                    .startsWith("HTTP_2")
                    .isEqualTo(stream(http, bare, way, new Play(false)));
            awaited(works.transaction).assertStory(Transaction.COMMITTED);
            Play fails = new Play(true);
            assertThat(stream(http, site, way, fails))
                    .startsWith("HTTP_2 500 []")
                    .doesNotContain("body");
            awaited(fails.transaction).assertStory(Transaction.ROLLED_BACK);
        });
    }

    private static String stream(HttpClient http, Site asked, Answers.Way way, Play played) {
        play = played;
        AtomicBoolean hasHead = new AtomicBoolean();
        played.clientHasBytes.complete(hasHead::get);
        HttpRequest request = HttpRequest.newBuilder(asked.client().uri(way.path()))
                .method(way.method(), HttpRequest.BodyPublishers.noBody())
                .headers(way.header().split(": ", -1))
                .build();
        HttpResponse<String> reply = awaited(http.sendAsync(request, head -> {
            hasHead.set(true);
            return HttpResponse.BodySubscribers.ofString(ISO_8859_1);
        }));
        return reply.version() + " " + reply.statusCode() + " "
                + reply.headers().allValues("Success") + " " + reply.body();
    }
}
