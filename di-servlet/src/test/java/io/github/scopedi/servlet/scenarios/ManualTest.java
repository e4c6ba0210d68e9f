package io.github.scopedi.servlet.scenarios;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.WebApp;
import io.github.scopedi.servlet.site.Client;
import jakarta.servlet.ServletContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the application that the manual quotes, set up both ways, on a real database. */
@ParameterizedClass(name = "{0}")
@MethodSource("noRegistration")
class ManualTest extends OnOwnServer {
    @ParameterizedTest
    @ValueSource(strings = {"web.xml", "listener-web.xml"})
    void commitsRollsBackAnswersFromAWorkerAndReturnsEveryConnection(String descriptor) throws Exception {
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:notes");
                Statement statement = database.createStatement()) {
            statement.execute("create table note (author varchar(50), text varchar(5))");
            ServletContext context = deploy(descriptor);
            Client client = new Client(server, "/app");

            assertThat(client.post("/notes?text=one&text=two").statusCode()).isEqualTo(201);
            assertThat(client.post("/notes?text=three&text=too-long").statusCode())
                    .isEqualTo(500);
            assertThat(client.get("/notes").body()).isEqualTo("2");

            Container application = DI.application(context);
            JdbcConnectionPool pool = application.get(JdbcConnectionPool.class);
            eventually(() -> assertThat(pool.getActiveConnections()).isZero());
            if (descriptor.equals("web.xml")) {
                assertThat(client.get("/di").body()).contains("Connection", "Notes");
            }
            stopServer();
            assertThat(application.isClosed()).isTrue();
            assertThat(Logs.messagesOfLibrary()).isEmpty();
        }
    }

    private ServletContext deploy(String descriptor) throws Exception {
        Path base = WebApp.newFolder();
        Files.copy(
                Path.of("src/test/resources/manual", descriptor),
                Files.createDirectory(base.resolve("WEB-INF")).resolve("web.xml"));
        CompletableFuture<ServletContext> context = new CompletableFuture<>();
        server.deploy(new WebApp("/app", base, (classes, starting) -> context.complete(starting), Set.of()));
        return awaited(context);
    }
}
