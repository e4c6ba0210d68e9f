package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static java.sql.Connection.TRANSACTION_READ_COMMITTED;
import static java.sql.Connection.TRANSACTION_REPEATABLE_READ;
import static java.sql.Connection.TRANSACTION_SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.DriverSpy;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Which isolation level a transaction has. The tests ask the driver's own connection, because a pool may report a
 * cached level.
 */
class IsolationTest extends DatabaseTest {
    @On.EachDatabase
    void theModulesLevelAppliesToEveryTransaction() throws SQLException {
        start(MODULE.isolation(TRANSACTION_SERIALIZABLE));
        Connection connection = beginWith(1);
        assertThat(connection.getTransactionIsolation()).isEqualTo(TRANSACTION_SERIALIZABLE);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        request.succeed();
        insert(connection, 2);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void repeatableReadHidesARowThatIsCommittedLater() throws SQLException {
        start(MODULE.isolation(TRANSACTION_REPEATABLE_READ));
        Connection connection = begin();
        ids(connection);
        given(1);
        assertThat(ids(connection)).isEmpty();
    }

    @On.EachDatabase
    void theModulesLevelMayBeBelowThePools() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withIsolation(TRANSACTION_REPEATABLE_READ));
        start(MODULE.isolation(TRANSACTION_READ_COMMITTED));
        Connection connection = begin();
        ids(connection);
        given(1);
        assertThat(ids(connection)).containsExactly(1);
    }

    @On.EachDatabase
    void aLevelThatIsSetBeforeTheFirstStatementApplies() throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(connection, 1);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
    }

    @On.EachDatabase
    void gettersAndPreparingDoNotCountAsTheFirstStatement() throws SQLException {
        Connection connection = begin();
        connection.getMetaData().getDatabaseProductName();
        connection.getSchema();
        assertThat(connection.getTransactionIsolation()).isLessThan(TRANSACTION_SERIALIZABLE);
        PreparedStatement statement = connection.prepareStatement(INSERT);
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(statement, 1);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aStricterLevelInMidTransactionThrowsAndCommitsNothing() throws SQLException {
        Connection connection = beginWith(1);
        refused(() -> connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE));
        assertThat(driver.calls()).doesNotContain(new DriverSpy.Call("setTransactionIsolation", "8"));
        assertFailureLeaves();
    }

    @On.EachDatabase
    void theSameLevelInMidTransactionNeverReachesTheDriver() throws SQLException {
        Connection connection = beginWith(1);
        driver.forget();
        connection.setTransactionIsolation(connection.getTransactionIsolation());
        assertThat(driver.count("setTransactionIsolation")).isZero();
        assertStored();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aWeakerLevelWaitsForTheNextTransaction() throws SQLException {
        Connection connection = begin();
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(connection, 1);
        connection.setTransactionIsolation(TRANSACTION_REPEATABLE_READ);
        insert(connection, 2);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        request.succeed();
        insert(connection, 3);
        assertThat(realLevel()).isEqualTo(TRANSACTION_REPEATABLE_READ);
    }

    @On.EachDatabase
    @On.EachOf({"module", "module", "pool", "pool"})
    void noLevelGoesBelowTheModulesOrElseThePools(String floor) throws SQLException {
        if (floor.equals("module")) {
            start(MODULE.isolation(TRANSACTION_REPEATABLE_READ));
        } else {
            usePool(Pool.Settings.DEFAULT.withIsolation(TRANSACTION_REPEATABLE_READ));
        }
        Connection connection = begin();
        connection.setTransactionIsolation(TRANSACTION_READ_COMMITTED);
        insert(connection, 1);
        assertThat(realLevel()).isEqualTo(TRANSACTION_REPEATABLE_READ);
    }

    @On.EachDatabase
    void aClosedHandlesLevelEndsWithTheTransaction() throws SQLException {
        Connection connection = begin();
        try (Connection handle = joining.getConnection()) {
            handle.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
            insert(handle, 1);
        }
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        request.succeed();
        insert(connection, 2);
        assertThat(realLevel()).isLessThan(TRANSACTION_SERIALIZABLE);
    }

    @On.EachDatabase
    void aHandleNeverRunsBelowTheLevelThatItWasGranted() throws Exception {
        Connection connection = begin();
        Connection strict = joining.getConnection();
        strict.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(connection, 1);
        boolean ran = attempt(() -> insert(strict, 2));
        assertThat(!ran || realLevel() == TRANSACTION_SERIALIZABLE).isTrue();
    }

    @On.EachDatabase
    void aLevelCanBeRaisedAfterACommitWhileAStatementKeepsTheConnection() throws SQLException {
        Connection connection = beginWith(1);
        PreparedStatement statement = connection.prepareStatement(INSERT);
        request.succeed();
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(statement, 2);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        assertFailureLeaves(1);
        log.take();
    }

    @On.H2
    void aNumberThatIsNoLevelIsRefused() {
        Connection connection = begin();
        refused(() -> connection.setTransactionIsolation(3));
    }

    @On.EachDatabase
    void onBeginRunsAtTheTransactionsLevel() throws SQLException {
        List<Integer> levels = new ArrayList<>();
        start(MODULE.onBegin((connection, resolver) -> {
            ids(connection);
            levels.add(realLevel());
        }));
        Connection connection = begin();
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(connection, 1);
        assertThat(levels).containsExactly(TRANSACTION_SERIALIZABLE);
    }

    /** Jdbi's plugin for PostgreSQL unwraps every connection as soon as it has it. */
    @On.EachDatabase
    void aLevelCanBeRaisedAfterUnwrappingUntilTheDatabaseHasSeenWork() throws SQLException {
        Connection connection = begin();
        Connection unwrapped = unwrap(connection);
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        insert(unwrapped, 1);
        assertThat(realLevel()).isEqualTo(TRANSACTION_SERIALIZABLE);
        assertFailureLeaves();

        Connection next = begin();
        insert(unwrap(next), 2);
        refused(() -> next.setTransactionIsolation(TRANSACTION_SERIALIZABLE));
        assertFailureLeaves();
    }

    @On.EachDatabase
    void aReadOnlyTransactionWithASnapshotOutlastsSucceed() throws SQLException {
        start(MODULE.readOnly().isolation(TRANSACTION_REPEATABLE_READ));
        Connection connection = begin();
        ids(connection);
        request.succeed();
        given(1);
        assertThat(ids(connection)).isEmpty();
    }

    private int realLevel() throws SQLException {
        for (Connection physical : driver.connections()) {
            if (!physical.isClosed() && !physical.getAutoCommit()) {
                return physical.getTransactionIsolation();
            }
        }
        throw new AssertionError("No connection is in a transaction.");
    }
}
