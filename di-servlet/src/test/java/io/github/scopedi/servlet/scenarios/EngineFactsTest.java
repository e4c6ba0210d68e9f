package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.TomcatServer;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Flood;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.Site;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSessionIdListener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The engines' own behaviour, without the filter. The filter is built around these facts, so a failure here after an
 * upgrade says which of its assumptions to look at. Facts that show through the filter are checked where they do.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class EngineFactsTest extends OnOwnServer {
    private static final String DESTROYED = "requestDestroyed";

    private final List<String> events = new CopyOnWriteArrayList<>();

    @Test
    void onlyJettyDestroysTheRequestBeforeItsErrorPage() throws Exception {
        deploy().call((request, response) -> {
            throw new IllegalStateException("thrown by the test");
        });

        eventually(() -> assertThat(events).contains(DESTROYED, "error page"));
        assertThat(events.get(0)).isEqualTo(engine.isJetty() ? DESTROYED : "error page");
    }

    @Test
    void onlyTomcatDestroysAnAsyncRequestOnceAndLast() throws Exception {
        Site site = deploy();
        AsyncContext async = park(site);
        async.dispatch(site.route((request, response) -> {}));

        eventually(() -> assertThat(events).contains(DESTROYED, "onComplete"));
        if (engine.isTomcat()) {
            assertThat(events).containsExactly("onComplete", DESTROYED);
        } else {
            assertThat(events).startsWith(DESTROYED, DESTROYED).contains("onComplete");
        }
    }

    @Test
    void tomcatBefore11NeverCompletesARequestThatThrowsAfterStartAsync() throws Exception {
        Site site = deploy();
        String path = site.route((request, response) -> {
            listenTo(request.startAsync());
            throw new IllegalStateException("thrown by the test");
        });
        try (Socket socket = site.client().connect(path, "Connection: close")) {
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 500");
        }

        eventually(() -> assertThat(events).contains("onError"));
        if (engine == Engine.TOMCAT_9 || engine == Engine.TOMCAT_10) {
            stopServer();
            assertThat(events).doesNotContain("onComplete", DESTROYED);
        } else {
            eventually(() -> assertThat(events).contains("onComplete"));
        }
    }

    /** This, and the one above, are what the filter's thread on Tomcat is there for. */
    @Test
    void tomcatDropsAnAsyncRequestWhoseWorkerFailsJustAsTheDispatchReturns() throws Exception {
        assumeTrue(engine.isTomcat());
        Queue<ServletResponse> doomed = new ConcurrentLinkedQueue<>();
        ((TomcatServer) server).afterEachDispatch(Flood.ofNextIn(doomed));
        Site site = deploy();
        CompletableFuture<HttpServletRequest> served = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            listenTo(request.startAsync());
            doomed.add(response);
            served.complete(request);
        });
        try (Socket socket = site.client().connect(path)) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        eventually(() -> assertThat(catchThrowable(awaited(served)::getMethod)).hasMessageContaining("recycled"));
        assertThat(events).isEmpty();
    }

    @Test
    void jettyReportsNoErrorOfAnAsyncDispatch() throws Exception {
        Site site = deploy();
        park(site).dispatch(site.route((request, response) -> {
            throw new IllegalStateException("thrown by the test");
        }));

        eventually(() -> assertThat(events).contains("onComplete"));
        assertThat(events.contains("onError")).isEqualTo(!engine.isJetty());
    }

    @Test
    void aSecondStartAsyncDropsTheListeners() throws Exception {
        Site site = deploy();
        CompletableFuture<AsyncContext> second = new CompletableFuture<>();
        park(site).dispatch(site.route((request, response) -> {
            AsyncContext async = request.startAsync();
            Listening.to(async, (callback, event) -> events.add("second " + callback));
            second.complete(async);
        }));
        eventually(() -> assertThat(events).contains("onStartAsync"));
        awaited(second).complete();

        eventually(() -> assertThat(events).contains("second onComplete"));
        assertThat(events).doesNotContain("onComplete");
    }

    @Test
    void undertowClearsTheAttributesOfAFailedRequestBeforeItCompletes() throws Exception {
        CompletableFuture<Object> attribute = new CompletableFuture<>();
        deploy().call((request, response) -> {
            request.setAttribute("mine", "still there");
            AsyncContext async = request.startAsync();
            async.setTimeout(Waiting.SHORT_TIME_OUT);
            Listening.to(async, (callback, event) -> {
                if (callback.equals("onComplete")) {
                    attribute.complete(request.getAttribute("mine"));
                }
            });
        });

        assertThat(awaited(attribute)).isEqualTo(engine == Engine.UNDERTOW ? null : "still there");
    }

    @Test
    void aKeptRequestShowsTheNextOnesAttributesOnJetty() throws Exception {
        Site site = deploy();
        CompletableFuture<HttpServletRequest> kept = new CompletableFuture<>();
        String first = site.route((request, response) -> kept.complete(request));
        CompletableFuture<Object> seen = new CompletableFuture<>();
        String second = site.route((request, response) -> {
            request.setAttribute("user", "the next one");
            try {
                seen.complete(awaited(kept).getAttribute("user"));
            } catch (IllegalStateException e) {
                seen.complete("refused");
            }
        });
        try (Socket socket = site.client().connect(first)) {
            socket.getOutputStream()
                    .write(("GET /app" + second + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(UTF_8));

            assertThat(awaited(seen))
                    .isEqualTo(engine.isJetty() ? "the next one" : engine.isTomcat() ? "refused" : null);
        }
    }

    @Test
    void onlyJettyEndsAnAsyncRequestBeforeItDestroysTheFilters() throws Exception {
        Site site = deploy();
        park(site);
        events.clear();
        stopServer();

        assertThat(events).contains("filter destroyed");
        assertThat(events.subList(0, events.indexOf("filter destroyed")).contains("onComplete"))
                .isEqualTo(engine.isJetty());
        if (engine == Engine.UNDERTOW) {
            assertThat(events).doesNotContain("onComplete", "onError", "onTimeout");
        } else if (engine.isTomcat()) {
            assertThat(events).doesNotContain(DESTROYED);
        }
    }

    @Test
    void jettyLetsAnAsyncRequestFinishIfItIsSetToStopGracefully() throws Exception {
        Site site = deploy();
        CompletableFuture<AsyncContext> async = new CompletableFuture<>();
        String path = site.route((request, response) -> async.complete(listenTo(request.startAsync())));
        try (Socket socket = site.client().connect(path, "Connection: close")) {
            site.awaitReturn();
            int port = server.port();
            server.stopGracefully();
            FutureTask<Boolean> stopping = new FutureTask<>(() -> {
                stopServer();
                return true;
            });
            new Thread(stopping).start();
            if (engine.isJetty()) {
                eventually(() -> assertThat(
                                catchThrowable(() -> new Socket(InetAddress.getLoopbackAddress(), port).close()))
                        .isNotNull());
                assertThat(events).doesNotContain("onComplete", "filter destroyed");
                awaited(async).complete();
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 200");
                socket.shutdownOutput();
            }
            assertThat(stopping.get(2, TimeUnit.MINUTES)).isTrue();
        }
        assertThat(events).contains("filter destroyed");
    }

    @Test
    void undertowStartsFiltersAfterServletsAndOnlyAtTheFirstRequest() throws Exception {
        Site site = setup().thenFilter("noting", new Noting(true))
                .then(context -> context.addServlet("early", new HttpServlet() {
                            private static final long serialVersionUID = 1L;

                            @Override
                            public void init() {
                                events.add("servlet started");
                            }
                        })
                        .setLoadOnStartup(1))
                .deployOn(server);
        events.add("deployed");
        site.call((request, response) -> {});

        assertThat(events)
                .isEqualTo(
                        engine == Engine.UNDERTOW
                                ? List.of("servlet started", "deployed", "filter started", "pass")
                                : List.of("filter started", "servlet started", "deployed", "pass"));
    }

    @Test
    void onlyTomcatRunsAFilterOnceThatIsMappedTwice() throws Exception {
        setup().thenFilter("noting", new Noting(true))
                .then(context -> context.getFilterRegistration("noting").addMappingForUrlPatterns(null, true, "/do/*"))
                .deployOn(server)
                .call((request, response) -> {});

        assertThat(Collections.frequency(events, "pass")).isEqualTo(engine.isTomcat() ? 1 : 2);
    }

    @Test
    void onlyJettyHidesASessionWhileItsIdChanges() throws Exception {
        CompletableFuture<Void> has = new CompletableFuture<>();
        CompletableFuture<Void> changing = new CompletableFuture<>();
        CompletableFuture<Boolean> hidden = new CompletableFuture<>();
        HttpSessionIdListener pause = (event, oldId) -> {
            changing.complete(null);
            awaited(hidden);
        };
        Site site = setup().then(context -> context.addListener(pause)).deployOn(server);
        Browser user = new Browser(site.client());
        user.get(site.route((request, response) -> request.getSession()));

        CompletableFuture<String> other = user.send(site.route((request, response) -> {
            request.getSession();
            has.complete(null);
            awaited(changing);
            hidden.complete(request.getSession(false) == null);
        }));
        awaited(has);
        user.get(site.route((request, response) -> request.changeSessionId()));
        awaited(other);

        assertThat(awaited(hidden)).isEqualTo(engine.isJetty());
    }

    /** Another application keeps the id in use here. A change of id does so too, for a moment that no test can hold. */
    @Test
    void jettyStartsASessionUnderARequestedIdThatIsInUseAndRefusesASecondRequestThatHasIt() throws Exception {
        assumeTrue(engine.isJetty());
        Site other = setup().at("/other").deployOn(server);
        Browser user = new Browser(other.client());
        user.get(other.route((request, response) -> request.getSession()));
        String id = user.sessionId();
        Site site = deploy();
        Browser moved = user.at(site.client());

        String answer = moved.get(site.route((request, response) -> {
            events.add(moved.get(site.route((sibling, reply) ->
                    reply.getWriter().write(sibling.getSession().getId()))));
            response.getWriter().print(catchThrowable(request::getSession));
        }));

        assertThat(events).contains(id);
        assertThat(answer).isEqualTo("java.lang.IllegalStateException: Create session failed");
    }

    private Site deploy() throws Exception {
        Site site = setup().thenFilter("noting", new Noting(false))
                .then(context -> context.addListener(new ServletRequestListener() {
                    @Override
                    public void requestDestroyed(ServletRequestEvent event) {
                        events.add(DESTROYED);
                    }
                }))
                .deployOn(server);
        site.errorPage((request, response) -> events.add("error page"));
        return site;
    }

    private AsyncContext park(Site site) {
        CompletableFuture<AsyncContext> async = new CompletableFuture<>();
        var unused = site.send((request, response) -> async.complete(listenTo(request.startAsync())));
        site.awaitReturn();
        return awaited(async);
    }

    private AsyncContext listenTo(AsyncContext async) {
        async.setTimeout(0);
        Listening.to(async, (callback, event) -> events.add(callback));
        return async;
    }

    private final class Noting implements Filter {
        private final boolean everything;

        Noting(boolean everything) {
            this.everything = everything;
        }

        @Override
        public void init(FilterConfig config) {
            if (everything) {
                events.add("filter started");
            }
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            if (everything) {
                events.add("pass");
            }
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {
            events.add("filter destroyed");
        }
    }
}
