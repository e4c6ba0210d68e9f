package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.hibernate.HibernateModule;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.LogRecorder;
import io.github.scopedi.jdbc.databases.Pool;
import io.github.scopedi.jdbc.databases.Relay;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

/**
 * Gives a test empty tables, an application and an open request. The database is H2, unless a tag names another. After
 * each test, this class checks that no connection is borrowed, that every session is closed, and that nothing
 * unexpected was logged.
 */
@Timeout(120)
abstract class TheatreTest {
    static final String POSTGRESQL = "postgresql";
    static final String MARIADB = "mariadb";

    final LogRecorder log = new LogRecorder();
    final List<String> hibernateWarnings = new CopyOnWriteArrayList<>();
    Database database;
    SessionFactory factory;
    Pool pool;
    Container app;
    Container request;
    Session session;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();

    @BeforeEach
    final void startApplication(TestInfo test) {
        database = test.getTags().contains(POSTGRESQL)
                ? Database.POSTGRESQL
                : test.getTags().contains(MARIADB) ? Database.MARIADB : Database.H2;
        factory = Theatre.factory(database);
        for (String table : List.of("seat", "hall", "poster", "play", "genre")) {
            database.execute("delete from " + table);
        }
        factory.getCache().evictAllRegions();
        factory.getStatistics().clear();
        Theatre.factoryPool(database).driver().forget();
        recordHibernateWarnings();
        pool = newPool(database.url());
        start(JdbcModule.create());
    }

    @AfterEach
    final void stopApplication() throws Exception {
        Statistics statistics = factory.getStatistics();
        try {
            failRequest();
        } finally {
            while (!resources.isEmpty()) {
                resources.pop().close();
            }
        }
        assertThat(log.take()).as("the warnings that the test did not expect").isEmpty();
        assertThat(statistics.getSessionCloseCount())
                .as("the closed sessions")
                .isEqualTo(statistics.getSessionOpenCount());
        assertThat(Theatre.factoryPool(database).driver().sql())
                .as("the SQL outside the request's connection")
                .isEmpty();
    }

    final <T extends AutoCloseable> T closeLater(T resource) {
        resources.push(resource);
        return resource;
    }

    final Pool newPool(String url) {
        Pool created = closeLater(new Pool(Pool.Kind.HIKARI, url, Pool.Settings.DEFAULT));
        closeLater(() ->
                assertThat(created.borrowed()).as("the borrowed connections").isZero());
        return created;
    }

    /** Starts the application again with the pool, the factory and these modules, and opens a request. */
    final void start(DIModule... modules) {
        app = closeLater(Container.builder()
                .logger(log)
                .add(Def.value(DataSource.class, pool.dataSource()), Def.value(SessionFactory.class, factory))
                .install(HibernateModule.create())
                .install(modules)
                .build());
        nextRequest();
    }

    /** Starts the application again, with a network between its pool and the database that the test can break. */
    final Relay startBehindRelay() throws Exception {
        closeLater(log::take); // di-jdbc logs a warning when it discards a broken connection.
        Relay relay = closeLater(new Relay(database));
        pool = newPool(relay.url());
        start(JdbcModule.create());
        // H2's driver prepares its first COMMIT in a round trip of its own, which a test must not mistake for the
        // commit.
        jdbc("delete from poster");
        request.succeed();
        nextRequest();
        return relay;
    }

    /** Undoes what the current request has not committed, and opens another request. */
    final void nextRequest() {
        failRequest();
        request = app.subContainer();
        session = request.get(Session.class);
    }

    final void failRequest() {
        if (request != null) {
            request.fail(new IllegalStateException("The request has failed."));
            request.close();
        }
    }

    /** Asserts that the request cannot succeed and stores no hall. Returns the failure. */
    final DIException assertDoomed() {
        List<Integer> before = storedHalls();
        DIException failure = assertThrows(DIException.class, request::succeed);
        assertThat(failure.kind()).isEqualTo(DIException.Kind.BUILD_FAILED);
        request.close();
        assertThat(storedHalls()).isEqualTo(before);
        return failure;
    }

    /** Commits halls from outside the application. Each has the capacity 100 and one seat. */
    final void givenHalls(int... ids) {
        for (int id : ids) {
            database.execute(insertHall(id), "insert into seat (hall_id) values (" + id + ")");
        }
    }

    static String insertHall(int id) {
        return "insert into hall (id, capacity, version) values (" + id + ", 100, 0)";
    }

    final List<Integer> storedHalls() {
        return database.numbers("select id from hall order by id");
    }

    final int storedCapacity() {
        return database.numbers("select capacity from hall where id = 1").get(0);
    }

    /** Returns the halls that a query of the session finds. */
    final List<Integer> visibleHalls() {
        return session.createQuery("select id from Hall order by id", Integer.class)
                .getResultList();
    }

    /** Runs SQL on the request's injected connection. */
    final void jdbc(String sql) throws SQLException {
        execute(request.get(Connection.class), sql);
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Has the next commit fail as it does after a serialisation failure. Returns the exception of the driver. */
    final SQLException refuseNextCommit() {
        SQLException refusal = new SQLException("The commit is refused.", "40001");
        pool.driver().beforeNext("commit", () -> {
            throw refusal;
        });
        return refusal;
    }

    /** Returns the exception and its causes. */
    static List<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    }

    static String messages(Throwable failure) {
        return chain(failure).toString();
    }

    static void assertNamesUnitOfWork(Executable use) {
        assertThat(assertThrows(IllegalStateException.class, use)).hasMessageContaining("UnitOfWork");
    }

    /** Asserts that exactly one warning has been logged, and returns its text. */
    final String theWarning() {
        List<LogRecorder.Entry> entries = log.take();
        assertThat(entries).hasSize(1);
        return entries.get(0).message();
    }

    private void recordHibernateWarnings() {
        Handler handler = new Handler() {
            @Override
            public void publish(LogRecord entry) {
                if (entry.getLevel().intValue() >= Level.WARNING.intValue()) {
                    hibernateWarnings.add(entry.getMessage());
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        Theatre.LOG.addHandler(handler);
        closeLater(() -> Theatre.LOG.removeHandler(handler));
    }
}
