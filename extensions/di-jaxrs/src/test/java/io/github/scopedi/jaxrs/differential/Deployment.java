package io.github.scopedi.jaxrs.differential;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.site.Client;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.ws.rs.core.Application;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;

/** A JAX-RS application below {@code /app/api}, on a Jetty of its own. */
final class Deployment {
    /** The implementation creates the application from its name, so the lists are handed over in static fields. */
    public static final class Listing extends Application {
        private static volatile Set<Class<?>> nextClasses = Set.of();
        private static volatile Set<Object> nextInstances = Set.of();

        private final Set<Class<?>> classes = nextClasses;
        private final Set<Object> instances = nextInstances;

        @Override
        public Set<Class<?>> getClasses() {
            return classes;
        }

        @Override
        @SuppressWarnings("deprecation") // applications still use it
        public Set<Object> getSingletons() {
            return instances;
        }

        @Override
        public Map<String, Object> getProperties() {
            return Map.of("shop", "corner");
        }
    }

    final List<Deploys> contents;
    final Client client;
    private final Server jetty = new Server();
    private final @Nullable Container container;

    Deployment(Setup setup, List<Deploys> contents) throws Exception {
        this.contents = contents;
        this.container = setup == Setup.ALONE ? null : buildContainer();
        list(setup);

        ServletContextHandler web = new ServletContextHandler("/app");
        web.setClassLoader(
                setup == Setup.ALONE
                        ? new WithoutHooks()
                        : new ClassLoader(getClass().getClassLoader()) {});
        // Jetty's own error page has a stack trace, which must differ between the runs.
        web.setErrorHandler((request, response, callback) -> {
            Content.Sink.write(response, true, "the server's error page", callback);
            return true;
        });
        if (setup != Setup.ALONE) {
            // A server runs the initializers in an application's jars, but an embedded context has to be given them.
            ServiceLoader.load(ServletContainerInitializer.class).stream()
                    .filter(found -> found.type().getName().startsWith("io.github.scopedi."))
                    .forEach(found -> web.addServletContainerInitializer(found.get()));
        }
        web.addServletContainerInitializer((classes, context) -> register(context));
        // Jetty may close a connection on which a request's body was not read, just as the client reuses the
        // connection.
        HttpConfiguration http = new HttpConfiguration();
        http.setPersistentConnectionsEnabled(false);
        ServerConnector connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
        connector.setHost("127.0.0.1");
        jetty.addConnector(connector);
        jetty.setHandler(web);
        try {
            jetty.start();
        } catch (Exception e) {
            stop();
            throw e;
        }
        this.client = new Client(connector.getLocalPort(), "/app/api");
    }

    private Container buildContainer() {
        var builder = Container.builder();
        // The option is off by default, because it also changes which request wrappers the container sees.
        if (contents.stream().anyMatch(Deploys::narrowerProviders)) {
            builder = builder.allowNarrowerProviders();
        }
        return builder.install(Rest.module(all(Deploys::value).toArray(Class<?>[]::new)))
                .install(Rest.module(all(Deploys::unlisted).toArray(Class<?>[]::new)))
                .install(binder -> all(Deploys::wired).forEach(type -> binder.add(Def.wired(type))))
                .install(Callers.MODULE)
                .build();
    }

    private void list(Setup setup) throws ReflectiveOperationException {
        Set<Class<?>> classes = new LinkedHashSet<>();
        classes.add(setup == Setup.ALONE ? Callers.provider() : DIFeature.class);
        if (setup != Setup.MODULE) {
            classes.addAll(all(Deploys::value));
        }
        classes.addAll(all(Deploys::foreign));
        Set<Object> instances = new LinkedHashSet<>();
        for (Class<?> type : all(Deploys::instances)) {
            instances.add(type.getConstructor().newInstance());
        }
        Listing.nextClasses = classes;
        Listing.nextInstances = instances;
    }

    private void register(ServletContext context) {
        if (container != null) {
            new DIFilter(container).register(context);
        }
        for (Class<?> type : all(Deploys::servletFilters)) {
            FilterRegistration.Dynamic filter = context.addFilter(type.getName(), type.asSubclass(Filter.class));
            filter.setAsyncSupported(true);
            filter.addMappingForUrlPatterns(null, true, "/*");
        }
        ServletRegistration.Dynamic servlet = context.addServlet("rest", Implementation.CURRENT.servletClass);
        servlet.setInitParameter("jakarta.ws.rs.Application", Listing.class.getName());
        servlet.setInitParameter("resteasy.servlet.mapping.prefix", "/api");
        servlet.setLoadOnStartup(1);
        servlet.setAsyncSupported(true);
        servlet.addMapping("/api/*");
    }

    private List<Class<?>> all(Function<Deploys, Class<?>[]> attribute) {
        return contents.stream().map(attribute).flatMap(Stream::of).distinct().toList();
    }

    void stop() throws Exception {
        try (container) {
            jetty.stop();
        }
    }
}
