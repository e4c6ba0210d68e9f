package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;

/**
 * Statements, result sets and metadata lead back to the module's connection, and their calls count as uses of that
 * connection.
 */
class WrappersTest extends DatabaseTest {
    @On.EachDatabase
    @On.EachOf({"connection", "handle"})
    void noGetterLeadsToThePoolsConnection(String route) throws SQLException {
        Connection injected = begin();
        Connection connection = route.equals("handle") ? joining.getConnection() : injected;
        PreparedStatement insert = connection.prepareStatement(INSERT, Statement.RETURN_GENERATED_KEYS);
        insert(insert, 1);
        Statement query = connection.createStatement();
        query.execute(IDS);
        assertThat(query.getResultSet().getStatement()).isSameAs(query);
        assertThat(query.executeQuery(IDS).getStatement()).isSameAs(query);
        assertThat(List.of(
                        query.getConnection(),
                        insert.getConnection(),
                        insert.getGeneratedKeys().getStatement().getConnection(),
                        connection.getMetaData().getConnection(),
                        connection.unwrap(Connection.class),
                        query.unwrap(Statement.class).getConnection()))
                .allSatisfy(found -> assertThat(found).isSameAs(connection));
    }

    @On.EachDatabase
    void theStatementOfAMetadataResultDoesNotLeadToThePoolsConnection() throws SQLException {
        Connection connection = begin();
        Statement statement = connection.getMetaData().getSchemas().getStatement();
        assertThat(statement == null ? connection : statement.getConnection()).isSameAs(connection);
    }

    @On.Postgres
    void aCursorThatIsReturnedAsAValueDoesNotLeadToThePoolsConnection() throws SQLException {
        Connection connection = beginWith(1);
        execute(connection, "declare items cursor for " + IDS);
        ResultSet rows = connection.createStatement().executeQuery("select 'items'::refcursor");
        assertThat(rows.next()).isTrue();
        Statement statement = ((ResultSet) rows.getObject(1)).getStatement();
        assertThat(statement == null ? connection : statement.getConnection()).isSameAs(connection);
    }

    @On.EachDatabase
    void unwrappingToAJdbcInterfaceDoesNotKeepTheConnection() throws SQLException {
        Connection connection = beginWith(1);
        assertThat(connection.isWrapperFor(Connection.class)).isTrue();
        connection.unwrap(Connection.class).commit();
        assertStored();
        request.succeed();
        assertThat(pool.borrowed()).isZero();
    }

    @On.EachDatabase
    void metadataThatOutlivesTheBorrowedConnectionStillWorks() throws SQLException {
        DatabaseMetaData metadata = beginWith(1).getMetaData();
        request.succeed();
        try (ResultSet tables = metadata.getTables(null, null, dialect("ITEM", "item", "item"), null)) {
            assertThat(tables.next()).isTrue();
            assertThat(pool.borrowed())
                    .as("the connection on which the query ran")
                    .isOne();
        }
    }

    @On.EachDatabase
    void anOpenMetadataResultOutlastsACommit() throws SQLException {
        ResultSet types = beginWith(1).getMetaData().getTableTypes();
        request.succeed();
        assertThat(types.next()).isTrue();
    }

    @On.EachDatabase
    @On.EachOf({"updateRow", "deleteRow", "insertRow"})
    void aChangeThroughAResultSetAfterACommitStartsATransaction(String change) throws SQLException {
        ResultSet rows = updatable(beginWith(1));
        request.succeed();
        change(rows, change);
        assertThat(database.numbers("select sum(id + amount) from item")).containsExactly(1);
        request.succeed();
        assertThat(database.numbers("select sum(id + amount) from item")).doesNotContain(1);
    }

    @On.EachDatabase
    @On.EachOf({"updateRow", "deleteRow", "insertRow"})
    void aChangeThroughAResultSetBelongsToItsBlock(String change) throws SQLException {
        Connection connection = beginWith(1);
        ResultSet rows = updatable(connection);
        connection.setAutoCommit(false);
        change(rows, change);
        connection.rollback();
        assertThat(text(connection, "select sum(id + amount) from item")).isEqualTo("1");
        change(updatable(connection), change);
        assertDoomed();
    }

    @On.EachDatabase
    void aReadOnlyConnectionRefusesAChangeThroughAResultSet() throws SQLException {
        given(1);
        start(MODULE.readOnly());
        ResultSet rows = updatable(begin());
        refused(rows::deleteRow);
        assertFailureLeaves(1);
    }

    @On.EachDatabase
    void resultsAndUpdateCountsReachTheCallerUnchanged() throws SQLException {
        Statement statement = beginWith(1, 2).createStatement();
        assertThat(statement.execute("update item set amount = 1")).isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(2);
        assertThat(statement.getResultSet()).isNull();
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(-1);
        statement.addBatch("delete from item where id = 1");
        statement.addBatch("delete from item where id = 99");
        assertThat(statement.executeBatch()).containsExactly(1, 0);
        assertThat(statement.executeBatch()).isEmpty();
    }

    @On.EachDatabase
    void aCallableStatementReturnsItsOutParameter() throws SQLException {
        database.execute(
                dialect("select 1", "select 1", "create or replace function twice(n int) returns int return 2 * n"));
        CallableStatement call =
                begin().prepareCall(dialect("{? = call abs(?)}", "{? = call abs(?)}", "{? = call twice(?)}"));
        call.registerOutParameter(1, Types.INTEGER);
        call.setInt(2, -2);
        call.execute();
        assertThat(call.getInt(1)).isEqualTo(dialect(2, 2, -4));
    }

    @On.Postgres
    void aCursorThatACommitEndedThrowsInsteadOfEndingEarly() throws SQLException {
        Statement statement = beginWith(1, 2, 3).createStatement();
        statement.setFetchSize(1);
        ResultSet rows = statement.executeQuery(IDS);
        assertThat(rows.next()).isTrue();
        request.succeed();
        refused(rows::next);
        assertDoomed(1, 2, 3);
        log.take();
    }

    @On.EachDatabase
    void abortNeverLetsTheRequestSucceedWithoutItsWrites() throws Exception {
        Connection connection = beginWith(1);
        attempt(() -> connection.abort(Runnable::run));
        assertSucceedsWithOrIsDoomed(1);
        log.take();
    }

    @On.Postgres
    @On.EachOf({"stream", "blob", "clob", "object"})
    void aLargeObjectParameterOfTheFirstStatementBelongsToItsBlock(String parameter) throws SQLException {
        String count = "select count(*) from pg_largeobject_metadata";
        int before = database.numbers(count).get(0);
        Connection connection = begin();
        connection.setAutoCommit(false);
        selectALargeObject(connection, parameter);
        connection.commit();
        selectALargeObject(connection, parameter);
        connection.rollback();
        assertSucceedsWith();
        assertThat(database.numbers(count)).containsExactly(before + 1);
    }

    private static void selectALargeObject(Connection connection, String parameter) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("select ?")) {
            switch (parameter) {
                case "stream" -> statement.setBlob(1, new ByteArrayInputStream(new byte[3]));
                case "blob" -> statement.setBlob(1, new SerialBlob(new byte[3]));
                case "clob" -> statement.setClob(1, new SerialClob(new char[] {'a'}));
                default -> statement.setObject(1, new SerialBlob(new byte[3]));
            }
            statement.execute();
        }
    }

    private static ResultSet updatable(Connection connection) throws SQLException {
        ResultSet rows = connection
                .createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE)
                .executeQuery("select id, amount from item");
        assertThat(rows.next()).isTrue();
        return rows;
    }

    private static void change(ResultSet rows, String change) throws SQLException {
        switch (change) {
            case "deleteRow" -> rows.deleteRow();
            case "updateRow" -> {
                rows.updateInt("amount", 5);
                rows.updateRow();
            }
            default -> {
                rows.moveToInsertRow();
                rows.updateInt("id", 2);
                rows.updateInt("amount", 0);
                rows.insertRow();
            }
        }
    }
}
