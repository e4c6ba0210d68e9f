package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Rows;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs its tests in an application with a participant, on each server, over HTTP/1.1 and HTTP/2. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("serversAndProtocols")
abstract class WithRows {
    /** The outcome of a response that the client could not read to its end. */
    static final String BROKEN = "broken";

    static final String CUT_OFF = "has cut the response off";
    static final String AFTER_RESPONSE = "was already complete";
    static final String NOT_CUT_OFF = "may take it for a success";

    static Server server;
    static Site site;

    @Parameter(0)
    Engine engine;

    @Parameter(1)
    HttpClient.Version protocol;

    static Stream<Arguments> serversAndProtocols() {
        return Engine.available()
                .flatMap(engine -> Stream.of(HttpClient.Version.values()).map(each -> Arguments.of(engine, each)));
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws Exception {
        server = engine.start();
        site = setup().deployOn(server).warmedUp();
    }

    static Setup setup() {
        return new Setup(Registration.REGISTER).module(Rows.Module.class);
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void forgetEarlierTests() {
        site.awaitIdle();
        site.reset();
        site.errorPage((request, response) -> response.getWriter().print("sorry"));
        stored(site).clear();
        Logs.clear();
    }

    static Rows rows(ServletRequest request) {
        return DI.get(request, Rows.class);
    }

    static List<String> stored(Site at) {
        return at.application().get(Rows.Table.class).rows();
    }

    static ServletRequest unwrapped(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper ? unwrapped(wrapper.getRequest()) : request;
    }

    /** Returns the status and the body, or {@link #BROKEN}. */
    String call(Handler handler) {
        return awaited(send(site, "POST", handler));
    }

    /** Each request has a connection of its own, so that a response that is cut off cannot affect the next test. */
    CompletableFuture<String> send(Site to, String method, Handler handler) {
        HttpClient http = HttpClient.newBuilder().version(protocol).build();
        if (protocol == HttpClient.Version.HTTP_2) {
            HttpRequest upgrade = HttpRequest.newBuilder(to.client().uri(to.route((request, response) -> {})))
                    .build();
            assertThat(awaited(http.sendAsync(upgrade, HttpResponse.BodyHandlers.discarding()))
                            .version())
                    .isEqualTo(protocol);
            to.awaitIdle();
        }
        return send(http, to, method, handler);
    }

    static CompletableFuture<String> send(HttpClient http, Site to, String method, Handler handler) {
        HttpRequest request = HttpRequest.newBuilder(to.client().uri(to.route(handler)))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .header("Accept-Encoding", "gzip")
                .build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .handle((reply, failure) ->
                        failure != null ? BROKEN : (reply.statusCode() + " " + reply.body()).strip());
    }

    /** Waits for the end of the request, and checks that these rows are stored and that the library has logged nothing. */
    void assertStoredQuietly(String... rows) {
        site.awaitIdle();
        assertThat(stored(site)).containsExactly(rows);
        assertThat(Logs.messagesOfLibrary()).isEmpty();
    }

    /** Waits for the end of the request, and checks that only these rows are stored and that one error says so. */
    void assertLossIsLogged(String wording, String... rows) {
        site.awaitIdle();
        eventually(() -> assertThat(Logs.messagesOfLibrary())
                .singleElement()
                .asString()
                .contains("SEVERE", "/app/do/", "could not be committed", wording));
        assertThat(stored(site)).containsExactly(rows);
    }
}
