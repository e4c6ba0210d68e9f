package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.ProbeModule;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpUpgradeHandler;
import jakarta.servlet.http.WebConnection;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;

/** Requests that stay on the engine's thread: plain, forwarded, included and failing. */
class DispatchTest extends OnSharedSite {
    private final RuntimeException thrown = new IllegalArgumentException("thrown by the test");

    @Test
    void runsOnTheEngineAndApiThatItsNameSays() {
        assertThat(site.context().getServerInfo()).contains(engine.serverInfo);
        assertThat(site.context().getMinorVersion()).isEqualTo(engine.servletMinorVersion);
    }

    @Test
    void everyWayToAskGivesTheSameObject() {
        CompletableFuture<List<Object>> seen = new CompletableFuture<>();
        site.call((request, response) -> seen.complete(List.of(
                DI.get(request, "probe"),
                DI.get(request, "probe", Probe.class),
                DI.get(request, Probe.class),
                DI.get(request, ProbeModule.PROBE),
                DI.get(new HttpServletRequestWrapper(request), Probe.class),
                DI.get(((ServletRequestWrapper) request).getRequest(), Probe.class),
                ((Container) request.getAttribute(DI.REQUEST_ATTRIBUTE)).get(Probe.class))));

        assertThat(awaited(seen)).containsOnly(site.assertStory(CLOSED));
    }

    @Test
    void eachRequestGetsANewSubContainerOfTheApplication() {
        List<Container> containers = new CopyOnWriteArrayList<>();
        List<Container> parents = new CopyOnWriteArrayList<>();
        String path = site.route((request, response) -> {
            use(request, "servlet");
            containers.add(DI.container(request));
            parents.add(DI.container(request).parent().orElseThrow());
        });
        site.client().get(path);
        site.client().get(path);

        eventually(
                () -> assertThat(containers).hasSize(2).doesNotHaveDuplicates().allMatch(Container::isClosed));
        assertThat(parents).containsOnly(site.application());
        assertThat(site.stories()).hasSize(2);
    }

    @Test
    void aRequestThatAsksForNothingMakesNothing() {
        assertThat(site.call((request, response) -> response.getWriter().write("ok"))
                        .body())
                .isEqualTo("ok");

        assertThat(site.stories()).isEmpty();
    }

    @Test
    void theContainerOutlivesAResponseThatIsSentEarly() {
        CompletableFuture<Void> received = new CompletableFuture<>();
        HttpResponse<String> reply = site.call((request, response) -> {
            use(request, "before");
            response.setContentLength(2);
            response.getOutputStream().write("ok".getBytes(UTF_8));
            response.getOutputStream().close();
            awaited(received);
            use(request, "after");
        });
        received.complete(null);

        assertThat(reply.body()).isEqualTo("ok");
        site.assertStory("before", "after", CLOSED);
    }

    @Test
    void aForwardAndAnIncludeShareTheContainer() {
        String included = site.route((request, response) -> use(request, "included"));
        String forwarded = site.route((request, response) -> {
            use(request, "forwarded");
            request.getRequestDispatcher(included).include(request, response);
            use(request, "after include");
        });
        site.call((request, response) -> {
            use(request, "servlet");
            request.getRequestDispatcher(forwarded).forward(request, response);
            use(request, "after forward");
        });

        site.assertStory("servlet", "forwarded", "included", "after include", "after forward", CLOSED);
    }

    @Test
    void anExceptionFailsTheContainerAndGoesOnUnchangedToAnErrorPageWithOpenObjects() {
        CompletableFuture<Throwable> passed = new CompletableFuture<>();
        site.inFront((request, response, chain) -> {
            try {
                chain.doFilter(request, response);
            } catch (RuntimeException e) {
                passed.complete(e);
                use(request, "filter has returned");
                throw e;
            }
        });
        HttpResponse<String> reply = site.call((request, response) -> {
            use(request, "servlet");
            throw thrown;
        });

        assertThat(reply.statusCode()).isEqualTo(500);
        assertThat(reply.body()).isEqualTo("sorry");
        assertThat(awaited(passed)).isSameAs(thrown);
        assertThat(site.assertStory("servlet", "filter has returned", "error page", FAILED, CLOSED)
                        .failure())
                .isSameAs(thrown);
    }

    @Test
    void anErrorFailsTheContainerToo() {
        site.call((request, response) -> {
            use(request, "servlet");
            throw new AssertionError("thrown by the test");
        });

        assertThat(site.assertStory("servlet", "error page", FAILED, CLOSED).failure())
                .hasStackTraceContaining("AssertionError: thrown by the test");
    }

    @Test
    void sendErrorReachesTheErrorPageAndIsNoFailure() {
        HttpResponse<String> reply = site.call((request, response) -> {
            use(request, "servlet");
            response.sendError(409);
        });

        assertThat(reply.statusCode()).isEqualTo(409);
        site.assertStory("servlet", "error page", CLOSED);
    }

    @Test
    void anExceptionThatTheIncludingServletCatchesIsNoFailure() {
        String included = site.route((request, response) -> {
            throw thrown;
        });
        site.call((request, response) -> {
            try {
                request.getRequestDispatcher(included).include(request, response);
            } catch (RuntimeException e) {
                use(request, "caught");
            }
        });

        site.assertStory("caught", CLOSED);
    }

    @Test
    void anErrorPageThatThrowsFailsTheContainer() {
        site.errorPage((request, response) -> {
            use(request, "error page");
            throw thrown;
        });
        CompletableFuture<?> reply = site.send((request, response) -> response.sendError(404));

        assertThat(site.assertStory("error page", FAILED, CLOSED).failure()).isSameAs(thrown);
        eventually(() -> assertThat(reply).isDone());
    }

    @Test
    void anExceptionAfterTheResponseHasBegunClosesTheContainer() {
        site.errorPage((request, response) -> {});
        CompletableFuture<?> reply = site.send((request, response) -> {
            use(request, "servlet");
            response.flushBuffer();
            throw thrown;
        });

        site.assertStory("servlet", FAILED, CLOSED);
        eventually(() -> assertThat(reply).isDone());
    }

    @Test
    void anUnmappedUrlGetsAContainerForItsErrorPage() {
        List<String> filtered = new CopyOnWriteArrayList<>();
        site.inFront((request, response, chain) -> {
            filtered.add("REQUEST");
            chain.doFilter(request, response);
        });
        HttpResponse<String> reply = site.client().get("/nowhere");

        assertThat(reply.statusCode()).isEqualTo(404);
        assertThat(filtered).hasSize(engine.isTomcat() ? 0 : 1);
        site.assertStory("error page", CLOSED);
    }

    @Test
    void aRequestThatHasNotPassedTheFilterIsToldHowToRegisterIt() {
        CompletableFuture<Throwable> refusal = new CompletableFuture<>();
        site.inFront((request, response, chain) -> refusal.complete(catchThrowable(() -> DI.get(request, "probe"))));
        site.call((request, response) -> {});

        assertThat(awaited(refusal))
                .hasMessageContainingAll("has not passed a DIFilter", "register(servletContext)", "web.xml")
                .isInstanceOfSatisfying(
                        DIException.class, e -> assertThat(e.kind()).isEqualTo(DIException.Kind.NOT_FOUND));
    }

    @Test
    void aClientThatGoesAwayDuringTheResponseFailsTheContainer() throws IOException {
        site.errorPage((request, response) -> {});
        String path = site.route((request, response) -> {
            use(request, "servlet");
            Flood.untilRefused(response);
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        assertThat(site.assertStory("servlet", FAILED, CLOSED).failure()).isInstanceOf(IOException.class);
    }

    @Test
    void aProtocolUpgradeWorksAndClosesTheContainer() throws IOException {
        assumeFalse(engine == Engine.JETTY_12_0, "it does not implement upgrade");
        CompletableFuture<Boolean> looksAsync = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            use(request, "servlet");
            response.setStatus(101);
            response.setHeader("Upgrade", "greeting");
            response.setHeader("Connection", "Upgrade");
            request.upgrade(Greeting.class);
            looksAsync.complete(request.isAsyncStarted()
                    && catchThrowable(request::getAsyncContext) instanceof IllegalStateException);
        });
        try (Socket socket = site.client().connect(path, "Upgrade: greeting", "Connection: Upgrade")) {
            BufferedReader reader = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            assertThat(reader.readLine()).startsWith("HTTP/1.1 101");
            assertThat(reader.lines().filter(line -> line.equals("hello")).findFirst())
                    .isPresent();
        }

        assertThat(awaited(looksAsync)).isEqualTo(engine.isJetty());
        site.assertStory("servlet", CLOSED);
    }

    @Test
    void closersRunWithTheApplicationsClassLoader() {
        CompletableFuture<ClassLoader> loader = new CompletableFuture<>();
        site.call((request, response) -> use(request, "servlet")
                .onClose(() -> loader.complete(Thread.currentThread().getContextClassLoader())));

        assertThat(awaited(loader))
                .isSameAs(site.context().getClassLoader())
                .isNotSameAs(getClass().getClassLoader());
    }

    @Test
    void aFailingCloserIsLoggedAndLeavesTheResponseAlone() {
        HttpResponse<String> reply = site.call((request, response) -> {
            use(request, "servlet").onClose(() -> {
                throw thrown;
            });
            response.getWriter().write("ok");
        });

        assertThat(reply.statusCode()).isEqualTo(200);
        assertThat(reply.body()).isEqualTo("ok");
        eventually(() -> assertThat(Logs.ofLibrary()).singleElement().satisfies(record -> {
            assertThat(record.getLevel()).isEqualTo(Level.SEVERE);
            assertThat(record.getMessage()).contains("\"POST /app/do/");
            assertThat(record.getThrown()).isInstanceOf(DIException.class).hasStackTraceContaining(thrown.toString());
        }));
    }

    /** A protocol that says one word and hangs up. */
    public static final class Greeting implements HttpUpgradeHandler {
        @Override
        public void init(WebConnection connection) {
            try {
                connection.getOutputStream().write("hello\n".getBytes(UTF_8));
                connection.getOutputStream().flush();
                connection.close();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void destroy() {}
    }
}
