package io.github.scopedi.servlet.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.classic.Orders;
import com.acme.classic.User;
import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.TomcatServer;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Browser;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Registration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the application of the manual's page on classic WARs, with its {@code web.xml} and its {@code context.xml}. */
@Tag("system")
@ParameterizedClass(name = "{0}", allowZeroInvocations = true)
@MethodSource("tomcat11")
class ClassicManualTest extends OnOwnServer {
    /** Stands for the servlets that the application has had all along. */
    private static final class Account extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            switch (request.getPathInfo()) {
                case "/in" -> DI.get(request, User.class).logIn("Ann");
                case "/out" -> request.getSession().invalidate();
                default -> DI.get(request, Orders.class);
            }
        }
    }

    static Stream<Arguments> tomcat11() {
        return Engine.available()
                .filter(Engine.TOMCAT_11::equals)
                .map(engine -> Arguments.of(engine, Registration.NONE));
    }

    @Test
    void ordersAreStoredWholeOrNotAtAllAndTheServersPoolOutlivesTheApplication() throws Exception {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl("jdbc:h2:mem:classic");
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("create table orders (customer varchar(9), item varchar(5))");
                Browser ann = deploy(pool);

                assertThat(ann.get("/account/orders")).isEqualToIgnoringNewLines("500 Please log in.");
                ann.get("/account/in");
                assertThat(ann.get("/order.jsp?first=tea&second=milk")).contains("Ann has ordered 2 items.");
                assertThat(ann.get("/order.jsp?first=jam&second=too-long")).contains("Nothing was saved.");
                Logger.getLogger("").setLevel(Level.INFO);
                ann.get("/account/out");
                assertThat(Logs.all()).map(LogRecord::getMessage).contains("Ann has left.");
                server.undeploy("/shop");

                try (ResultSet rows = statement.executeQuery("select listagg(item, ' ') from orders")) {
                    assertThat(rows.next()).isTrue();
                    assertThat(rows.getString(1)).isEqualTo("tea milk");
                }
            }
            assertThat(pool.isClosed()).isFalse();
            assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("shows its errorPage");
        }
    }

    private Browser deploy(HikariDataSource pool) throws Exception {
        ((TomcatServer) server).bindGlobally("jdbc/shop", pool);
        Path base = Path.of("src/test/resources/manual/classic").toAbsolutePath();
        ((TomcatServer) server).configureContextsFrom(base.resolve("META-INF/context.xml"));
        server.deploy(new WebApp(
                "/shop",
                base,
                (classes, context) -> {
                    engine.addJsp(context);
                    context.addServlet("account", new Account()).addMapping("/account/*");
                },
                Set.of()));
        return new Browser(new Client(server, "/shop"));
    }
}
