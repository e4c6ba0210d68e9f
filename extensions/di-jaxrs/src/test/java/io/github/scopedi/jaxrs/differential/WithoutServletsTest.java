package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.DIException;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Client;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.SeBootstrap;
import jakarta.ws.rs.core.Application;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.glassfish.jersey.server.WebServerFactory;
import org.glassfish.jersey.server.spi.WebServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The library's jars change nothing in a Jersey application on Grizzly, which has no Servlet API on its class path. */
@EnabledIfSystemProperty(named = "jaxrs", matches = "JERSEY.*")
class WithoutServletsTest {
    private static final Pattern SERVLETS =
            Pattern.compile("jakarta\\.servlet-api|jersey-container-servlet|jetty|tomcat");

    @Path("hello")
    public static class Hello {
        @QueryParam("q")
        String query;

        @GET
        public String get() {
            return "hello " + query;
        }
    }

    /** Starts Grizzly with {@link Hello} and the named classes, and returns the body of one response. */
    public static class OnGrizzly extends Application implements Callable<String> {
        private final Set<Class<?>> classes = new LinkedHashSet<>(Set.of(Hello.class));

        public OnGrizzly(List<String> listed) throws ClassNotFoundException {
            for (String name : listed) {
                classes.add(Class.forName(name));
            }
        }

        @Override
        public Set<Class<?>> getClasses() {
            return classes;
        }

        @Override
        public String call() throws Exception {
            SeBootstrap.Configuration address = SeBootstrap.Configuration.builder()
                    .host("127.0.0.1")
                    .port(SeBootstrap.Configuration.FREE_PORT)
                    .build();
            // SeBootstrap.start would use the common pool, whose threads lack the test's class loader.
            WebServer server = WebServerFactory.createServer(WebServer.class, this, address);
            try {
                return new Client(server.port(), "").get("/hello?q=1").body();
            } finally {
                awaited(server.stop().toCompletableFuture());
            }
        }
    }

    @ParameterizedTest(name = "with the library: {0}")
    @ValueSource(booleans = {false, true})
    void theApplicationStartsAndResponds(boolean withLibrary) throws Exception {
        assertThat(serve(withLibrary, List.of())).isEqualTo("hello 1");
    }

    @Test
    void onlyTheFeatureIsRefusedAndItsErrorGivesTheReason() {
        assertThatThrownBy(() -> serve(true, List.of(DIFeature.class.getName())))
                .satisfies(cause -> assertThat(cause.getClass().getName()).isEqualTo(DIException.class.getName()))
                .message()
                .containsIgnoringCase("servlet");
    }

    private static Object serve(boolean withLibrary, List<String> listed) throws Exception {
        Logs.install();
        URL library = DIFeature.class.getProtectionDomain().getCodeSource().getLocation();
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            File file = new File(entry);
            boolean isLibrary = file.equals(new File(library.toURI()));
            if (!SERVLETS.matcher(file.getName()).find() && (withLibrary || !isLibrary)) {
                classPath.add(file.toURI().toURL());
            }
        }
        Thread thread = Thread.currentThread();
        ClassLoader previous = thread.getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            assertThat(loader.getResource("jakarta/servlet/ServletContext.class"))
                    .isNull();
            thread.setContextClassLoader(loader);
            Object application = loader.loadClass(OnGrizzly.class.getName())
                    .getConstructor(List.class)
                    .newInstance(listed);
            return ((Callable<?>) application).call();
        } finally {
            thread.setContextClassLoader(previous);
        }
    }
}
