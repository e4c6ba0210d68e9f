package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.micrometer.MetricsModule;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIInspectorServlet;
import io.github.scopedi.servlet.DIListener;
import io.github.scopedi.servlet.engines.Archives;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Crowd;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.war.MonitoringModule;
import io.github.scopedi.servlet.war.RoutesModule;
import io.github.scopedi.servlet.war.ShopInitializer;
import io.github.scopedi.servlet.war.ShopModule;
import io.github.scopedi.servlet.war.ShopServlet;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Inject;
import jakarta.servlet.ServletContainerInitializer;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A real WAR, wired by {@code web.xml} alone, with the library's jars in {@code WEB-INF/lib}. No connection is kept
 * alive, since on Jetty an open connection refers to the application that it last served.
 */
@ParameterizedClass(name = "{0}, {1}")
@MethodSource("enginesThatDeployWars")
class WarTest extends OnOwnServer {
    private final Map<String, WeakReference<ClassLoader>> loaders = new ConcurrentHashMap<>();

    private final JdbcDataSource database = new JdbcDataSource();

    static Stream<Arguments> enginesThatDeployWars() {
        return bothWebXmls().filter(pair -> pair.get()[0] != Engine.UNDERTOW);
    }

    @Test
    void servesAndLetsGoOfItsClassLoaderEachTimeItIsDeployed() throws Exception {
        for (int round = 1; round <= 2; round++) {
            Client client = deploy("/shop");

            assertThat(client.fetch("/own-copy")).isEqualTo("true");
            assertThat(client.fetch("/plain")).isEqualTo("hello GET 1");
            assertThat(client.fetch("/async")).isEqualTo("hello GET 2");
            assertThat(client.fetch("/throw")).isEqualTo("hello GET 3");
            assertThat(client.fetch("/linger")).isEqualTo("hello GET 4");
            assertThat(client.fetch("/di")).contains("Visit");
            eventually(() -> assertThat(client.fetch("/closed")).isEqualTo("3"));
            server.undeploy("/shop");

            assertCollected("/shop");
        }
    }

    @Test
    void theThreadsThatHaveEnteredItsRequestsDoNotKeepItsClassLoader() throws Exception {
        for (int round = 1; round <= 2; round++) {
            Client client = deploy("/shop");
            Crowd.of(
                    16,
                    160,
                    guest -> assertThat(client.fetch((guest % 2 == 0 ? "/greet" : "/greet-async") + "?name=" + guest))
                            .isEqualTo(guest + " " + guest));
            server.undeploy("/shop");
            assertCollected("/shop");
        }
    }

    @Test
    void itsRoutesTakeTheConnectionCommitAndDenyAccessAndLetGoOfItsClassLoader() throws Exception {
        database.setURL("jdbc:h2:mem:orders");
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create table orders (number int)");
            for (int round = 1; round <= 2; round++) {
                Client client = deploy(
                        "/shop",
                        RoutesModule.class.getName(),
                        "<listener><listener-class>" + DIListener.class.getName() + "</listener-class></listener>");
                assertThat(client.fetch("/order") + client.fetch("/order?async"))
                        .isEqualTo("11");
                assertThat(statement.executeUpdate("delete from orders")).isEqualTo(2);
                assertThat(client.exchange("/vault", "close").status()).isEqualTo(403);
                server.undeploy("/shop");
                assertCollected("/shop");
            }
        }
    }

    @Test
    void aMonitorThatHasWarnedAndARegistryThatOutlivesTheWarDoNotKeepItsClassLoader() throws Exception {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Metrics.addRegistry(registry);
        try {
            for (int round = 1; round <= 2; round++) {
                Client client = deploy("/shop", MonitoringModule.class.getName(), "");
                Crowd.of(8, 80, guest -> client.fetch(guest % 2 == 0 ? "/throw" : "/greet-async?name=ann"));
                client.fetch("/linger");
                assertThat(client.fetch("/di")).contains("GET /shop/linger");
                eventually(() -> assertThat(Logs.messagesOfLibrary())
                        .anyMatch(message -> message.contains("\"GET /shop/linger\" has been open for")));
                eventually(() -> assertThat(registry.scrape()).contains("di_containers_open{scope=\"request\"} 1.0"));
                server.undeploy("/shop");

                assertThat(registry.scrape()).contains("di_object_creation").doesNotContain("di_containers_");
                assertCollected("/shop");
            }
        } finally {
            Metrics.removeRegistry(registry);
            Metrics.globalRegistry.clear();
        }
    }

    @Test
    void twoWarsShareNothingInACrossContextInclude() throws Exception {
        Client shop = deploy("/shop");
        Client other = deploy("/other");
        other.fetch("/plain");

        // Jetty fails a second include of the same application, with or without the filter.
        int times = engine.isJetty() ? 1 : 2;
        assertThat(shop.fetch("/include-other?times=" + times))
                .isEqualTo("hello GET 2, ".repeat(times) + "hello GET 1");
        eventually(() -> assertThat(other.fetch("/closed")).isEqualTo("2"));
        eventually(() -> assertThat(shop.fetch("/closed")).isEqualTo("1"));
        server.undeploy("/other");
        assertCollected("/other");
    }

    /** Also shows that the other tests would notice a leak. */
    @Test
    void theGeneratedEqualsOfARecordPinsTheClassLoader() throws Exception {
        assertThat(deploy("/shop").fetch("/record")).isEqualTo("true");
        server.undeploy("/shop");

        Logs.clear();
        System.gc();
        System.gc();
        assertThat(loaders.get("/shop").refersTo(null))
                .as("the class loader is collected")
                .isFalse();
    }

    @Test
    void anInitializerInAJarIsFoundThoughTheMetadataIsComplete() throws Exception {
        assertThat(deploy("/shop").fetch("/initialized")).isEqualTo("true");
    }

    private void assertCollected(String contextPath) {
        // Logged exceptions refer to the classes on their stacks.
        Logs.clear();
        eventually(() -> {
            System.gc();
            assertThat(loaders.get(contextPath).refersTo(null))
                    .as("the class loader is collected")
                    .isTrue();
        });
    }

    private Client deploy(String contextPath) throws Exception {
        return deploy(contextPath, "", "");
    }

    private Client deploy(String contextPath, String moreModules, String moreXml) throws Exception {
        String elements = Registration.parameter("context-param", "greeting", "hello")
                + registration.webXml(
                        "di", Map.of("modules", ShopModule.class.getName() + " " + moreModules, "drainSeconds", "0"))
                + moreXml
                + servlet(ShopServlet.class, "/*")
                + servlet(DIInspectorServlet.class, "/di")
                + "<error-page><location>/plain</location></error-page>";
        Path folder = WebApp.of(contextPath, elements, (classes, context) -> {}).base();
        Path lib = Files.createDirectory(folder.resolve("WEB-INF/lib"));
        Archives.addLibraries(lib, DIFilter.class, Container.class, Inject.class, MetricsModule.class);
        Path services = WebApp.newFolder();
        Files.writeString(
                Files.createDirectories(services.resolve("META-INF/services"))
                        .resolve(ServletContainerInitializer.class.getName()),
                ShopInitializer.class.getName());
        String shop = ShopModule.class.getPackageName().replace('.', '/');
        Archives.jar(
                lib.resolve("shop.jar"),
                "-C",
                Archives.locationOf(ShopModule.class).toString(),
                shop,
                "-C",
                services.toString(),
                ".");
        Path war = WebApp.newFolder().resolve("shop.war");
        Archives.jar(war, "-C", folder.toString(), ".");

        server.deploy(new WebApp(
                contextPath,
                war,
                (classes, context) -> {
                    loaders.put(contextPath, new WeakReference<>(context.getClassLoader()));
                    context.setAttribute("database", database);
                },
                Set.of()));
        return new Client(server, contextPath);
    }

    private static String servlet(Class<?> type, String pattern) {
        return """
                <servlet><servlet-name>%1$s</servlet-name><servlet-class>%1$s</servlet-class>
                <async-supported>true</async-supported></servlet>
                <servlet-mapping><servlet-name>%1$s</servlet-name><url-pattern>%2$s</url-pattern></servlet-mapping>
                """.formatted(type.getName(), pattern);
    }
}
