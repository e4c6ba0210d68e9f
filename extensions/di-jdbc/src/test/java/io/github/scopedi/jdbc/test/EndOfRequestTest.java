package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.increment;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.THROWABLE;

import io.github.scopedi.Container;
import io.github.scopedi.jdbc.databases.DriverSpy;
import io.github.scopedi.jdbc.databases.Pool;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.jdbc.JdbcConnection;

/** What happens to the connection when its request ends, also while another thread is using it. */
class EndOfRequestTest extends DatabaseTest {
    /** The methods that may be called on a closed JDBC object. */
    private static final Set<String> HARMLESS =
            Set.of("close", "isClosed", "isValid", "abort", "cancel", "isWrapperFor");

    @On.H2
    void everyUseOfAnEndedConnectionOrHandleNamesUnitOfWork() throws SQLException {
        Connection connection = beginWith(1);
        Connection handle = joining.getConnection();
        assertSucceedsWith(1);
        assertEveryMethodNamesUnitOfWork(Connection.class, connection);
        assertEveryMethodNamesUnitOfWork(Connection.class, handle);
    }

    @On.H2
    void everyUseOfAnEndedStatementResultSetOrMetadataNamesUnitOfWork() throws SQLException {
        Connection connection = begin();
        CallableStatement statement = connection.prepareCall(IDS);
        ResultSet rows = statement.executeQuery();
        DatabaseMetaData metadata = connection.getMetaData();
        assertSucceedsWith();
        assertEveryMethodNamesUnitOfWork(CallableStatement.class, statement);
        assertEveryMethodNamesUnitOfWork(ResultSet.class, rows);
        assertThat(refused(() -> metadata.getTables(null, null, null, null)).getMessage())
                .contains("UnitOfWork");
    }

    @On.EachDatabase
    void aConnectionThatWasNeverUsedCannotBorrowAfterItsUnit() {
        Connection leaked = app.unitOfWork().call(unit -> unit.get(Connection.class));
        assertThat(refused(() -> insert(leaked, 1)).getMessage()).contains("UnitOfWork");
        assertThat(driver.connections()).isEmpty();
    }

    @On.EachDatabase
    void aLeakedStatementCannotWriteIntoTheNextRequest() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        PreparedStatement leaked = begin().prepareStatement(INSERT);
        failRequest();
        beginWith(1);
        assertThat(refused(() -> insert(leaked, 2)).getMessage()).contains("UnitOfWork");
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void closingNeverThrowsAfterTheEnd() throws SQLException {
        Connection connection = beginWith(1);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(IDS);
        Connection handle = joining.getConnection();
        assertSucceedsWith(1);
        assertThat(List.of(rows.isClosed(), statement.isClosed(), handle.isClosed(), connection.isClosed()))
                .containsOnly(true);
        assertThat(connection.isValid(1)).isFalse();
        rows.close();
        statement.close();
        handle.close();
        connection.close();
    }

    @On.EachDatabase
    void aUnitEndsItsConnectionAlthoughASubContainerIsOpen() throws SQLException {
        Connection connection = app.unitOfWork().call(unit -> {
            Connection ofThePart = unit.subContainer().get(Connection.class);
            insert(ofThePart, 1);
            return ofThePart;
        });
        assertThat(pool.borrowed()).isZero();
        assertThat(refused(() -> insert(connection, 2)).getMessage()).contains("UnitOfWork");
        assertStored(1);
    }

    @On.EachDatabase
    @On.EachOf({"connection", "handle"})
    void aClosersWriteAfterTheLastCommitIsRefusedInsteadOfLost(String route) throws SQLException {
        List<SQLException> refusals = new ArrayList<>();
        app.unitOfWork().run(unit -> {
            Connection connection = route.equals("handle") ? joining.getConnection() : unit.get(Connection.class);
            insert(connection, 1);
            unit.manage(() -> refusals.add(refused(() -> insert(connection, 2))));
        });
        assertThat(refusals).singleElement(THROWABLE).hasMessageContaining("UnitOfWork");
        assertStored(1);
    }

    @On.EachDatabase
    @On.EachOf({"before", "after"})
    void aWriteThatArrivesDuringTheLastCommitIsStoredOrRefused(String moment) throws Exception {
        List<Worker<Throwable>> workers = new ArrayList<>();
        app.unitOfWork().run(unit -> {
            PreparedStatement statement = unit.get(Connection.class).prepareStatement(INSERT);
            insert(statement, 1);
            statement.setInt(1, 2);
            DriverSpy.Step race = () -> {
                workers.add(Worker.catching(statement::executeUpdate));
                workers.get(0).awaitStandstill();
            };
            if (moment.equals("before")) {
                driver.beforeNext("commit", race);
            } else {
                driver.afterNext("commit", race);
            }
        });
        Throwable refusal = workers.get(0).result();
        if (refusal == null) {
            assertStored(1, 2);
        } else {
            assertThat(refusal).isInstanceOf(SQLException.class).hasMessageContaining("UnitOfWork");
            assertStored(1);
        }
    }

    @On.EachDatabase
    void theLastCommitWaitsForAWriteThatIsOnItsWayToTheDriver() throws Exception {
        CountDownLatch writing = new CountDownLatch(1);
        CountDownLatch proceed = new CountDownLatch(1);
        CountDownLatch returning = new CountDownLatch(1);
        List<Worker<Throwable>> writers = new CopyOnWriteArrayList<>();
        Worker<Throwable> unit = Worker.catching(() -> app.unitOfWork().run(container -> {
            Connection connection = container.get(Connection.class);
            insert(connection, 1);
            driver.beforeNext("executeUpdate", () -> hold(writing, proceed));
            writers.add(Worker.catching(() -> insert(connection, 2)));
            Worker.await(writing);
            returning.countDown();
        }));
        Worker.await(returning);
        unit.awaitStandstill();
        proceed.countDown();
        assertThat(unit.result()).isNull();
        assertThat(writers.get(0).result()).isNull();
        assertStored(1, 2);
    }

    @On.EachDatabase
    void aWriteThatArrivesDuringAnEarlyCommitJoinsTheNextTransaction() throws Exception {
        Connection connection = beginWith(1);
        List<Worker<Throwable>> writers = new ArrayList<>();
        driver.afterNext("commit", () -> {
            writers.add(Worker.catching(() -> insert(connection, 2)));
            writers.get(0).awaitStandstill();
        });
        request.succeed();
        assertThat(writers.get(0).result()).isNull();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aWriteThatIsOnItsWayWhenTheRequestFailsIsNeverStored() throws Exception {
        Connection connection = beginWith(1);
        CountDownLatch writing = new CountDownLatch(1);
        CountDownLatch proceed = new CountDownLatch(1);
        driver.beforeNext("executeUpdate", () -> hold(writing, proceed));
        Worker<Throwable> writer = Worker.catching(() -> insert(connection, 2));
        Worker.await(writing);
        Worker<Throwable> server = failInTheBackground();
        server.awaitStandstill();
        proceed.countDown();
        assertThat(server.result()).isNull();
        writer.result();
        assertStored();
    }

    @On.EachDatabase
    void aConnectionThatThePoolGrantsAfterTheEndGoesBackToThePool() throws Exception {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        Connection theOnlyOne = pool.dataSource().getConnection();
        Connection connection = begin();
        Worker<Throwable> writer = Worker.catching(() -> insert(connection, 1));
        writer.awaitStandstill();
        Worker<Throwable> server = failInTheBackground();
        server.awaitStandstill();
        theOnlyOne.close();
        assertThat(server.result()).isNull();
        writer.result();
        assertThat(pool.borrowed()).isZero();
        assertStored();
    }

    @On.EachDatabase
    void workersThatStartTogetherShareOneConnection() throws Exception {
        Connection connection = begin();
        CyclicBarrier together = new CyclicBarrier(4);
        List<Worker<Throwable>> workers = IntStream.rangeClosed(1, 4)
                .mapToObj(id -> Worker.catching(() -> {
                    together.await();
                    insert(connection, id);
                }))
                .toList();
        for (Worker<Throwable> worker : workers) {
            assertThat(worker.result()).isNull();
        }
        assertThat(pool.borrowed()).isOne();
        assertSucceedsWith(1, 2, 3, 4);
    }

    @On.EachDatabase
    void aFailingRequestCancelsItsRunningStatement() throws Exception {
        Connection connection = beginWith(1);
        Worker<Throwable> query = startEndlessQuery(connection.createStatement());
        assertThat(failInTheBackground().result()).isNull();
        assertThat(query.result()).isInstanceOf(SQLException.class);
        assertStored();
    }

    @On.EachDatabase
    void theApplicationCanCancelAStatementFromAnotherThread() throws Exception {
        Statement statement = beginWith(1).createStatement();
        Worker<Throwable> query = startEndlessQuery(statement);
        assertThat(Worker.catching(statement::cancel).result()).isNull();
        assertThat(query.result()).isInstanceOf(SQLException.class);
        assertDoomed();
    }

    @On.PostgresAndMariaDb
    void aFailingRequestCancelsAStatementThatWaitsForALock() throws Exception {
        given(1);
        increment(rival(), 1);
        Connection connection = beginWith(2);
        Worker<Throwable> update = Worker.catching(() -> increment(connection, 1));
        database.awaitLockWait();
        assertThat(failInTheBackground().result()).isNull();
        assertThat(update.result()).isInstanceOf(SQLException.class);
        assertStored(1);
    }

    @On.H2
    void noMonitorIsHeldAroundACallToTheDriver() throws SQLException {
        insert(pool.dataSource(), 1);
        Map<String, List<String>> monitors = new HashMap<>();
        List<String> methods = List.of("setAutoCommit", "prepareStatement", "executeUpdate", "commit", "rollback");
        methods.forEach(method -> driver.beforeNext(method, () -> monitors.put(method, monitorsHeldByTheLibrary())));
        app.unitOfWork().run(unit -> insert(joining, 2));
        beginWith(3);
        assertFailureLeaves(1, 2);
        assertThat(monitors)
                .containsOnlyKeys(methods)
                .allSatisfy((method, held) -> assertThat(held).as(method).isEmpty());
    }

    @On.H2
    void aCancelThatIsStillOnItsWayKeepsTheConnectionFromItsNextBorrower() throws Exception {
        Connection connection = beginWith(1);
        CountDownLatch writing = new CountDownLatch(1);
        CountDownLatch cancelling = new CountDownLatch(1);
        CountDownLatch proceed = new CountDownLatch(1);
        driver.beforeNext("executeUpdate", () -> hold(writing, cancelling));
        driver.beforeNext("cancel", () -> hold(cancelling, proceed));
        CountDownLatch written = new CountDownLatch(1);
        driver.afterNext("executeUpdate", written::countDown);
        Container failing = request;
        Worker<Throwable> writer = Worker.catching(() -> {
            insert(connection, 2);
            failing.close();
        });
        Worker.await(writing);
        Worker<Throwable> server = Worker.catching(() -> failing.fail(new TimeoutException()));
        Worker.await(written);
        writer.awaitStandstill();
        assertThat(pool.borrowed()).isOne();

        proceed.countDown();
        assertThat(server.result()).isNull();
        assertThat(writer.result()).isNull();
        assertThat(pool.borrowed()).isZero();
    }

    private static List<String> monitorsHeldByTheLibrary() {
        long[] thread = {Thread.currentThread().getId()};
        return Stream.of(ManagementFactory.getThreadMXBean()
                        .getThreadInfo(thread, true, false)[0]
                        .getLockedMonitors())
                .map(monitor -> String.valueOf(monitor.getLockedStackFrame()))
                .filter(frame -> frame.contains("io.github.scopedi"))
                .toList();
    }

    private Worker<Throwable> startEndlessQuery(Statement statement) {
        String endless = dialect(
                "select sum(rand()) as endless from system_range(1, 100000000000)",
                "select pg_sleep(600) as endless",
                "select sleep(600) as endless");
        String running = dialect(
                "information_schema.sessions where executing_statement",
                "pg_stat_activity where wait_event = 'PgSleep' and query",
                "information_schema.processlist where state = 'User sleep' and info");
        Worker<Throwable> query = Worker.catching(() -> statement.executeQuery(endless));
        Worker.await(() -> !database.numbers("select 1 from " + running + " like concat('%as end', 'less%')")
                .isEmpty());
        return query;
    }

    private Worker<Throwable> failInTheBackground() {
        Container failing = request;
        return Worker.catching(() -> {
            failing.fail(new TimeoutException());
            failing.close();
        });
    }

    private static void hold(CountDownLatch arrived, CountDownLatch proceed) throws InterruptedException {
        arrived.countDown();
        Worker.await(proceed);
    }

    private static <T> void assertEveryMethodNamesUnitOfWork(Class<T> type, T ended) {
        assertThat(type.getMethods())
                .filteredOn(method -> !method.isDefault() && !HARMLESS.contains(method.getName()))
                .allSatisfy(method -> assertThatThrownBy(() -> method.invoke(ended, argumentsFor(method)), "%s", method)
                        .cause()
                        .isInstanceOf(SQLException.class)
                        .hasMessageContaining("UnitOfWork"));
    }

    /** Returns a zero or a null for each parameter, except that a string or a class is never null. */
    private static Object[] argumentsFor(Method method) {
        Map<Class<?>, Object> examples = Map.of(String.class, IDS, Class.class, JdbcConnection.class);
        return Stream.of(method.getParameterTypes())
                .map(type -> examples.getOrDefault(
                        type, java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(type, 1), 0)))
                .toArray();
    }
}
