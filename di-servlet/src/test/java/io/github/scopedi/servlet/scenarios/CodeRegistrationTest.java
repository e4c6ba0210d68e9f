package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Listening;
import io.github.scopedi.servlet.site.ProbeModule;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.GenericFilter;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a filter that is made in code can do, and can get wrong. */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class CodeRegistrationTest extends OnOwnServer {
    private final Container application =
            Container.builder().install(new ProbeModule()).build();
    private final DIFilter filter = new DIFilter(application);

    @Test
    void registerPutsTheFilterAheadOfThoseAddedBefore() throws Exception {
        Site site = setup().thenFilter("earlier", (request, response, chain) -> {
                    use(request, "earlier filter");
                    chain.doFilter(request, response);
                })
                .then(filter::register)
                .deployOn(server);
        site.call((request, response) -> use(request, "servlet"));

        site.assertStory("earlier filter", "servlet", CLOSED);
    }

    @Test
    void withoutTheServletModuleThereIsNoInjectedRequest() throws Exception {
        Site site = setup().then(filter::register).deployOn(server);

        assertThat(site.call((request, response) -> response.getWriter()
                                .print(DI.container(request)
                                        .find(HttpServletRequest.class)
                                        .isPresent()))
                        .body())
                .isEqualTo("false");
    }

    @Test
    void aChildContainerServesRequestsWithItsParentsServletModule() throws Exception {
        try (Container parent = Container.builder().install(DI.servletModule()).build()) {
            Container child = parent.child("web", new ProbeModule());
            Site site = setup().then(new DIFilter(child)::register).deployOn(server);
            site.call((request, response) ->
                    use(request, DI.get(request, HttpServletRequest.class).getMethod()));

            site.assertStory("POST", CLOSED);
        }
    }

    @Test
    void aFilterMayBeMappedToAServletByName() throws Exception {
        Site site = setup().then(
                        context -> context.addFilter("di", filter).addMappingForServletNames(null, true, "routes"))
                .deployOn(server);
        site.park().async().dispatch(site.route((request, response) -> {
            throw new IllegalStateException("thrown by the test");
        }));

        site.assertStory("servlet", "error page", FAILED, CLOSED);
    }

    /** Tomcat 10.1 drops this request without a callback, as it does one whose worker fails at the wrong moment. */
    @Test
    void aRequestThatGoesAsyncAndFailsOutOfTheFiltersSightLeaksNothing() throws Exception {
        Site site = setup().then(
                        context -> context.addFilter("di", filter).addMappingForUrlPatterns(null, true, "/do/*"))
                .deployOn(server)
                .warmedUp();
        site.inFront((request, response, chain) -> {
            chain.doFilter(request, response);
            request.startAsync().setTimeout(0);
            // Without any listener, Jetty would ignore the exception and keep the request going.
            Listening.to(request.getAsyncContext(), (callback, event) -> {});
            throw new IllegalStateException("thrown by the test");
        });
        site.errorPage((request, response) -> {});
        CompletableFuture<?> reply = site.send((request, response) -> use(request, "servlet"));

        site.assertStory("servlet", CLOSED);
        eventually(() -> assertThat(reply).isDone());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFailureOfClosingGoesToTheHandlerAndNeverReplacesTheException(boolean isError) throws Exception {
        List<DIException> failures = new CopyOnWriteArrayList<>();
        Site site = setup().then(filter.onCloseError(failures::add)::register).deployOn(server);
        site.errorPage((request, response) -> response.getWriter()
                .print(((Throwable) request.getAttribute(RequestDispatcher.ERROR_EXCEPTION)).getMessage()));
        HttpResponse<String> reply = site.call((request, response) -> {
            use(request, "servlet").onClose(() -> {
                if (isError) {
                    throw new AssertionError("from the closer");
                }
                throw new IllegalArgumentException("from the closer");
            });
            throw new IllegalStateException("from the servlet");
        });

        assertThat(reply.body()).isEqualTo("from the servlet");
        eventually(() -> assertThat(failures).hasSize(1));
        assertThat(failures.get(0)).hasStackTraceContaining("from the closer");
        assertThat(failures.get(0).kind()).isEqualTo(DIException.Kind.CLOSE_FAILED);
        assertThat(Logs.ofLibrary()).isEmpty();
    }

    @Test
    void aHandlerThatThrowsIsLoggedTogetherWithTheFailure() throws Exception {
        filter.onCloseError(failure -> {
            throw new IllegalStateException("from the handler");
        });
        Site site = setup().then(filter::register).deployOn(server);
        HttpResponse<String> reply =
                site.call((request, response) -> use(request, "servlet").onClose(() -> {
                    throw new IllegalArgumentException("from the closer");
                }));

        assertThat(reply.statusCode()).isEqualTo(200);
        eventually(() -> assertThat(Logs.ofLibrary())
                .extracting(LogRecord::getThrown)
                .satisfiesExactly(
                        first -> assertThat(first).hasStackTraceContaining("from the closer"),
                        second -> assertThat(second).hasMessage("from the handler")));
    }

    @Test
    void settingsAreRefusedWhenNegativeOrLate() throws Exception {
        assertThatThrownBy(() -> filter.linger(Duration.ofSeconds(-1))).hasMessageContaining("linger limit is PT-1S");
        assertThatThrownBy(() -> filter.drain(Duration.ofSeconds(-1))).hasMessageContaining("drain limit is PT-1S");
        Duration forever = Duration.ofSeconds(Long.MAX_VALUE);
        setup().then(filter.linger(forever).drain(forever)::register)
                .deployOn(server)
                .warmedUp();

        assertThatIllegalStateException()
                .isThrownBy(() -> filter.drain(Duration.ZERO))
                .withMessageContaining("running");
    }

    @Test
    void registeringTwiceIsRefused() {
        assertThatThrownBy(() -> setup().then(filter::register)
                        .then(new DIFilter(application)::register)
                        .deployOn(server))
                .hasStackTraceContaining("call register only once");
    }

    @Test
    void aContainerWhoseNextScopeIsNotTheRequestsIsWarnedOfAndStillServes() throws Exception {
        Container layered = Container.builder(Scope.APP, new Scope("tenant"), Scope.REQUEST)
                .install(new ProbeModule())
                .build();
        setup().then(new DIFilter(layered)::register).deployOn(server).warmedUp();

        assertThat(Logs.messagesOfLibrary())
                .singleElement()
                .asString()
                .contains("WARNING", "\"tenant\"", "Scope.REQUEST");
    }

    @Test
    void anExceptionFromAFirstPassThatIsAnIncludeOrForwardIsAFailureOnlyIfNobodyCatchesIt() throws Exception {
        RuntimeException thrown = new IllegalStateException("thrown by the test");
        Site site = setup().then(context -> {
                    context.addFilter("di", filter).addMappingForUrlPatterns(null, true, "/do/*");
                    context.addServlet("outside", new Outside()).addMapping("/outside");
                })
                .deployOn(server)
                .warmedUp();
        String bad = site.route((request, response) -> {
            use(request, "target");
            throw thrown;
        });
        for (String way : List.of("include", "forward")) {
            site.reset();
            site.errorPage((request, response) -> {});
            assertThat(site.client().post("/outside?catch&" + way + "=" + bad).statusCode())
                    .isEqualTo(200);
            site.assertStory("target", CLOSED);

            site.ledger().clear();
            assertThat(site.client().post("/outside?" + way + "=" + bad).statusCode())
                    .isEqualTo(500);
            assertThat(site.assertStory("target", FAILED, CLOSED).failure()).isSameAs(thrown);
        }
    }

    private static final class Outside extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            try {
                if (request.getParameter("include") != null) {
                    request.getRequestDispatcher(request.getParameter("include"))
                            .include(request, response);
                } else {
                    request.getRequestDispatcher(request.getParameter("forward"))
                            .forward(request, response);
                }
            } catch (RuntimeException e) { // Undertow wraps it
                if (request.getParameter("catch") == null) {
                    throw e;
                }
            }
        }
    }

    @Test
    void jettyServesAgainAfterAStopWithTheFilterThatIsRegisteredThen() throws Exception {
        assumeTrue(engine.isJetty());
        AtomicInteger starts = new AtomicInteger();
        var jetty = new org.eclipse.jetty.server.Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        jetty.setHandler(engine.embeddedJettyContext((classes, context) -> {
            new DIFilter(Container.builder()
                            .add(Def.value(starts.incrementAndGet()))
                            .build())
                    .register(context);
            if (context.getServletRegistration("start") == null) {
                context.addServlet("start", new TellsItsStart()).addMapping("/");
            }
        }));
        for (int start = 1; start <= 3; start++) {
            jetty.start();
            try (InputStream body = jetty.getURI().toURL().openStream()) {
                assertThat(body).hasContent("start " + start);
            } finally {
                jetty.stop();
            }
        }
    }

    public static final class TellsItsStart extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print("start " + DI.get(request, Integer.class));
        }
    }

    @Test
    void anApplicationWithoutTheFilterIsToldHowToGetAContainer() throws Exception {
        Site site = setup().deployOn(server);

        assertThatThrownBy(site::application)
                .isInstanceOf(DIException.class)
                .hasMessageContaining("register a DIFilter");
    }

    /** As behind a framework's lazy proxy, which starts its filter late and under a name that the engine lacks. */
    @Test
    void aFilterThatStartsLateLogsWhatTheEngineRefusesAndStillClosesEverything() throws Exception {
        Site site = setup().thenFilter("proxy", new Filter() {
                    private FilterConfig pending;

                    @Override
                    public void init(FilterConfig config) {
                        pending = config;
                    }

                    @Override
                    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                            throws IOException, ServletException {
                        if (pending != null) {
                            filter.init(renamed(pending));
                            pending = null;
                        }
                        filter.doFilter(request, response, chain);
                    }

                    @Override
                    public void destroy() {
                        filter.destroy();
                    }
                })
                .deployOn(server);
        site.call((request, response) -> {
            use(request, "servlet");
            response.sendError(409);
        });

        List<String> warnings = Logs.messagesOfLibrary();
        assertThat(warnings)
                .hasSize(engine.isTomcat() ? 2 : 1)
                .last()
                .asString()
                .contains("add <async-supported>", "<dispatcher>");
        if (engine.isTomcat()) {
            assertThat(warnings.get(0)).contains("an error page will get a new one");
            eventually(() -> assertThat(site.stories())
                    .containsExactly(List.of("servlet", CLOSED), List.of("error page", CLOSED)));
        } else {
            site.assertStory("servlet", "error page", CLOSED);
        }

        site.reset();
        Site.Parked parked = site.park();
        parked.probe().usedBy("worker");
        parked.async().complete();
        site.assertStory("servlet", "worker", CLOSED);
    }

    private static FilterConfig renamed(FilterConfig config) {
        return new GenericFilter() {
            private static final long serialVersionUID = 1L;

            @Override
            public FilterConfig getFilterConfig() {
                return config;
            }

            @Override
            public String getFilterName() {
                return "unregistered";
            }

            @Override
            public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {}
        };
    }
}
