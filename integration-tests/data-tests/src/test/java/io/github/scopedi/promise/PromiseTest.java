package io.github.scopedi.promise;

import static io.github.scopedi.jdbc.databases.Database.POSTGRESQL;
import static io.github.scopedi.servlet.site.Waiting.eventually;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Pool;
import io.github.scopedi.servlet.DIFilter;
import io.github.scopedi.servlet.engines.Engine;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.engines.Server;
import io.github.scopedi.servlet.site.Registration;
import io.github.scopedi.servlet.site.Setup;
import io.github.scopedi.servlet.site.Site;
import java.net.http.HttpClient;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Sends generated requests from several clients at once, over HTTP/1.1 and HTTP/2. {@link Verdict} has the rules. The
 * properties {@code promise.seed}, {@code promise.seeds} and {@code promise.requests} give the first seed, the number of seeds
 * and the requests for each seed. A seed fixes the steps of the requests, but not the timing of their threads.
 */
@Tag("system")
class PromiseTest {
    private static final int CLIENTS = 8;
    private static final int REQUESTS = Integer.getInteger("promise.requests", 400);

    /** Enough for each client's request, the units that it waits for, and the work of its earlier requests. */
    private static final int CONNECTIONS = 40;

    private record Call(Journal journal, String path, Caller.Reply reply) {}

    private final ExecutorService threads = Executors.newCachedThreadPool();

    static Stream<Arguments> serversAndSeeds() {
        long first = Long.getLong("promise.seed", 1);
        return LongStream.range(first, first + Integer.getInteger("promise.seeds", 2))
                .boxed()
                .flatMap(seed -> Engine.available()
                        .map(engine -> Arguments.of(engine, seed % 2 == 0 ? Pool.Kind.DBCP : Pool.Kind.HIKARI, seed)));
    }

    @BeforeAll
    static void createTable() {
        Logs.install();
        Entries.createTable();
    }

    @AfterAll
    static void dropTable() {
        Entries.dropTable();
    }

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @ParameterizedTest(name = "{0}, {1}, seed {2}")
    @MethodSource("serversAndSeeds")
    void noWriteDisappearsUnlessSomebodyIsTold(Engine engine, Pool.Kind kind, long seed) throws Exception {
        try (Pool pool = new Pool(kind, POSTGRESQL.url(), Pool.Settings.DEFAULT.withSize(CONNECTIONS));
                Container application = application(pool);
                Server server = engine.start()) {
            Site site = new Setup(Registration.NONE)
                    .then(context -> new DIFilter(application).register(context))
                    .deployOn(server);
            site.errorPage((request, response) -> response.getOutputStream().print("sorry"));

            List<Call> calls = sendRequests(site, new Scripts(seed));
            eventually(() -> assertThat(calls.stream().filter(call -> call.journal.busy.get() > 0))
                    .map(call -> call.journal.steps)
                    .as("requests whose workers are still running")
                    .isEmpty());
            site.awaitIdle();

            List<String> log = Logs.messagesOfLibrary();
            List<Verdict> verdicts = calls.stream()
                    .map(call -> new Verdict(call.journal, call.path, call.reply, log))
                    .toList();
            Map<String, Long> outcomes =
                    verdicts.stream().collect(groupingBy(Verdict::outcome, TreeMap::new, counting()));
            int rows = verdicts.stream().mapToInt(Verdict::storedRows).sum();
            System.out.printf("%s, %s, seed %d: %d rows stored, %s%n", engine, kind, seed, rows, outcomes);

            assertThat(verdicts.stream().filter(Verdict::breaksARule)).isEmpty();
            assertThat(outcomes)
                    .containsKeys("success", "success with a later loss", "error status", "broken", "client left");
            assertUntouched(pool);
        }
    }

    private static Container application(Pool pool) {
        Def<DataSource> lent =
                Def.of(DataSource.class, deps -> pool.dataSource()).named("pool");
        return Container.builder()
                .add(lent)
                .install(JdbcModule.of(lent).withDataSource())
                .build();
    }

    private List<Call> sendRequests(Site site, Scripts scripts) throws Exception {
        Queue<Journal> unsent = new ConcurrentLinkedQueue<>(
                Stream.generate(scripts::next).limit(REQUESTS).map(Journal::new).toList());
        List<Callable<List<Call>>> clients = new ArrayList<>();
        for (int i = 0; i < CLIENTS; i++) {
            Caller caller = new Caller(site, i % 2 == 0 ? HttpClient.Version.HTTP_1_1 : HttpClient.Version.HTTP_2);
            clients.add(() -> {
                List<Call> calls = new ArrayList<>();
                for (Journal journal = unsent.poll(); journal != null; journal = unsent.poll()) {
                    String path = site.route(new Player(journal, site, threads));
                    calls.add(new Call(journal, path, caller.call(path, journal)));
                }
                return calls;
            });
        }
        List<Call> calls = new ArrayList<>();
        for (Future<List<Call>> client : threads.invokeAll(clients)) {
            calls.addAll(client.get());
        }
        return calls;
    }

    /** Looks at the driver's own connections, because a pool hides some state from its borrowers. */
    private static void assertUntouched(Pool pool) throws SQLException {
        eventually(() -> assertThat(pool.borrowed()).as("borrowed connections").isZero());
        eventually(() -> assertThat(POSTGRESQL.numbers("select pid from pg_stat_activity where state like 'idle in%'"))
                .as("sessions with an open transaction")
                .isEmpty());
        for (Connection connection : pool.driver().connections()) {
            if (connection.isValid(0)) {
                assertThat(connection.getAutoCommit()).isTrue();
                assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
                assertThat(connection.getSchema()).isEqualTo("public");
            }
        }
    }
}
