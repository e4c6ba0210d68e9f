package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Probe.CLOSED;
import static io.github.scopedi.servlet.site.Probe.FAILED;
import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Background;
import io.github.scopedi.servlet.site.Handler;
import io.github.scopedi.servlet.site.Label;
import io.github.scopedi.servlet.site.Probe;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Applications that are put together differently from the shared site: other filters, mappings and modules. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("everyRegistration")
class ArrangementTest extends OnOwnServer {
    @Test
    void theVeryFirstRequestMayBeAsyncAndDispatched() throws Exception {
        Site site = setup().deployOn(server);
        site.park().async().dispatch(site.route((request, response) -> {
            throw new IllegalStateException("thrown by the test");
        }));

        site.assertStory("servlet", "error page", FAILED, CLOSED);
    }

    @Test
    void aFilterThatIsMappedTwiceMakesOneContainer() throws Exception {
        List<Container> seen = new CopyOnWriteArrayList<>();
        Site site = setup().thenFilter("between", (request, response, chain) -> {
                    seen.add(DI.container(request));
                    chain.doFilter(request, response);
                })
                .then(context -> context.getFilterRegistrations().values().stream()
                        .filter(filter -> DIFilter.class.getName().equals(filter.getClassName()))
                        .forEach(filter -> filter.addMappingForUrlPatterns(null, true, "/do/*")))
                .deployOn(server);
        site.call((request, response) -> seen.add(DI.container(request)));

        assertThat(seen).hasSize(2).containsOnly(seen.get(0));
        site.awaitIdle();
    }

    @Test
    void aSecondFilterInjectsTheWrappersOfTheFilterBeforeIt() throws Exception {
        Site site = setup().thenFilter("wrapping", (request, response, chain) -> {
                    String label = request.getDispatcherType().name();
                    chain.doFilter(
                            Label.on((HttpServletRequest) request, label),
                            Label.on((HttpServletResponse) response, label));
                })
                .then(context -> context.addFilter("second", new DIFilter()).addMappingForUrlPatterns(null, true, "/*"))
                .deployOn(server);
        List<String> seen = new CopyOnWriteArrayList<>();
        Consumer<Container> note =
                container -> seen.add(container.get(HttpServletRequest.class).getHeader("Label") + " "
                        + container.get(HttpServletResponse.class).getHeader("Label"));
        String included = site.route((request, response) -> note.accept(DI.container(request)));
        Site.Parked parked = site.park((request, response) -> {
            note.accept(DI.container(request));
            request.getRequestDispatcher(included).include(request, response);
        });
        note.accept(parked.container());
        parked.async().complete();

        assertThat(seen).containsExactly("REQUEST REQUEST", "INCLUDE INCLUDE", "REQUEST REQUEST");
        site.assertStory("servlet", CLOSED);
    }

    private static void wrapRequests(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String label = request.getDispatcherType().name();
        chain.doFilter(Label.on((HttpServletRequest) request, label), Label.on((HttpServletResponse) response, label));
    }

    @Test
    void theInjectedRequestSeesTheWrapperOfALaterFilterWithoutAnExtraFilterInTheChain() throws Exception {
        Site site =
                setup().thenFilter("wrapping", ArrangementTest::wrapRequests).deployOn(server);

        HttpResponse<String> reply = site.call((request, response) -> response.getWriter()
                .print(DI.get(request, HttpServletRequest.class).getHeader("Label") + " "
                        + StackWalker.getInstance()
                                .<Long>walk(frames -> frames.filter(
                                                frame -> frame.getClassName().endsWith("EndOfChainFilter"))
                                        .count())));

        assertThat(reply.body()).isEqualTo("REQUEST 0");
    }

    /** A singleton that reaches the request, although no servlet passes a request to the library. */
    @Singleton
    record Labels(Provider<HttpServletRequest> request, Provider<HttpServletResponse> response) {
        String both() {
            return request.get().getHeader("Label") + " " + response.get().getHeader("Label");
        }
    }

    public static final class WithLabels implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.allowNarrowerProviders().add(Def.wired(Labels.class));
        }
    }

    @Test
    void aSingletonsProvidersSeeTheWrappersOfALaterFilterAndAnEarlierFilterGetsItsOwnResponseBack() throws Exception {
        List<String> seen = new CopyOnWriteArrayList<>();
        Handler note = (request, response) -> seen.add(
                DI.application(request.getServletContext()).get(Labels.class).both());
        Site site = setup().module(WithLabels.class)
                .thenFilter("earlier", (request, response, chain) -> {
                    chain.doFilter(request, response);
                    if (request.getDispatcherType() == DispatcherType.REQUEST) {
                        seen.add(DI.application(request.getServletContext())
                                .get(Labels.class)
                                .both());
                    }
                })
                .thenFilter("wrapping", ArrangementTest::wrapRequests)
                .deployOn(server);
        String included = site.route(note);

        site.call((request, response) -> {
            note.handle(request, response);
            request.getRequestDispatcher(included).include(request, response);
            note.handle(request, response);
        });

        eventually(() -> assertThat(seen)
                .containsExactly("REQUEST REQUEST", "INCLUDE INCLUDE", "REQUEST REQUEST", "REQUEST null"));
    }

    @Test
    void eagerDefinitionsSeeTheRequestAndFailItOnlyOnce() throws Exception {
        Site site = setup().module(Gate.class).deployOn(server);
        String path = site.route((request, response) -> response.getWriter().print(DI.get(request, "gate")));
        assertThat(site.client().get(path + "?pass=yes").body()).isEqualTo("yes");
        site.assertStory("gate", CLOSED);

        site.reset();
        site.errorPage((request, response) ->
                response.getWriter().print(DI.container(request).isClosed()));
        HttpResponse<String> refused = site.client().get(path);

        assertThat(refused.statusCode()).isEqualTo(500);
        assertThat(refused.body()).isEqualTo("true");
        site.assertStory("gate", FAILED, CLOSED);
    }

    @Test
    void aSubContainerThatLingersTooLongIsClosedByForceWithAWarning() throws Exception {
        Site site = setup().linger(0).deployOn(server);
        CompletableFuture<Container> forgotten = new CompletableFuture<>();
        String path = site.route((request, response) -> {
            use(request, "servlet");
            forgotten.complete(DI.container(request).subContainer());
        });
        site.client().get(path + ";jsessionid=secret?token=secret");

        site.assertStory("servlet", FAILED, CLOSED);
        assertThat(awaited(forgotten).isClosed()).isTrue();
        assertThat(Logs.messagesOfLibrary())
                .singleElement()
                .asString()
                .startsWith("WARNING")
                .contains("\"GET /app" + path + "\"", "linger")
                .doesNotContain("secret");
        eventually(() -> assertThat(Background.lingerThreads()).isEmpty());
    }

    @Test
    void requestListenersOnForwardsDoNotEndTheRequestEarly() throws Exception {
        Site site = setup().option(WebApp.Option.TOMCAT_LISTENERS_ON_FORWARDS).deployOn(server);
        String target = site.route((request, response) -> response.sendError(409));
        site.call((request, response) -> {
            use(request, "servlet");
            request.getRequestDispatcher(target).forward(request, response);
        });

        site.assertStory("servlet", "error page", CLOSED);
    }

    @Test
    void aCrossContextDispatchSwapsContainersAndRestoresThem() throws Exception {
        Site site = setup().deployOn(server).warmedUp();
        Site other = setup().at("/other").deployOn(server).warmedUp();
        // Jetty fails a second include of the same application, with or without the filter.
        int includes = engine.isJetty() ? 1 : 2;
        String guest = other.route((request, response) -> {
            use(request, "guest");
            ((Container) request.getAttribute(DI.REQUEST_ATTRIBUTE))
                    .get(Probe.class)
                    .usedBy("guest's attribute");
        });
        site.inFront((request, response, chain) -> {
            chain.doFilter(request, response);
            use(request, "host's attribute");
        });
        HttpResponse<String> reply = site.call((request, response) -> {
            RequestDispatcher dispatcher = site.context().getContext("/other").getRequestDispatcher(guest);
            response.getWriter().write("ok");
            for (int i = 0; i < includes; i++) {
                dispatcher.include(request, response);
            }
            use(request, "host");
        });

        assertThat(reply.body()).isEqualTo("ok");
        assertThat(site.application()).isNotSameAs(other.application());
        site.assertStory("host", "host's attribute", CLOSED);
        if (includes == 1) {
            other.assertStory("guest", "guest's attribute", CLOSED);
        } else {
            other.assertStory("guest", "guest's attribute", "guest", "guest's attribute", CLOSED);
        }
    }

    @Test
    void aCallerWithoutTheFilterIsNotLeftWithTheOtherApplicationsContainer() throws Exception {
        Site host = new Setup(Registration.NONE).deployOn(server);
        Site other = setup().at("/other").deployOn(server).warmedUp();
        String guest = other.route((request, response) -> use(request, "guest"));
        CompletableFuture<Throwable> refusal = new CompletableFuture<>();
        host.call((request, response) -> {
            host.context().getContext("/other").getRequestDispatcher(guest).forward(request, response);
            refusal.complete(catchThrowable(() -> DI.container(request)));
        });

        assertThat(awaited(refusal)).hasMessageContaining("has not passed a DIFilter");
        other.assertStory("guest", CLOSED);
    }

    @Test
    void stoppingOneApplicationLeavesTheOtherRunning() throws Exception {
        Site stopped = setup().at("/other").deployOn(server).warmedUp();
        Site site = setup().deployOn(server);
        Site.Parked parked = site.park();
        stopped.undeploy();
        parked.probe().usedBy("worker");
        parked.async().complete();

        site.assertStory("servlet", "worker", CLOSED);
    }

    /** Lets in only requests with a parameter, before any servlet runs. */
    public static final class Gate implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.of(String.class, deps -> {
                        deps.get(Probe.class).usedBy("gate");
                        return Objects.requireNonNull(
                                deps.get(HttpServletRequest.class).getParameter("pass"));
                    })
                    .named("gate")
                    .in(Scope.REQUEST)
                    .eager());
        }
    }
}
