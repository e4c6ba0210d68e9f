package io.github.scopedi.servlet.site;

import static io.github.scopedi.servlet.site.Probe.use;
import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Server;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** A deployed application with the filter, {@link ProbeModule}, an error page, and a filter in front of them all. */
public final class Site {
    private static final Filter TRANSPARENT = (request, response, chain) -> chain.doFilter(request, response);

    private final Routes routes = new Routes();
    private final Semaphore returned = new Semaphore(0);
    private final Server server;
    private final Setup setup;
    private final Client client;

    private volatile Filter front = TRANSPARENT;
    private volatile ServletContext context;
    private Container application;
    private Ledger ledger;

    Site(Server server, Setup setup) throws Exception {
        this.server = server;
        this.setup = setup;
        this.client = new Client(server, setup.contextPath());
        reset();
        server.deploy(setup.toWebApp(
                "<error-page><location>" + Routes.ERROR_PAGE + "</location></error-page>", this::addOwnParts));
    }

    private void addOwnParts(ServletContext starting) {
        context = starting;
        ServletRegistration.Dynamic servlet = starting.addServlet("routes", routes);
        servlet.setAsyncSupported(true);
        servlet.addMapping(Routes.PREFIX + "/*", Routes.ERROR_PAGE);
        FilterRegistration.Dynamic filter = starting.addFilter("front", (request, response, chain) -> {
            try {
                front.doFilter(request, response, chain);
            } finally {
                returned.release();
            }
        });
        filter.setAsyncSupported(true);
        filter.addMappingForUrlPatterns(null, false, "/*");
    }

    /** Forgets what an earlier test did. */
    public void reset() {
        front = TRANSPARENT;
        returned.drainPermits();
        routes.onError((request, response) -> {
            use(request, "error page");
            response.getWriter().write("sorry");
        });
        if (ledger != null) {
            ledger.clear();
        }
    }

    /** Adds a handler, and returns its path. */
    public String route(Handler handler) {
        return routes.add(handler);
    }

    public void errorPage(Handler handler) {
        routes.onError(handler);
    }

    /** Sets what runs ahead of the library's filter on a {@code REQUEST} dispatch. */
    public void inFront(Filter filter) {
        front = filter;
    }

    public HttpResponse<String> call(Handler handler) {
        return client.post(route(handler));
    }

    public CompletableFuture<HttpResponse<String>> send(Handler handler) {
        return client.send("POST", route(handler));
    }

    /** Sends a request that the handler makes async, and waits until its dispatch has left all filters. */
    public Parked park(Handler handler) {
        CompletableFuture<AsyncContext> async = new CompletableFuture<>();
        CompletableFuture<Container> container = new CompletableFuture<>();
        returned.drainPermits();
        CompletableFuture<HttpResponse<String>> reply = send((request, response) -> {
            use(request, "servlet");
            container.complete(DI.container(request));
            AsyncContext started = request.startAsync();
            started.setTimeout(0);
            handler.handle(request, response);
            async.complete(started);
        });
        Parked parked = new Parked(awaited(async), awaited(container), reply);
        awaitReturn();
        return parked;
    }

    public Parked park() {
        return park((request, response) -> {});
    }

    /** An async request that waits for the test. */
    public record Parked(AsyncContext async, Container container, CompletableFuture<HttpResponse<String>> reply) {
        public Probe probe() {
            return container.get(Probe.class);
        }
    }

    /** Waits until one more {@code REQUEST} dispatch has left all filters. */
    public void awaitReturn() {
        eventually(() ->
                assertThat(returned.tryAcquire()).as("a dispatch has returned").isTrue());
    }

    /** Sends a first request, since Undertow starts no filter before, and waits for its end. */
    public Site warmedUp() {
        assertThat(call((request, response) -> {}).statusCode()).isEqualTo(200);
        awaitReturn();
        assertThat(ledger().probes()).isEmpty();
        awaitIdle();
        return this;
    }

    public void awaitIdle() {
        eventually(() -> assertThat(application().openSubContainers())
                .as("open containers")
                .isZero());
    }

    /** Waits until no container is open, and checks that one probe was made and that this happened to it. */
    public Probe assertStory(String... events) {
        eventually(() -> assertThat(stories()).containsExactly(List.of(events)));
        awaitIdle();
        assertThat(stories()).containsExactly(List.of(events));
        return ledger().probes().get(0);
    }

    public List<List<String>> stories() {
        return ledger().probes().stream().map(Probe::story).toList();
    }

    public Container application() {
        if (application == null) {
            application = DI.application(context);
        }
        return application;
    }

    public Ledger ledger() {
        if (ledger == null) {
            ledger = application().get(Ledger.class);
        }
        return ledger;
    }

    public ServletContext context() {
        return context;
    }

    public Client client() {
        return client;
    }

    public void undeploy() throws Exception {
        server.undeploy(setup.contextPath());
    }
}
