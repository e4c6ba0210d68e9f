package io.github.scopedi.jaxrs.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.orders.OrdersApplication;
import com.acme.orders.OrdersModule;
import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Archives;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.core.Application;
import java.io.File;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Deploys a real WAR on Tomcat. Only {@code web.xml} configures it, and {@code WEB-INF/lib} has the jars of the library
 * and of the JAX-RS implementation.
 */
class WarTest {
    private static final String FILTER = """
        <context-param><param-name>help</param-name><param-value>ask the shop</param-value></context-param>
        <filter><filter-name>di</filter-name><filter-class>io.github.scopedi.servlet.DIFilter</filter-class>
          <init-param><param-name>modules</param-name><param-value>com.acme.orders.OrdersModule</param-value></init-param></filter>
        <filter-mapping><filter-name>di</filter-name><url-pattern>/*</url-pattern></filter-mapping>
        """;

    private static final Pattern IMPLEMENTATION_JAR = Pattern.compile(
            ".*/(org/glassfish|org/jboss|org/javassist|org/hibernate|com/fasterxml|jakarta/(?!servlet|annotation)).*\\.jar");

    private final JdbcDataSource database = new JdbcDataSource();

    @ParameterizedTest(name = "scanning: {0}")
    @ValueSource(booleans = {false, true})
    void itsResourcesCommitOrRollBackEachTimeItIsDeployed(boolean scanning) throws Exception {
        database.setURL("jdbc:h2:mem:orders");
        Path war = war(scanning);
        try (Server tomcat = Engine.TOMCAT_10.start();
                Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("create table orders (customer varchar, item varchar unique)");
            for (int round = 1; round <= 2; round++) {
                AtomicReference<ServletContext> web = new AtomicReference<>();
                tomcat.deploy(new WebApp(
                        "/shop",
                        war,
                        (classes, context) -> {
                            context.setAttribute("database", database);
                            web.set(context);
                        },
                        Set.of()));
                Client client = new Client(tomcat, "/shop/api");

                assertThat(client.post("/orders/ann?item=pen").statusCode()).isEqualTo(201);
                HttpResponse<String> again = client.post("/orders/bob?item=pen");
                assertThat(again.statusCode() + " " + again.body()).isEqualTo("409 ask the shop");
                assertThat(statement.executeUpdate("delete from orders where customer = 'ann'"))
                        .isOne();
                for (Class<?> own : List.of(DIFeature.class, Container.class, Application.class, OrdersModule.class)) {
                    assertThat(web.get().getClassLoader().loadClass(own.getName()))
                            .as("the WAR's own copy")
                            .isNotSameAs(own);
                }

                tomcat.undeploy("/shop");
                try (ResultSet sessions = statement.executeQuery("select count(*) from information_schema.sessions")) {
                    assertThat(sessions.next() ? sessions.getInt(1) : 0)
                            .as("the open database sessions, including this test's own")
                            .isOne();
                }
            }
        }
    }

    private static Path war(boolean scanning) throws Exception {
        Path folder = WebApp.of(
                        "/shop",
                        FILTER + (scanning ? "" : Jaxrs.CURRENT.servlet(OrdersApplication.class)),
                        (classes, context) -> {})
                .base();
        Path lib = Files.createDirectory(folder.resolve("WEB-INF/lib"));
        Archives.addLibraries(lib, DIFeature.class, DIFilter.class, JdbcModule.class, Container.class);
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (IMPLEMENTATION_JAR
                    .matcher(entry.replace(File.separatorChar, '/'))
                    .matches()) {
                Files.copy(
                        Path.of(entry), lib.resolve(Path.of(entry).getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        Archives.jar(
                lib.resolve("orders.jar"),
                "-C",
                Archives.locationOf(OrdersModule.class).toString(),
                scanning ? "com/acme" : "com/acme/orders");
        Path war = WebApp.newFolder().resolve("shop.war");
        Archives.jar(war, "-C", folder.toString(), ".");
        return war;
    }
}
