package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** A read-only connection is never committed, and refuses to change rows. */
class ReadOnlyTest extends DatabaseTest {
    @BeforeEach
    void startReadOnly() {
        given(1);
        start(MODULE.readOnly());
    }

    @On.EachDatabase
    void aReadOnlyConnectionReadsAndIsNeverCommitted() throws SQLException {
        Connection connection = begin();
        assertThat(ids(connection)).containsExactly(1);
        assertThat(connection.isReadOnly()).isTrue();
        assertSucceedsWith(1);
        assertThat(driver.count("commit")).isZero();
    }

    @On.EachDatabase
    @On.EachOf({"insert into item (id) values (2)", "update item set id = 2", "/* tidy up */ DELETE FROM item"})
    void aStatementThatChangesRowsThrows(String sql) {
        Connection connection = begin();
        refused(() -> execute(connection, sql));
        assertNothingChanges();
    }

    @On.EachDatabase
    @On.EachOf({"executeUpdate", "executeLargeUpdate", "execute", "executeBatch", "executeLargeBatch"})
    void everyWayToExecuteAWriteThrows(String method) throws SQLException {
        begin();
        PreparedStatement statement = joining.getConnection().prepareStatement("insert into item (id) values (2)");
        if (method.endsWith("Batch")) {
            statement.addBatch();
        }
        assertThatThrownBy(() -> PreparedStatement.class.getMethod(method).invoke(statement))
                .hasCauseInstanceOf(SQLException.class);
        assertNothingChanges();
    }

    @On.EachDatabase
    void aQueryThatChangesRowsThrows() {
        Connection connection = begin();
        String insert = "insert into item (id) values (2)";
        String returning = insert + " returning id";
        refused(() -> text(connection, dialect("select id from final table (" + insert + ")", returning, returning)));
        assertNothingChanges();
    }

    @On.H2AndPostgres
    void aWriteBehindAQueryInTheSameStringThrows() {
        Connection connection = begin();
        refused(() -> execute(connection, "select 1; delete from item"));
        assertNothingChanges();
    }

    @On.PostgresAndMariaDb
    void theDatabaseItselfRefusesAWriteInEveryTransaction() throws SQLException {
        Connection connection = begin();
        ids(connection);
        request.succeed();
        ids(connection);
        assertThat(refused(() -> insert(unwrap(connection), 2)).getSQLState()).isEqualTo("25006");
    }

    @On.EachDatabase
    void theConnectionIsStillReadOnlyAfterABlockWasUndone() throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        ids(connection);
        connection.rollback();
        refused(() -> insert(connection, 2));
        assertNothingChanges();
    }

    @On.H2
    void aWriteThatGoesUnseenIsStillNotStored() throws SQLException {
        insert(unwrap(begin()), 2);
        assertNothingChanges();
    }

    @On.EachDatabase
    void aReadOnlyModuleCannotBeLeft() throws Exception {
        Connection connection = begin();
        attempt(() -> connection.setReadOnly(false));
        assertThat(connection.isReadOnly()).isTrue();
        refused(() -> insert(connection, 2));
        assertNothingChanges();
    }

    @On.EachDatabase
    void aCursorOfAReadOnlyConnectionOutlastsSucceed() throws SQLException {
        given(2, 3, 4, 5);
        Statement statement = begin().createStatement();
        statement.setFetchSize(2);
        ResultSet rows = statement.executeQuery(IDS);
        List<Integer> exported = new ArrayList<>();
        while (rows.next()) {
            exported.add(rows.getInt(1));
            request.succeed();
        }
        assertThat(exported).containsExactly(1, 2, 3, 4, 5);
    }

    @On.EachDatabase
    void succeedReturnsAReadOnlyConnectionThatHasNoOpenStatement() throws SQLException {
        ids(begin());
        request.succeed();
        assertThat(pool.borrowed()).isZero();
    }

    @On.EachDatabase
    void aReadOnlyRequestThatTouchedNoTableLeavesTheConnectionWritable() throws SQLException {
        text(begin(), "select 1");
        assertSucceedsWith(1);
        insert(pool.dataSource(), 2);
        assertStored(1, 2);
    }

    @On.H2
    void closingAReadOnlyRequestWithoutSucceedLogsNothing() throws SQLException {
        ids(begin());
        closeRequest();
        assertThat(log.take()).isEmpty();
    }

    @On.EachDatabase
    void setReadOnlyBeforeTheFirstStatementIsEnforced() throws SQLException {
        Connection connection = beginWithSetReadOnly();
        assertThat(connection.isReadOnly()).isTrue();
        refused(() -> insert(connection, 2));
        assertNothingChanges();
    }

    @On.EachDatabase
    void leavingReadOnlyEndsTheReadOnlyTransaction() throws SQLException {
        Connection connection = beginWithSetReadOnly();
        connection.setReadOnly(false);
        insert(connection, 2);
        assertStored(1);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aHandleThatWasReadOnlyDoesNotStopTheNextHandleFromWriting() throws SQLException {
        start(MODULE);
        begin();
        try (Connection handle = joining.getConnection()) {
            handle.setReadOnly(true);
            ids(handle);
        }
        insert(joining, 2);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aReadOnlyHandleThatIsStillOpenLosesNoWriteOfAnotherHandle() throws Exception {
        beginWithSetReadOnly();
        if (attempt(() -> insert(joining, 2))) {
            assertSucceedsWith(1, 2);
        } else {
            assertDoomed(1);
        }
    }

    @On.EachDatabase
    void setReadOnlyInMidTransactionWaitsForTheNextAndLosesNoWrite() throws SQLException {
        start(MODULE);
        Connection connection = beginWith(2);
        driver.forget();
        connection.setReadOnly(true);
        assertThat(ids(connection)).containsExactly(1, 2);
        assertThat(driver.count("setReadOnly")).isZero();
        request.succeed();
        assertStored(1, 2);
        refused(() -> insert(connection, 3));
    }

    @On.EachDatabase
    void enteringAndLeavingReadOnlyInMidTransactionNeitherCommitsNorUndoes() throws SQLException {
        start(MODULE);
        Connection connection = beginWith(2);
        connection.setReadOnly(true);
        ids(connection);
        connection.setReadOnly(false);
        insert(connection, 3);
        assertStored(1);
        assertSucceedsWith(1, 2, 3);
    }

    @On.Postgres
    void aWriteThatTheDatabaseWasToldToAllowThrowsInsteadOfVanishing() throws SQLException {
        Connection connection = begin();
        execute(connection, "set transaction read write");
        assertThat(refused(() -> insert(connection, 2)).getSQLState()).isEqualTo("25006");
        assertDoomed(1);
    }

    private Connection beginWithSetReadOnly() throws SQLException {
        start(MODULE);
        Connection connection = begin();
        connection.setReadOnly(true);
        ids(connection);
        return connection;
    }

    /** Asserts that no row has changed. After a refused write, the request is allowed either to succeed or to fail. */
    private void assertNothingChanges() {
        var unused = catchThrowable(request::succeed);
        closeRequest();
        assertStored(1);
    }
}
