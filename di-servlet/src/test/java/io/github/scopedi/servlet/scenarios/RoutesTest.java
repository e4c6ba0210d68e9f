package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.RequestScoped;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIListener;
import io.github.scopedi.servlet.WebModule;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.HttpConstraintElement;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletSecurityElement;
import jakarta.servlet.annotation.HttpConstraint;
import jakarta.servlet.annotation.HttpMethodConstraint;
import jakarta.servlet.annotation.MultipartConfig;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.annotation.WebInitParam;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.EventListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Servlets, filters and listeners that the container makes, added by {@code register} or by {@link DIListener}. */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("bothWays")
@SuppressWarnings("serial") // no servlet here is ever stored
class RoutesTest extends OnOwnServer {
    private static final List<String> EVENTS = new CopyOnWriteArrayList<>();
    private static final String LISTENER =
            "<listener><listener-class>" + DIListener.class.getName() + "</listener-class></listener>";

    private static volatile DIModule given;

    public static final class Given implements DIModule {
        @Override
        public void configure(Binder binder) {
            binder.add(Def.wired(Pool.class), Def.wired(Lease.class)).install(given);
        }
    }

    @Singleton
    static final class Pool implements AutoCloseable {
        @Override
        public void close() {
            EVENTS.add("close pool");
        }
    }

    @RequestScoped
    static final class Lease implements AutoCloseable {
        @Override
        public void close() {
            EVENTS.add("close lease");
        }
    }

    /** Notes its life, and forwards to the path in its parameter. */
    static class Noting extends HttpServlet {
        @Override
        public void init() {
            EVENTS.add("init " + getInitParameter("label"));
        }

        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            EVENTS.add("serve " + request.getDispatcherType());
            if (request.getDispatcherType() == DispatcherType.REQUEST && request.getParameter("then") != null) {
                request.startAsync().dispatch(request.getParameter("then"));
            } else {
                response.getWriter().print(request.getServletPath() + " " + request.getPathInfo());
            }
        }

        @Override
        public void destroy() {
            EVENTS.add("destroy");
        }
    }

    @SuppressWarnings("UnusedVariable") // it only has to outlast the servlet
    @Singleton
    static final class Shared extends Noting {
        @Inject
        Shared(Pool pool) {}
    }

    @SuppressWarnings("UnusedVariable")
    @RequestScoped
    static final class OfRequest extends Noting {
        @Inject
        OfRequest(Lease lease) {
            EVENTS.add("made");
        }
    }

    @SuppressWarnings("UnusedVariable")
    static final class Unshared extends Noting {
        @Inject
        Unshared(Lease lease) {
            EVENTS.add("made");
        }
    }

    static Stream<Arguments> bothWays() {
        return everyRegistration()
                .filter(pair -> pair.get()[1] == Registration.SHORT_WEB_XML || pair.get()[1] == Registration.REGISTER);
    }

    @BeforeEach
    void forget() {
        EVENTS.clear();
    }

    private Setup with(DIModule module) {
        given = module;
        return setup().module(Given.class).option(WebApp.Option.UNDERTOW_EAGER_FILTERS);
    }

    private Site deploy(DIModule module) throws Exception {
        return with(module).xml(registration.isWebXml() ? LISTENER : "").deployOn(server);
    }

    @Test
    void aSharedServletStartsOnceUnderTwoPatternsAndStopsBeforeWhatItUses() throws Exception {
        Site site = deploy(DI.web()
                .serve("/one/*", Shared.class, more -> more.setInitParameter("label", "shared"))
                .serve("*.two", Shared.class, more -> more.setInitParameter("label", "shared")));
        assertThat(site.client().get("/one/a/b").body()).isEqualTo("/one /a/b");
        assertThat(site.client().get("/b.two").body()).isEqualTo("/b.two null");
        Container application = site.application();
        stopServer();
        assertThat(application.isClosed()).isEqualTo(registration.isWebXml());
        application.close();
        assertThat(EVENTS).containsExactly("init shared", "serve REQUEST", "serve REQUEST", "destroy", "close pool");
    }

    @Test
    void alsoIfItsContainerClosesFirst() throws Exception {
        deploy(DI.web().serve("/one", Shared.class)).application().close();
        stopServer();
        assertThat(EVENTS).containsExactly("init null", "destroy", "close pool");
    }

    @ParameterizedTest
    @ValueSource(classes = {OfRequest.class, Unshared.class})
    void anyOtherIsMadeOnceForEachRequestAcrossItsDispatches(Class<? extends Noting> type) throws Exception {
        Site site = deploy(DI.web()
                .serve("/one", type, more -> more.setInitParameter("label", "own"))
                .serve("/two", type));
        for (int round = 0; round < 2; round++) {
            assertThat(site.client().get("/one?then=/two").body()).isEqualTo("/two null");
            eventually(() -> assertThat(EVENTS)
                    .containsExactly("made", "init own", "serve REQUEST", "serve ASYNC", "destroy", "close lease"));
            EVENTS.clear();
        }
    }

    abstract static class Stamp implements Filter {
        @Override
        public void init(FilterConfig config) {
            EVENTS.add("init " + getClass().getSimpleName());
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            EVENTS.add(getClass().getSimpleName() + " " + request.getDispatcherType());
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {
            EVENTS.add("destroy " + getClass().getSimpleName());
        }

        @PreDestroy
        void stop() {
            EVENTS.add("stop " + getClass().getSimpleName());
        }
    }

    @Singleton
    static final class Second extends Stamp {}

    static final class First extends Stamp {}

    public static final class Declared extends Stamp {}

    @Test
    void filtersRunAfterThoseOfWebXmlInTheOrderGivenAndForTheirDispatches() throws Exception {
        Site site = with(DI.web()
                        .filter("/*", First.class, DispatcherType.REQUEST, DispatcherType.ASYNC)
                        .filter("/*", Second.class)
                        .serve("/one", Shared.class))
                .xml(
                        (registration.isWebXml() ? LISTENER : "")
                                + "<filter><filter-name>declared</filter-name><filter-class>" + Declared.class.getName()
                                + "</filter-class><async-supported>true</async-supported></filter><filter-mapping><filter-name>declared</filter-name><url-pattern>/*</url-pattern></filter-mapping>")
                .deployOn(server);
        site.client().get("/one?then=/one");
        site.awaitIdle();
        Container application = site.application();
        stopServer();
        application.close();
        assertThat(EVENTS)
                .filteredOn(event -> event.matches("[A-Z].* REQUEST"))
                .containsExactly("Declared REQUEST", "First REQUEST", "Second REQUEST");
        assertThat(EVENTS)
                .filteredOn(event -> event.contains("First"))
                .containsExactly("init First", "First REQUEST", "First ASYNC", "destroy First", "stop First");
        assertThat(EVENTS)
                .filteredOn(event -> event.contains("Second"))
                .containsExactly("init Second", "Second REQUEST", "destroy Second", "stop Second");
    }

    /** Shows its init parameters in a header. */
    @WebFilter(
            urlPatterns = "/unused",
            initParams = {@WebInitParam(name = "colour", value = "red"), @WebInitParam(name = "size", value = "small")})
    static final class Configured implements Filter {
        private String settings;

        @Override
        public void init(FilterConfig config) {
            settings = config.getInitParameter("colour") + " " + config.getInitParameter("size");
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            ((HttpServletResponse) response).addHeader("Settings", settings);
            chain.doFilter(request, response);
        }
    }

    private static WebModule differentlyConfigured() {
        return DI.web()
                .filter("/one/*", Configured.class)
                .filter("*.two", Configured.class, more -> more.setInitParameter("size", "large"))
                .serve("/", Open.class);
    }

    @Test
    void aFilterGetsTheInitParametersOfItsRouteAndOtherwiseThoseOfItsAnnotation() throws Exception {
        Client client = deploy(differentlyConfigured()).client();

        assertThat(client.get("/one/a").headers().allValues("Settings")).containsExactly("red small");
        assertThat(client.get("/a.two").headers().allValues("Settings")).containsExactly("red large");
    }

    @Test
    void aRequestFailsIfItsFilterObjectWouldIgnoreTheInitParametersOfASecondRoute() throws Exception {
        Site site = deploy(differentlyConfigured());
        site.errorPage((request, response) ->
                response.getWriter().print(request.getAttribute(RequestDispatcher.ERROR_EXCEPTION)));

        assertThat(site.client().get("/one/a.two").body()).contains("different init parameters");
    }

    static final class Counter implements ServletRequestListener {
        private final AtomicInteger requests = new AtomicInteger();

        @Override
        public void requestInitialized(ServletRequestEvent event) {
            EVENTS.add("request " + requests.incrementAndGet());
        }

        @PreDestroy
        void stop() {
            EVENTS.add("stop");
        }
    }

    @Test
    void aListenerIsOneObjectThatOnlyTheContainerStops() throws Exception {
        Site site = deploy(DI.web().listen(Counter.class));
        site.call((request, response) -> {});
        site.call((request, response) -> {});
        Container application = site.application();
        stopServer();
        application.close();
        assertThat(EVENTS).containsExactly("request 1", "request 2", "stop");
    }

    @ServletSecurity(@HttpConstraint(ServletSecurity.EmptyRoleSemantic.DENY))
    static final class Denying extends Noting {}

    @ServletSecurity(httpMethodConstraints = @HttpMethodConstraint(value = "POST", rolesAllowed = "admin"))
    static final class ForAdmins extends Noting {}

    static class Open extends Noting {}

    private static WebModule constrained() {
        return DI.web()
                .serve("/denied", Denying.class, more -> more.addMapping("/also"))
                .serve("/admin", ForAdmins.class)
                .serve("/bound", Noting.class)
                .serve(
                        "/set/*",
                        Open.class,
                        more -> more.setServletSecurity(new ServletSecurityElement(
                                new HttpConstraintElement(ServletSecurity.EmptyRoleSemantic.DENY))));
    }

    private static void assertConstrained(Client client) {
        for (String path : List.of("/denied", "/also", "/bound", "/set", "/set/more")) {
            assertThat(client.get(path).statusCode()).as(path).isEqualTo(403);
        }
        assertThat(client.post("/admin").statusCode()).isIn(401, 403);
        assertThat(EVENTS).isEmpty();
        assertThat(client.get("/admin").statusCode()).isEqualTo(200);
    }

    @Test
    void aConstraintCountsHoweverItIsGiven() throws Exception {
        Site site = deploy(binder -> binder.install(constrained()).bind(Noting.class, Denying.class));
        site.errorPage((request, response) -> {});
        assertConstrained(site.client());
    }

    @Test
    void alsoInAnEmbeddedJettyThatHasNoSecurityHandlerAndStartsAgain() throws Exception {
        assumeTrue(engine.isJetty() && registration == Registration.REGISTER);
        org.eclipse.jetty.server.Server jetty =
                new org.eclipse.jetty.server.Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        jetty.setHandler(engine.embeddedJettyContext((classes, context) -> new DIFilter(Container.builder()
                        .install(constrained())
                        .bind(Noting.class, Denying.class)
                        .build())
                .register(context)));
        for (int round = 0; round < 2; round++) {
            jetty.start();
            try {
                EVENTS.clear();
                assertConstrained(new Client(jetty.getURI().getPort(), ""));
            } finally {
                jetty.stop();
            }
        }
    }

    @Test
    void anEmbeddedJettyTakesAllOfItBeforeItStartsAndKeepsItOverARestart() throws Exception {
        assumeTrue(engine.isJetty() && engine.servletMinorVersion == 0 && registration == Registration.REGISTER);
        org.eclipse.jetty.server.Server jetty =
                new org.eclipse.jetty.server.Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        var handler = new org.eclipse.jetty.ee10.servlet.ServletContextHandler();
        new DIFilter(Container.builder()
                        .install(constrained().listen(Counter.class).filter("/admin", Configured.class))
                        .bind(Noting.class, Denying.class)
                        .build())
                .register(handler.getServletContext());
        jetty.setHandler(handler);
        for (int round = 0; round < 2; round++) {
            EVENTS.clear();
            jetty.start();
            try {
                Client client = new Client(jetty.getURI().getPort(), "");
                assertThat(client.get("/denied").statusCode()).isEqualTo(403);
                assertThat(EVENTS).containsExactly("request " + (2 * round + 1));
                assertThat(client.get("/admin").statusCode()).isEqualTo(200);
            } finally {
                jetty.stop();
            }
        }
    }

    @Test
    void jettyRebuildsItsListOfServletsEquallyOftenForFewRoutesAndForMany() throws Exception {
        assumeTrue(engine.isJetty() && engine.servletMinorVersion == 0 && registration == Registration.REGISTER);

        assertThat(rebuildsOfServletList(100)).isEqualTo(rebuildsOfServletList(3));
    }

    private static int rebuildsOfServletList(int routes) throws Exception {
        AtomicInteger rebuilds = new AtomicInteger();
        WebModule web = DI.web();
        for (int route = 1; route <= routes; route++) {
            web = web.serve("/" + route, Open.class);
        }
        var handler = new org.eclipse.jetty.ee10.servlet.ServletContextHandler();
        handler.setServletHandler(new org.eclipse.jetty.ee10.servlet.ServletHandler() {
            @Override
            protected void updateNameMappings() {
                rebuilds.incrementAndGet();
                super.updateNameMappings();
            }
        });
        new DIFilter(Container.builder().install(web).build()).register(handler.getServletContext());
        org.eclipse.jetty.server.Server jetty =
                new org.eclipse.jetty.server.Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        jetty.setHandler(handler);
        jetty.start();
        try {
            assertThat(new Client(jetty.getURI().getPort(), "")
                            .get("/" + routes)
                            .body())
                    .isEqualTo("/" + routes + " null");
            return rebuilds.get();
        } finally {
            jetty.stop();
        }
    }

    @Test
    void aConstraintThatOnlyALambdasResultHasStopsThatFromServing() throws Exception {
        Site site = deploy(binder -> binder.install(DI.web().serve("/hidden", Noting.class))
                .add(Def.of(Noting.class, deps -> new Denying()).unshared()));
        assertThat(site.client().get("/hidden").statusCode()).isEqualTo(500);
        assertThat(EVENTS).isEmpty();
    }

    public static final class OfEngine extends HttpServlet {
        @Inject
        transient Pool pool;

        @Override
        public void init() {
            DI.application(getServletContext()).inject(this);
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(pool == DI.get(request, Pool.class));
        }
    }

    @Test
    void aServletThatTheEngineMakesInjectsItself() throws Exception {
        Site site = with(DI.web())
                .xml(LISTENER)
                .then(context -> {
                    ServletRegistration.Dynamic servlet = context.addServlet("own", OfEngine.class);
                    servlet.setLoadOnStartup(0);
                    servlet.addMapping("/own");
                })
                .deployOn(server);
        assertThat(site.client().get("/own").body()).isEqualTo("true");
    }

    @MultipartConfig
    static final class Upload extends HttpServlet {
        @Override
        protected void doPost(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            response.getWriter().print(request.getPart("file").getSize());
        }
    }

    @Test
    void multipartConfigCounts() throws Exception {
        HttpRequest upload = HttpRequest.newBuilder(
                        deploy(DI.web().serve("/upload", Upload.class)).client().uri("/upload"))
                .version(HttpClient.Version.HTTP_1_1)
                .header("Content-Type", "multipart/form-data; boundary=b")
                .POST(
                        HttpRequest.BodyPublishers.ofString(
                                "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n12345\r\n--b--\r\n"))
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(upload, HttpResponse.BodyHandlers.ofString())
                        .body())
                .isEqualTo("5");
    }

    static final class Unwirable extends Noting {
        @Inject
        @SuppressWarnings("UnusedVariable")
        Unwirable(Runnable missing) {}
    }

    static final class OfContext implements ServletContextListener {}

    static final class OfNothing implements EventListener {}

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(DI.web().serve("/error", Open.class), "\"/error\" is taken"),
                Arguments.of(DI.web().serve("/one", Shared.class).serve("/one", Open.class), "\"/one\" is taken"),
                Arguments.of(DI.web().serve("/one", Unwirable.class), "there is no definition of Runnable"),
                Arguments.of(
                        (DIModule) binder -> binder.install(differentlyConfigured())
                                .add(Def.of(Configured.class, deps -> new Configured())),
                        "different init parameters"),
                Arguments.of(DI.web().listen(OfContext.class), "OfContext is a ServletContextListener"),
                Arguments.of(DI.web().listen(OfNothing.class), "OfNothing has none of the listener interfaces"),
                Arguments.of(
                        (DIModule) binder -> binder.install(DI.web().listen(Counter.class))
                                .add(Def.wired(Counter.class).in(Scope.REQUEST)),
                        "Counter is in the scope \"request\""),
                Arguments.of(
                        (DIModule) binder -> binder.install(DI.web().serve("/one", Open.class))
                                .add(Def.wired(Open.class).in(Scope.SUB_REQUEST)),
                        "sub-request"),
                Arguments.of(
                        (DIModule) binder -> DI.web().filter("/a/*/b", First.class),
                        "\"/a/*/b\" is not a URL pattern"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("mistakes")
    void aMistakeStopsTheDeployment(DIModule module, String words) {
        assertThatThrownBy(() -> deploy(module)).hasStackTraceContaining(words);
    }

    @Test
    void soDoRoutesThatNobodyAddsAndWhatHadStartedIsClosed() {
        assumeTrue(registration.isWebXml());
        assertThatThrownBy(() -> with(binder -> binder.install(DI.web().serve("/one", Open.class))
                                .onStart(deps -> deps.get(Pool.class)))
                        .deployOn(server))
                .hasStackTraceContaining(DIListener.class.getName());
        assertThat(EVENTS).containsExactly("close pool");
    }
}
