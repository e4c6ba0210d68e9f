package io.github.scopedi.sessions;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.acme.tenants.Directory;
import com.acme.tenants.TenantModule;
import com.acme.tenants.Tenants;
import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Crowd;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The recipe for a pool for each tenant. */
class TenantsTest extends OnPostgres {
    private static final List<String> NAMES = List.of("acme", "globex");

    private final Queue<HikariDataSource> pools = new ConcurrentLinkedQueue<>();
    private volatile Runnable midway = () -> {};
    private Container app;
    private Server server;
    private Client client;

    @BeforeAll
    static void createDatabases() throws SQLException {
        try (Connection connection = postgres.getPostgresDatabase().getConnection();
                Statement statement = connection.createStatement()) {
            for (String name : NAMES) {
                statement.execute("create database " + name);
            }
        }
    }

    @BeforeEach
    void start() throws Exception {
        Directory directory = name -> {
            if (name == null || !NAMES.contains(name)) {
                throw new NoSuchElementException("no such tenant");
            }
            return postgres.getJdbcUrl("postgres", name);
        };
        app = Container.builder()
                .install(new TenantModule())
                .add(Def.value(Directory.class, directory))
                .decorate(HikariDataSource.class, (pool, deps) -> {
                    pools.add(pool);
                    return pool;
                })
                .build();
        server = Engine.JETTY_EE10.start();
        server.deploy(WebApp.of("/app", "", (classes, context) -> {
            new DIFilter(app).register(context);
            context.addServlet("which", new Which()).addMapping("/*");
        }));
        client = new Client(server, "/app");
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
        app.close();
        assertThat(pools).allMatch(HikariDataSource::isClosed);
    }

    private final class Which extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Connection connection = DI.get(request, Connection.class);
            try {
                String first = databaseOf(connection);
                DI.container(request).succeed();
                midway.run();
                response.getWriter().write(databaseOf(connection).equals(first) ? first : "two databases");
            } catch (SQLException e) {
                throw new IOException(e);
            }
        }
    }

    private static String databaseOf(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("select current_database()")) {
            return result.next() ? result.getString(1) : "";
        }
    }

    private String ask(String tenant) {
        HttpResponse<String> answer =
                awaited(client.send(HttpRequest.newBuilder(client.uri("/")).header("Tenant", tenant)));
        return answer.statusCode() == 200 ? answer.body() : String.valueOf(answer.statusCode());
    }

    @Test
    void eachRequestReachesItsTenantsDatabaseThroughThatOnesOnlyPool() throws Exception {
        Crowd.of(8, 200, number -> assertThat(ask(NAMES.get(number % 2))).isEqualTo(NAMES.get(number % 2)));

        assertThat(pools).hasSize(2);
        eventually(() ->
                assertThat(pools).allMatch(pool -> pool.getHikariPoolMXBean().getActiveConnections() == 0));
    }

    @Test
    void aStrangerOpensNothing() {
        assertThat(ask("nobody")).isEqualTo("500");
        assertThat(client.get("/").statusCode()).isEqualTo(500);

        eventually(() -> assertThat(app.openSubContainers()).isZero());
        assertThat(pools).isEmpty();
    }

    @Test
    void aTenantThatIsRetiredUnderARequestKeepsItsPoolUntilThatEnds() {
        midway = () -> app.get(Tenants.class).retire("acme");

        assertThat(ask("acme")).isEqualTo("acme");

        eventually(() -> assertThat(pools).singleElement().matches(HikariDataSource::isClosed));
    }
}
