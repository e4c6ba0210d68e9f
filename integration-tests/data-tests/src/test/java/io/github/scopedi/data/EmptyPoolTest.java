package io.github.scopedi.data;

import static io.github.scopedi.servlet.site.Waiting.awaited;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.monitor.Held;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.DIInspectorServlet;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the engineer on call sees when requests have taken both connections of a pool. */
@ParameterizedClass(name = "{0}")
@MethodSource("engines")
class EmptyPoolTest {
    private static final String RESERVE = "update stock set amount = amount - 1 where item = 'tea'";

    private final Monitor monitor = new Monitor();
    private final HikariDataSource pool = new HikariDataSource();
    private final CompletableFuture<Void> paymentBegun = new CompletableFuture<>();
    private final CompletableFuture<Void> paid = new CompletableFuture<>();

    private Postgres postgres;
    private Server server;
    private Container app;
    private Site site;

    /** The frame that each stuck request is in, as a stack trace shows it. */
    private volatile String paymentLine;

    private volatile String updateLine;

    @Parameter
    Engine engine;

    @RegisterExtension
    final BeforeEachCallback database = context -> postgres = Postgres.of(context);

    static Stream<Engine> engines() {
        return Engine.available();
    }

    @BeforeEach
    void deploy() throws Exception {
        postgres.execute("truncate stock; insert into stock values ('tea', 10)");
        pool.setJdbcUrl(postgres.url());
        pool.setMaximumPoolSize(2);
        server = engine.start();
        app = Container.builder()
                .install(monitor, JdbcModule.create())
                .add(Def.of(DataSource.class, deps -> pool))
                .build();
        site = new Setup(Registration.NONE)
                .then(context -> {
                    new DIFilter(app).register(context);
                    context.addServlet("inspector", DIInspectorServlet.class).addMapping("/di");
                })
                .deployOn(server);
    }

    @AfterEach
    void stop() throws IOException {
        paid.complete(null);
        try (pool) {
            server.close();
            app.close();
        }
    }

    private static void reserve(HttpServletRequest request) throws SQLException {
        OnPostgres.executeByJdbc(DI.container(request), RESERVE);
    }

    private static String nextLine() {
        StackTraceElement caller = new Throwable().getStackTrace()[1];
        return caller.getMethodName() + "(" + caller.getFileName() + ":" + (caller.getLineNumber() + 1) + ")";
    }

    private void checkOut(HttpServletRequest request) throws SQLException {
        reserve(request);
        paymentLine = nextLine();
        pay();
    }

    private void pay() {
        paymentBegun.complete(null);
        awaited(paid);
    }

    private void waitForTheRow(HttpServletRequest request) throws SQLException {
        updateLine = nextLine();
        reserve(request);
    }

    private static String warningOf(String path) {
        String start = "WARNING The request container \"POST /app" + path + "\" has been open for ";
        List<String> found = new ArrayList<>();
        eventually(() -> {
            Logs.messagesOfLibrary().stream()
                    .filter(message -> message.startsWith(start))
                    .forEach(found::add);
            assertThat(found).hasSize(1);
        });
        return found.get(0);
    }

    private static List<String> heldOn(Document page, String path) {
        return page.select("#containers + table tbody tr").stream()
                .filter(row -> row.select("th").text().equals("POST /app" + path))
                .map(row -> row.select("td[data-heading=Holds]").text())
                .toList();
    }

    @Test
    void theWarningAndThePageNameBothRequestsAndTheirConnectionsAndOnlyTheWarningHasStacks() {
        String paying = site.route((request, response) -> checkOut(request));
        String locked = site.route((request, response) -> waitForTheRow(request));
        String queued = site.route((request, response) -> reserve(request));
        List<CompletableFuture<HttpResponse<String>>> replies = new ArrayList<>();
        replies.add(site.client().send("POST", paying + "?card=4111-secret"));
        awaited(paymentBegun);
        replies.add(site.client().send("POST", locked));
        eventually(() -> assertThat(postgres.texts("select query from pg_stat_activity where wait_event_type = 'Lock'"))
                .containsExactly(RESERVE));
        replies.add(site.client().send("POST", queued));
        eventually(() -> assertThat(pool.getHikariPoolMXBean().getThreadsAwaitingConnection())
                .isOne());

        monitor.warnAfter(Duration.ofNanos(1));

        assertThat(warningOf(paying))
                .containsPattern("It holds Connection \\(for [^)]+\\)\\.")
                .contains(paymentLine)
                .doesNotContain("4111-secret");
        assertThat(warningOf(locked))
                .containsPattern("It holds Connection \\(for [^)]+\\)\\.")
                .contains(updateLine, "org.postgresql.");
        assertThat(warningOf(queued)).contains("It holds nothing", "HikariPool.getConnection");

        String html = site.client().get("/di").body();
        Document page = Jsoup.parse(html);
        assertThat(heldOn(page, paying)).singleElement().asString().startsWith("Connection for ");
        assertThat(heldOn(page, locked)).singleElement().asString().startsWith("Connection for ");
        assertThat(heldOn(page, queued)).containsExactly("");
        assertThat(html).doesNotContain(".java", "checkOut", "waitForTheRow", "org.postgresql", "4111-secret");

        paid.complete(null);
        assertThat(replies)
                .allSatisfy(reply -> assertThat(awaited(reply).statusCode()).isEqualTo(200));
        eventually(() -> assertThat(monitor.openContainers()).isEmpty());
        assertThat(postgres.texts("select amount from stock")).containsExactly("7");
    }

    @Test
    void aConnectionIsListedOnlyWhileItIsBorrowed() {
        CompletableFuture<List<String>> seen = new CompletableFuture<>();

        site.call((request, response) -> {
            List<String> steps = new ArrayList<>();
            DI.get(request, Connection.class);
            steps.add("injected: " + listedAndBorrowed());
            reserve(request);
            steps.add("used: " + listedAndBorrowed());
            response.flushBuffer();
            steps.add("committed: " + listedAndBorrowed());
            reserve(request);
            steps.add("used again: " + listedAndBorrowed());
            seen.complete(steps);
        });

        assertThat(awaited(seen))
                .containsExactly(
                        "injected: [] 0", "used: [Connection] 1", "committed: [] 0", "used again: [Connection] 1");
    }

    @Test
    void aConnectionThatWasRolledBackIsNotListedWhileASubContainerKeepsItsRequestOpen() {
        CompletableFuture<Container> work = new CompletableFuture<>();

        site.call((request, response) -> {
            reserve(request);
            work.complete(DI.container(request).subContainer());
            response.setStatus(409);
        });

        eventually(() -> assertThat(listedAndBorrowed()).isEqualTo("[] 0"));
        assertThat(monitor.openContainers()).hasSize(2);
        awaited(work).close();
    }

    private String listedAndBorrowed() {
        List<String> names = monitor.openContainers().stream()
                .flatMap(container -> container.held().stream())
                .map(Held::name)
                .toList();
        return names + " " + (pool.isRunning() ? pool.getHikariPoolMXBean().getActiveConnections() : 0);
    }
}
