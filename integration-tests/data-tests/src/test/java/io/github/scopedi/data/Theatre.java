package io.github.scopedi.data;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.data.JoiningModule;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import jakarta.inject.Inject;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A web application with the manual's set-up, whose resource and servlet run what a test gives them. The system property
 * {@code jaxrs.servlet} names the servlet of the JAX-RS implementation that is on the class path.
 */
final class Theatre implements AutoCloseable {
    /** The body of a resource method. */
    interface Script {
        Object run(Resolver request) throws Exception;
    }

    /** The body of one that answers "done". */
    interface Work {
        void run(Resolver request) throws Exception;
    }

    /** The body of a servlet. */
    interface Handler {
        void handle(HttpServletRequest request, HttpServletResponse response) throws Exception;
    }

    public static final class Features extends Application {
        @Override
        public Set<Class<?>> getClasses() {
            return Set.of(DIFeature.class);
        }
    }

    @SuppressWarnings("serial")
    private final class HandlerServlet extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws ServletException {
            try {
                handlers.get(request.getPathInfo()).handle(request, response);
            } catch (Exception e) {
                throw new ServletException(e);
            }
        }
    }

    /** An exception that a mapper answers with its status. */
    static final class Mapped extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final int status;

        Mapped(int status) {
            this.status = status;
        }
    }

    /** An exception that no mapper knows. */
    static final class Unmapped extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public static final class Mapper implements ExceptionMapper<Mapped> {
        @Override
        public Response toResponse(Mapped thrown) {
            return Response.status(thrown.status).entity("mapped").build();
        }
    }

    @Path("/scripts/{script}")
    public static final class BoxOffice {
        private final Theatre theatre;
        private final Container request;

        @Inject
        BoxOffice(Theatre theatre, Container request) {
            this.theatre = theatre;
            this.request = request;
        }

        @GET
        @Produces("text/plain")
        public Response run(@PathParam("script") int id) throws Exception {
            return Response.ok(theatre.scripts.remove(id).run(request)).build();
        }
    }

    private static final String JAXRS_SERVLET =
            System.getProperty("jaxrs.servlet", "org.glassfish.jersey.servlet.ServletContainer");

    private final Map<Integer, Script> scripts = new ConcurrentHashMap<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final Queue<DIException> closeErrors = new ConcurrentLinkedQueue<>();
    private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
    private final Server server;
    private final Client client;
    private final Container app;

    Theatre(Postgres postgres, Engine engine, DIModule... modules) throws Exception {
        server = engine.start();
        client = new Client(server, "/theatre");
        app = Container.builder()
                .install(new JoiningModule(), Rest.module(BoxOffice.class, Mapper.class))
                .install(modules)
                .add(Def.value(postgres.url()).named("jdbc-url"), Def.value(this))
                .build();
        server.deploy(WebApp.of("/theatre", "", (classes, context) -> {
            new DIFilter(app).onCloseError(closeErrors::add).register(context);
            for (Filter filter : app.all(Filter.class)) {
                context.addFilter(filter.getClass().getName(), filter).addMappingForUrlPatterns(null, true, "/*");
            }
            ServletRegistration.Dynamic rest = context.addServlet("rest", JAXRS_SERVLET);
            rest.setInitParameter("jakarta.ws.rs.Application", Features.class.getName());
            rest.setInitParameter("resteasy.servlet.mapping.prefix", "/api");
            rest.setLoadOnStartup(1);
            rest.addMapping("/api/*");
            ServletRegistration.Dynamic plain = context.addServlet("plain", new HandlerServlet());
            plain.setAsyncSupported(true);
            plain.addMapping("/servlet/*");
        }));
    }

    Client.Answer request(Script script) throws IOException {
        int id = ids.incrementAndGet();
        AtomicReference<Throwable> surprise = new AtomicReference<>();
        scripts.put(id, request -> {
            try {
                return script.run(request);
            } catch (Mapped | Unmapped intended) {
                throw intended;
            } catch (Exception | AssertionError thrown) {
                surprise.set(thrown);
                throw thrown;
            }
        });
        Client.Answer answer = client.exchange("/api/scripts/" + id, "close");
        if (surprise.get() != null) {
            throw new AssertionError("The script itself failed, so the status shows nothing", surprise.get());
        }
        return answer;
    }

    int statusOf(Work work) throws IOException {
        return request(request -> {
                    work.run(request);
                    return "done";
                })
                .status();
    }

    /** Has a plain servlet run the handler, and returns the handler's path. */
    String serve(Handler handler) {
        String name = "/" + ids.incrementAndGet();
        handlers.put(name, handler);
        return "/servlet" + name;
    }

    /** Posts a form to a resource. */
    HttpResponse<String> post(String resource, String form) {
        return awaited(client.send(HttpRequest.newBuilder(client.uri("/api/" + resource))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form))));
    }

    Client client() {
        return client;
    }

    Container app() {
        return app;
    }

    /** Waits until every request's container has closed. */
    void awaitIdle() {
        eventually(() -> assertThat(app.openSubContainers()).isZero());
    }

    HikariDataSource pool() {
        return (HikariDataSource) app.get("pool");
    }

    int borrowedWhenIdle() {
        awaitIdle();
        return borrowed();
    }

    int borrowed() {
        HikariPoolMXBean pool = pool().getHikariPoolMXBean();
        return pool == null ? 0 : pool.getActiveConnections();
    }

    List<DIException> closeErrors() {
        return List.copyOf(closeErrors);
    }

    @Override
    public void close() throws IOException {
        try (app) {
            server.close();
        }
    }
}
