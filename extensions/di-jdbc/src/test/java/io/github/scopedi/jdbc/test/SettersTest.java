package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;

/** A setter lasts until the request ends or its handle closes, and affects no other handle or borrower. */
class SettersTest extends DatabaseTest {
    @BeforeEach
    void useOneConnectionForEveryBorrower() {
        usePool(Pool.Settings.DEFAULT.withSize(1));
    }

    @On.EachDatabase
    void theSchemaOutlastsACommitButDoesNotReachTheBorrowerInBetween() throws SQLException {
        Connection connection = beginInOtherSchema();
        request.succeed();
        insert(pool.dataSource(), 2);
        insert(connection, 3);
        assertSucceedsWith(2);
        assertThat(storedInOtherSchema()).containsExactly(1, 3);
    }

    @On.EachDatabase
    void theSchemaOfAFailedRequestDoesNotReachTheNextBorrower() throws SQLException {
        beginInOtherSchema();
        failRequest();
        insert(pool.dataSource(), 2);
        assertStored(2);
        assertThat(storedInOtherSchema()).isEmpty();
    }

    @On.EachDatabase
    void theSchemaIsRestoredOnAPoolWithAutoCommitOff() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1).withoutAutoCommit());
        beginInOtherSchema();
        assertSucceedsWith();
        beginWith(2);
        assertSucceedsWith(2);
        log.take();
    }

    @On.EachDatabase
    void aSchemaThatIsSetInMidTransactionAppliesFromThenOn() throws SQLException {
        Connection connection = beginWith(1);
        useOtherSchema(connection);
        insert(connection, 2);
        assertStored();
        assertSucceedsWith(1);
        assertThat(storedInOtherSchema()).containsExactly(2);
    }

    @On.EachDatabase
    @On.EachOf({"first", "later"})
    void theSchemaOutlastsTheRollbackOfTheBlockThatSetIt(String position) throws SQLException {
        Connection connection = begin();
        if (position.equals("later")) {
            ids(connection);
        }
        connection.setAutoCommit(false);
        insert(connection, 1);
        useOtherSchema(connection);
        insert(connection, 2);
        connection.rollback();
        connection.setAutoCommit(true);
        insert(connection, 3);
        assertSucceedsWith();
        assertThat(storedInOtherSchema()).containsExactly(3);
    }

    @On.EachDatabase
    void theSchemaOutlastsSetRollbackOnly() throws SQLException {
        database.execute("insert into other.item values (7)");
        Connection connection = beginWith(1);
        useOtherSchema(connection);
        insert(connection, 2);
        request.setRollbackOnly();
        assertThat(ids(connection)).containsExactly(7);
    }

    @On.EachDatabase
    void theGetterReportsTheSchemaAlsoWhileNoConnectionIsBorrowed() throws SQLException {
        Connection connection = beginInOtherSchema();
        request.succeed();
        assertThat(database == Database.MARIADB ? connection.getCatalog() : connection.getSchema())
                .isEqualToIgnoringCase("other");
    }

    @On.EachDatabase
    void aHandlesSchemaAppliesToThatHandleAlone() throws SQLException {
        Connection connection = beginWith(1);
        try (Connection handle = joining.getConnection()) {
            useOtherSchema(handle);
            insert(handle, 2);
            insert(connection, 3);
            insert(joining, 4);
            insert(handle, 5);
        }
        insert(joining, 6);
        assertSucceedsWith(1, 3, 4, 6);
        assertThat(storedInOtherSchema()).containsExactly(2, 5);
    }

    @On.EachDatabase
    void aPreparedStatementRunsInTheSchemaOfItsOwnHandle() throws SQLException {
        PreparedStatement statement = begin().prepareStatement(INSERT);
        Connection handle = joining.getConnection();
        useOtherSchema(handle);
        insert(handle, 1);
        insert(statement, 2);
        assertSucceedsWith(2);
        assertThat(storedInOtherSchema()).containsExactly(1);
    }

    @On.EachDatabase
    void aRollbackDoesNotBringBackTheSchemaOfAnotherHandle() throws SQLException {
        Connection connection = beginInOtherSchema();
        try (Connection handle = joining.getConnection()) {
            handle.setAutoCommit(false);
            insert(handle, 2);
            handle.rollback();
            insert(handle, 3);
            handle.commit();
        }
        insert(connection, 4);
        assertSucceedsWith(3);
        assertThat(storedInOtherSchema()).containsExactly(1, 4);
    }

    @On.H2AndPostgres
    void theHoldabilityOutlastsACommit() throws SQLException {
        Connection connection = begin();
        int changed = dialect(ResultSet.CLOSE_CURSORS_AT_COMMIT, ResultSet.HOLD_CURSORS_OVER_COMMIT, 0);
        connection.setHoldability(changed);
        insert(connection, 1);
        request.succeed();
        insert(connection, 2);
        assertThat(lastPhysicalConnection().getHoldability()).isEqualTo(changed);
    }

    @On.PostgresAndMariaDb
    void theNetworkTimeOutOutlastsACommit() throws SQLException {
        Connection connection = begin();
        connection.setNetworkTimeout(Runnable::run, 123_000);
        insert(connection, 1);
        request.succeed();
        insert(connection, 2);
        assertThat(lastPhysicalConnection().getNetworkTimeout()).isEqualTo(123_000);
    }

    @On.Postgres
    void theApplicationNameOutlastsACommitButDoesNotReachTheBorrowerInBetween() throws SQLException {
        Connection connection = begin();
        connection.setClientInfo("ApplicationName", "orders");
        insert(connection, 1);
        request.succeed();
        assertThat(ofTheNextBorrower("show application_name")).isEqualTo("PostgreSQL JDBC Driver");
        assertThat(text(connection, "show application_name")).isEqualTo("orders");
    }

    @On.Postgres
    void theNextBorrowerGetsThePoolsWholeSearchPathBack() throws SQLException {
        usePool(database.url() + "&currentSchema=public,pg_temp", Pool.Settings.DEFAULT.withSize(1));
        String original = ofTheNextBorrower("show search_path");
        beginInOtherSchema();
        assertSucceedsWith();
        assertThat(ofTheNextBorrower("show search_path")).isEqualTo(original);
    }

    @On.H2AndMariaDb
    void aSchemaThatDoesNotExistLetsNoWriteGoToTheDefaultSchema() throws SQLException {
        Connection connection = begin();
        refused(() -> {
            connection.setCatalog("missing");
            connection.setSchema("MISSING");
            insert(connection, 1);
        });
        assertSucceedsWithOrIsDoomed();
    }

    @On.Postgres
    void aLocalSearchPathOfOnBeginDoesNotReachTheNextBorrowerThroughASetter() throws SQLException {
        String original = ofTheNextBorrower("show search_path");
        start(MODULE.onBegin((connection, resolver) -> execute(connection, "set local search_path to other")));
        Connection connection = beginWith(1);
        try (Connection handle = joining.getConnection()) {
            handle.setSchema("public");
            insert(handle, 2);
        }
        insert(connection, 3);
        assertSucceedsWith(2);
        assertThat(storedInOtherSchema()).containsExactly(1, 3);
        assertThat(ofTheNextBorrower("show search_path")).isEqualTo(original);
    }

    @On.Postgres
    void aSchemaNameStaysAName() throws SQLException {
        Connection connection = beginWith(1);
        connection.setSchema("x\"; delete from public.item; --");
        assertThat(Database.numbers(connection, "select id from public.item")).containsExactly(1);
    }

    /** DBCP opens and closes a connection of its own first. */
    private Connection lastPhysicalConnection() {
        return driver.connections().get(driver.connections().size() - 1);
    }

    private Connection beginInOtherSchema() throws SQLException {
        Connection connection = begin();
        useOtherSchema(connection);
        insert(connection, 1);
        return connection;
    }
}
