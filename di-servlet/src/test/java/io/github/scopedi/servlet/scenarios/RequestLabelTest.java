package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Watching;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.net.Socket;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a listener reads as the label of a request, when the request's container opens. */
@ParameterizedClass(name = "{0}")
@MethodSource("engines")
class RequestLabelTest {
    private static final Handler LABEL =
            (request, response) -> response.getWriter().write(labelOf(DI.container(request)));
    private static final String REPLACEMENT = Character.toString(0xfffd);

    private static Server server;
    private static Site site;

    private final List<String> opened = new CopyOnWriteArrayList<>();
    private final Engine engine;
    private String path;

    RequestLabelTest(Engine engine) {
        this.engine = engine;
    }

    static Stream<Engine> engines() {
        return Engine.available();
    }

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws Exception {
        server = engine.start();
        site = new Setup(Registration.REGISTER)
                .module(Watching.class)
                .deployOn(server)
                .warmedUp();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    @BeforeEach
    void listen() {
        site.awaitIdle();
        site.reset();
        site.errorPage(LABEL);
        path = site.route(LABEL);
        Watching.observe(site, (event, container) -> {
            if (event.equals("opened")) {
                opened.add(labelOf(container));
            }
        });
    }

    private static String labelOf(Container container) {
        return container.label().orElse("no label");
    }

    /** Returns a path that leads to the same handler, and has one more segment. */
    private String through(String segment) {
        return path.replace("/do/", "/do/" + segment + "/");
    }

    /** Sends the path byte for byte, which an HTTP client would refuse to do, and returns the status line. */
    private String sendRaw(String target) throws IOException {
        try (Socket socket = site.client().connect(target, "Connection: close")) {
            return new String(socket.getInputStream().readNBytes(12), UTF_8);
        }
    }

    @Test
    void theLabelIsTheMethodAndThePathWithTheContextPathAndWithoutTheQuery() {
        String body =
                awaited(site.client().send("DELETE", path + "?token=secret")).body();

        assertThat(opened).containsExactly("DELETE /app" + path).containsExactly(body);
    }

    @Test
    void pathParametersAreLeftOutOfEverySegment() {
        site.client().get(through("orders;version=2;a=b") + ";jsessionid=SECRET?more;of=it");

        assertThat(opened).containsExactly("GET /app" + through("orders"));
    }

    @Test
    void percentEncodingStaysAsTheClientSentIt() {
        String encoded = through("caf%C3%a9%20%E2%80%AE%3Cb%3E");

        site.client().get(encoded);

        assertThat(opened).containsExactly("GET /app" + encoded);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x1b, 0x7f, 0x85, 0x2028, 0x202e, 0x2066})
    void aRawUnprintableCharacterIsRefusedByTheServerOrReplaced(int character) throws IOException {
        String status = sendRaw(through("a" + Character.toString(character) + "b"));

        if (opened.isEmpty()) {
            assertThat(status).as("%s", engine).endsWith(" 400");
        } else {
            assertThat(opened).singleElement().asString().contains(REPLACEMENT).matches("[^\\p{C}\\p{Zl}\\p{Zp}]*");
        }
    }

    /** Most servers refuse such characters, but a filter ahead may report a URI that it has decoded or got from a proxy. */
    private String labelBehindFilterThatReports(String uri) {
        site.inFront((request, response, chain) -> chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                    @Override
                    public String getRequestURI() {
                        return URLDecoder.decode(getQueryString(), UTF_8);
                    }
                },
                response));
        opened.clear();
        site.client().get(path + "?" + URLEncoder.encode(uri, UTF_8));
        assertThat(opened).hasSize(1);
        return opened.get(0);
    }

    @Test
    void controlLineSeparatorAndBidirectionalCharactersAreReplaced() {
        int[] characters = {
            0, '\t', '\n', '\r', 0x1b, 0x7f, 0x85, 0x9b, 0x61c, 0x200e, 0x200f, 0x2028, 0x2029, 0x202a, 0x202b, 0x202c,
            0x202d, 0x202e, 0x2066, 0x2067, 0x2068, 0x2069
        };

        assertThat(labelBehindFilterThatReports("/é" + new String(characters, 0, characters.length)))
                .isEqualTo("GET /é" + REPLACEMENT.repeat(characters.length));
    }

    @Test
    void aLabelHasAtMost200Characters() {
        String fitting = through("x".repeat(200 - ("GET /app" + through("")).length()));
        String tooLong = through("y".repeat(4000));

        site.client().get(fitting);
        site.client().get(tooLong);

        assertThat(opened)
                .containsExactly("GET /app" + fitting, ("GET /app" + tooLong).substring(0, 197) + "...")
                .allMatch(label -> label.length() == 200);
    }

    @Test
    void aLongLabelIsNotCutInTheMiddleOfACharacter() {
        String face = Character.toString(0x1f600);

        assertThat(labelBehindFilterThatReports("/a" + face.repeat(150))).isEqualTo("GET /a" + face.repeat(95) + "...");
    }

    @Test
    void laterDispatchesKeepTheLabel() {
        List<Handler> ways = List.of(
                (request, response) -> request.getRequestDispatcher(path).forward(request, response),
                (request, response) -> request.getRequestDispatcher(path).include(request, response),
                (request, response) -> request.startAsync().dispatch(path),
                (request, response) -> response.sendError(409),
                (request, response) -> {
                    throw new IllegalStateException();
                });
        for (Handler way : ways) {
            opened.clear();
            String first = site.route(way);

            String body = site.client().post(first).body();

            assertThat(opened).containsExactly("POST /app" + first).containsExactly(body);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"FORWARD", "INCLUDE", "ASYNC", "ERROR"})
    void aRequestThatFirstReachesTheFilterInALaterDispatchHasTheClientsMethodAndPath(DispatcherType type) {
        site.inFront((request, response, chain) -> {
            if (request.getDispatcherType() != DispatcherType.REQUEST) {
                chain.doFilter(request, response); // Jetty also gives this filter the async dispatch
                return;
            }
            switch (type) {
                case FORWARD -> request.getRequestDispatcher(path).forward(request, response);
                case INCLUDE -> request.getRequestDispatcher(path).include(request, response);
                case ASYNC -> request.startAsync().dispatch(path);
                default -> throw new IllegalStateException();
            }
        });

        site.client().post("/do/from%20client;jsessionid=SECRET?token=secret");

        assertThat(opened).containsExactly("POST /app/do/from%20client");
    }

    @Test
    void aPathThatNoServletServesIsTheLabelOfItsErrorPage() {
        assertThat(site.client().post("/nowhere").body()).isEqualTo("POST /app/nowhere");
    }

    @Test
    void subContainersInheritTheLabelAndKeepItWhenTheServerReusesTheRequest() {
        CompletableFuture<Container> work = new CompletableFuture<>();
        String first = site.route(
                (request, response) -> work.complete(DI.container(request).subContainer()));

        site.client().get(first);
        site.client().post(path);
        awaited(work).close();

        eventually(() ->
                assertThat(awaited(work).parent().orElseThrow().isClosed()).isTrue());
        assertThat(opened).containsExactly("GET /app" + first, "GET /app" + first, "POST /app" + path);
        assertThat(awaited(work).label()).contains("GET /app" + first);
    }
}
