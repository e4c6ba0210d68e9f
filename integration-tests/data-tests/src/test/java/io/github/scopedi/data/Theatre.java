package io.github.scopedi.data;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.data.ConnectionModule;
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
import jakarta.servlet.ServletRegistration;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;

/** A JAX-RS service on Jersey and Jetty, whose one resource runs what a test gives it. */
final class Theatre implements AutoCloseable {
    /** The body of a resource method. */
    interface Script {
        Object run(Resolver request) throws Exception;
    }

    /** The body of one that answers "done". */
    interface Work {
        void run(Resolver request) throws Exception;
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

    @Path("/{script}")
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

    private final Map<Integer, Script> scripts = new ConcurrentHashMap<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final Queue<DIException> closeErrors = new ConcurrentLinkedQueue<>();
    private final Server server = Engine.JETTY_EE10.start();
    private final Client client = new Client(server, "/theatre");
    private final Container app;

    Theatre(Postgres postgres, DIModule... modules) throws Exception {
        app = Container.builder()
                .install(new ConnectionModule(), Rest.module(BoxOffice.class, Mapper.class))
                .install(modules)
                .add(Def.value(postgres.url()).named("jdbc-url"), Def.value(this))
                .build();
        server.deploy(WebApp.of("/theatre", "", (classes, context) -> {
            new DIFilter(app).onCloseError(closeErrors::add).register(context);
            ServletRegistration.Dynamic jersey =
                    context.addServlet("jersey", new ServletContainer(new ResourceConfig(DIFeature.class)));
            jersey.setLoadOnStartup(1);
            jersey.addMapping("/*");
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
        Client.Answer answer = client.exchange("/" + id, "close");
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

    int borrowedWhenIdle() {
        awaitIdle();
        HikariPoolMXBean pool = app.get(HikariDataSource.class).getHikariPoolMXBean();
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
