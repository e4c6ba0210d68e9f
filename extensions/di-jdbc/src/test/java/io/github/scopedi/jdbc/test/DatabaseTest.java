package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.DriverSpy;
import io.github.scopedi.jdbc.databases.LogRecorder;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.h2.jdbc.JdbcConnection;
import org.junit.jupiter.api.AfterEach;
import org.postgresql.jdbc.PgConnection;

/**
 * Gives a test an empty table, a pool, and an application with a joining {@code DataSource}. After each test, this
 * class checks that every connection is back in the pool in its original state, and that the test expected all that was
 * logged.
 */
abstract class DatabaseTest {
    static final Key<DataSource> POOL = Key.of(DataSource.class).named("pool");
    static final JdbcModule MODULE = JdbcModule.of(POOL).withDataSource();

    /** The state of a new connection to each database whose tables have been created. */
    private static final Map<Database, Map<String, Object>> ORIGINAL_STATE = new EnumMap<>(Database.class);

    final LogRecorder log = new LogRecorder();
    Database database;
    Pool.Kind kind;
    Pool pool;
    DriverSpy driver;
    Container app;
    DataSource joining;
    Container request;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private Container.Entered entered;

    final void setUp(Database database, Pool.Kind kind) throws SQLException {
        this.database = database;
        this.kind = kind;
        if (!ORIGINAL_STATE.containsKey(database)) {
            database.execute(
                    "create table item (id int primary key, amount int default 0 not null)",
                    "create table other.item (id int primary key)");
            try (Connection connection = database.connect()) {
                ORIGINAL_STATE.put(database, state(connection));
            }
        }
        database.execute("delete from item", "delete from other.item");
        usePool(Pool.Settings.DEFAULT);
    }

    @AfterEach
    final void tearDown() throws Exception {
        if (request != null) {
            failRequest();
        }
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
        assertThat(log.take()).as("the warnings that the test did not expect").isEmpty();
    }

    /** Closes the resource after the test, before the resources that were registered earlier. */
    final <T extends AutoCloseable> T closeLater(T resource) {
        resources.push(resource);
        return resource;
    }

    /** Starts the application again with another pool. */
    final void usePool(Pool.Settings settings) {
        usePool(database.url(), settings);
    }

    final void usePool(String url, Pool.Settings settings) {
        pool = newPool(url, settings);
        driver = pool.driver();
        start(MODULE);
    }

    final Pool newPool(String url, Pool.Settings settings) {
        Pool created = closeLater(new Pool(kind, url, settings));
        closeLater(() -> assertIdleAndUnchanged(created, settings));
        return created;
    }

    /** Starts the application again, with the pool and these modules. */
    final void start(DIModule... modules) {
        app = closeLater(Container.builder()
                .logger(log)
                .add(Def.value(POOL, pool.dataSource()))
                .install(modules)
                .build());
        joining = app.find(DataSource.class).orElse(null);
    }

    /** Opens a request, enters it on this thread, and returns its injected connection. */
    final Connection begin() {
        request = app.subContainer();
        entered = request.enter();
        return request.get(Connection.class);
    }

    /** Begins a request that has already inserted these rows. */
    final Connection beginWith(int... ids) throws SQLException {
        Connection connection = begin();
        for (int id : ids) {
            insert(connection, id);
        }
        return connection;
    }

    final void closeRequest() {
        Container closing = request;
        request = null;
        entered.close();
        closing.close();
    }

    final void failRequest() {
        request.fail(new IllegalStateException("The request has failed."));
        closeRequest();
    }

    /** Lets the request succeed and end, and asserts that the table then holds exactly these rows. */
    final void assertSucceedsWith(Integer... ids) {
        request.succeed();
        closeRequest();
        assertStored(ids);
    }

    /** Lets the request fail and end, and asserts that the table then holds exactly these rows. */
    final void assertFailureLeaves(Integer... ids) {
        failRequest();
        assertStored(ids);
    }

    /** Asserts that the request cannot succeed and that the table holds only these rows. Returns the failure. */
    final DIException assertDoomed(Integer... storedEarlier) {
        DIException failure = assertThrows(DIException.class, request::succeed);
        assertThat(failure.kind()).isEqualTo(DIException.Kind.BUILD_FAILED);
        closeRequest();
        assertStored(storedEarlier);
        return failure;
    }

    /**
     * Asserts that the request either stores exactly these rows, or fails and stores none. This is for cases in which
     * both outcomes are allowed.
     */
    final void assertSucceedsWithOrIsDoomed(Integer... ids) {
        boolean succeeded = catchThrowable(request::succeed) == null;
        closeRequest();
        assertStored(succeeded ? ids : new Integer[0]);
    }

    final void assertStored(Integer... ids) {
        assertThat(database.numbers(IDS)).as("the stored rows").containsExactly(ids);
    }

    /** Asserts that exactly one warning has been logged, and returns its text. */
    final String theWarning() {
        List<LogRecorder.Entry> entries = log.take();
        assertThat(entries).extracting(LogRecorder.Entry::level).containsExactly(System.Logger.Level.WARNING);
        return entries.get(0).message();
    }

    /** Commits rows from outside the application. */
    final void given(int... ids) {
        for (int id : ids) {
            database.execute("insert into item (id) values (" + id + ")");
        }
    }

    /** Returns a connection outside the pool, with auto-commit off, that plays another user of the database. */
    final Connection rival() throws SQLException {
        Connection rival = closeLater(database.connect());
        rival.setAutoCommit(false);
        return rival;
    }

    /** Chooses the value for the database on which the test runs. */
    final <T> T dialect(T h2, T postgres, T mariaDb) {
        return switch (database) {
            case H2 -> h2;
            case POSTGRESQL -> postgres;
            case MARIADB -> mariaDb;
        };
    }

    /** Switches to the schema {@code other} with the setter that the driver supports. */
    final void useOtherSchema(Connection connection) throws SQLException {
        if (database == Database.MARIADB) {
            connection.setCatalog("other");
        } else {
            connection.setSchema(dialect("OTHER", "other", ""));
        }
    }

    final List<Integer> storedInOtherSchema() {
        return database.numbers("select id from other.item order by id");
    }

    /** Runs the query on a connection that comes straight from the pool, and returns the first value. */
    final String ofTheNextBorrower(String query) throws SQLException {
        try (Connection next = pool.dataSource().getConnection()) {
            return Sql.text(next, query);
        }
    }

    /** Returns the driver's own object behind the connection. */
    final Connection unwrap(Connection connection) throws SQLException {
        Class<? extends Connection> type =
                dialect(JdbcConnection.class, PgConnection.class, org.mariadb.jdbc.Connection.class);
        return connection.unwrap(type);
    }

    private void assertIdleAndUnchanged(Pool checked, Pool.Settings settings) throws SQLException {
        assertThat(checked.borrowed())
                .as("the connections that were not returned")
                .isZero();
        Map<String, Object> expected = new HashMap<>(ORIGINAL_STATE.get(database));
        if (settings.isolation() != Connection.TRANSACTION_NONE) {
            expected.put("isolation", settings.isolation());
        }
        for (Connection physical : checked.driver().connections()) {
            if (settings.autoCommit() && physical.isValid(0)) {
                assertThat(state(physical)).as("a returned connection").containsAllEntriesOf(expected);
                // A session that is still read-only refuses even a statement that matches no row.
                execute(physical, "delete from other.item where id < 0");
            }
        }
    }

    private static Map<String, Object> state(Connection connection) throws SQLException {
        return Map.of(
                "auto-commit", connection.getAutoCommit(),
                "isolation", connection.getTransactionIsolation(),
                "read-only", connection.isReadOnly(),
                "schema", String.valueOf(connection.getSchema()),
                "catalog", connection.getCatalog(),
                "holdability", connection.getHoldability(),
                "network time-out", connection.getNetworkTimeout());
    }
}
