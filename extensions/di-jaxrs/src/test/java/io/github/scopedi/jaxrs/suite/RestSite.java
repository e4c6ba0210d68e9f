package io.github.scopedi.jaxrs.suite;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.app.Work;
import io.github.scopedi.jaxrs.app.Works;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.ws.rs.core.Application;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A JAX-RS application on Jetty, behind the filter. Its container has {@link Work} for each request. */
final class RestSite implements AutoCloseable {
    /**
     * The JAX-RS application. The implementation creates it from its name, so a test passes the lists in static fields.
     */
    public static final class Listing extends Application {
        private static volatile Set<Class<?>> nextClasses = Set.of();
        private static volatile Set<Object> nextObjects = Set.of();

        private final Set<Class<?>> classes = nextClasses;
        private final Set<Object> objects = nextObjects;

        static String of(List<Class<?>> classes, Object... objects) {
            nextClasses = new LinkedHashSet<>(classes);
            nextObjects = Set.of(objects);
            return Jaxrs.CURRENT.servlet(Listing.class);
        }

        @Override
        public Set<Class<?>> getClasses() {
            return classes;
        }

        @Override
        @SuppressWarnings("deprecation") // applications still use it
        public Set<Object> getSingletons() {
            return objects;
        }
    }

    final Container application;
    final Works works;
    final Client client;
    private final Server server;

    RestSite(Container application, String webXml, ServletContainerInitializer code) throws Exception {
        this.application = application;
        this.works = application.get(Works.class);
        this.server = Engine.JETTY_EE10.start();
        this.client = new Client(server, "/app/api");
        try {
            server.deploy(WebApp.of("/app", webXml, code));
        } catch (Exception e) {
            server.close();
            throw e;
        }
    }

    RestSite(Container application, String webXml) throws Exception {
        this(application, webXml, (classes, context) -> new DIFilter(application).register(context));
    }

    static Container container(DIModule... modules) {
        return Container.builder()
                .install(new Works())
                .install(modules)
                .allowNarrowerProviders()
                .build();
    }

    /** Serves the classes of these modules, with {@code DIFeature} as all that the application lists. */
    static RestSite of(DIModule... modules) throws Exception {
        return new RestSite(container(modules), Listing.of(List.of(DIFeature.class)));
    }

    int port() {
        return server.port();
    }

    /** Returns the status and the body. */
    String get(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(client.uri(path));
        HttpResponse<String> response = awaited(client.send(headers.length == 0 ? request : request.headers(headers)));
        return response.statusCode() + " " + response.body();
    }

    void awaitIdle() {
        eventually(() -> assertThat(application.openSubContainers())
                .as("open containers")
                .isZero());
    }

    /** Waits for the end of all requests, and returns the work of the only one that had any. */
    Work onlyWork() {
        awaitIdle();
        List<Work> all = works.takeAll();
        assertThat(all).hasSize(1);
        return all.get(0);
    }

    @Override
    public void close() throws IOException {
        try (application) {
            server.close();
        }
    }
}
