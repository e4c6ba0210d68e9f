package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.insertDuplicate;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.Pool;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** The module recognises SQL that ends a transaction or changes rows, in the forms in which people write it. */
class SqlTextTest extends DatabaseTest {
    @On.EachDatabase
    @On.EachOf({
        "COMMIT",
        "commit;",
        " \n\tCommit Work",
        "/* done */ COMMIT",
        "-- done\ncommit",
        "commit-- done",
        "COMMIT AND CHAIN",
        "ROLLBACK",
        "rollback work",
        "ROLLBACK /* to savepoint a */",
        "BEGIN",
        "begin work;",
        "START TRANSACTION",
        "start /* a new */ transaction read write"
    })
    void sqlThatEndsOrStartsATransactionThrowsAndDooms(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.H2AndPostgres
    @On.EachOf({
        "insert into item (id) values (2); commit",
        "BEGIN; insert into item (id) values (2); COMMIT;",
        "select 'it''s'; commit",
        "select '\\'; commit",
        "select 1 as \"it's\"; commit",
        "select $$it's$$; commit",
        "select 1 /* it's */; commit",
        "; commit",
        "/* outer /* nested */ comment */ commit",
        "-- ends with a carriage return\rcommit",
        "begin transaction"
    })
    void aCommitIsFoundBehindOtherSql(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.Postgres
    @On.EachOf({
        "END",
        "end transaction",
        "ABORT",
        "begin isolation level serializable",
        "prepare transaction 'a'",
        "select E'\\''; commit",
        "select $a$ $$ ' $a$; commit",
        "select 1 # 2; commit",
        "select 1 as a$b$; commit",
        "select case when true then 1 end; end",
        "do $$ begin perform 1; end $$; commit"
    })
    void theSpellingsOfPostgresAreRecognised(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.MariaDb
    @On.EachOf({"# done\nCOMMIT", "/* not /* nested */ commit", "/*!50000 COMMIT */", "/*M! COMMIT */"})
    void theSpellingsOfMariaDbAreRecognised(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.MariaDb
    @On.EachOf({
        "select 'it\\'s'; commit",
        "select 1 as `it's`; commit",
        "select \"a\\\"b\"; commit",
        "select 1--1; commit"
    })
    void aCommitIsFoundBehindOtherSqlOfMariaDb(String sql) throws SQLException {
        usePool(database.url() + "&allowMultiQueries=true", Pool.Settings.DEFAULT);
        assertThrowsAndDooms(sql);
    }

    @On.MariaDb
    @On.EachOf({"SET autocommit = 1", "set session autocommit=ON", "SET @@autocommit = 1", "set @a = 1, autocommit = 1"
    })
    void turningAutoCommitOnInSqlOfMariaDbThrowsAndDooms(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.H2
    @On.EachOf({"SET AUTOCOMMIT TRUE", "// done\ncommit"})
    void theSpellingsOfH2AreRecognised(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.EachDatabase
    @On.EachOf({"prepareStatement", "prepareCall", "executeUpdate", "executeLargeUpdate", "executeQuery", "addBatch"})
    void aCommitIsRefusedHoweverItIsSent(String method) throws SQLException {
        Connection connection = beginWith(1);
        Statement statement = connection.createStatement();
        refused(() -> {
            switch (method) {
                case "prepareStatement" -> connection.prepareStatement("commit").execute();
                case "prepareCall" -> connection.prepareCall("commit").execute();
                case "executeUpdate" -> statement.executeUpdate("commit", Statement.RETURN_GENERATED_KEYS);
                case "executeLargeUpdate" -> statement.executeLargeUpdate("commit");
                case "executeQuery" -> statement.executeQuery("commit");
                default -> {
                    statement.addBatch("commit");
                    statement.addBatch("insert into item (id) values (2)");
                    statement.executeBatch();
                }
            }
        });
        assertDoomed();
    }

    @On.EachDatabase
    void undoingTheBlockDoesNotLiftTheDoomOfACommitInSql() throws Exception {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        refused(() -> execute(connection, "commit"));
        attempt(connection::rollback);
        assertDoomed();
    }

    @On.EachDatabase
    @On.EachOf({
        "select 'commit'",
        "select '; commit'",
        "select 'it''s; rollback'",
        "select 1 as \"; commit\"",
        "select 1 /* ; commit */",
        "select 1 -- ; commit",
        "-- commit\nselect 1",
        "select case when id = 1 then 'a' end from item",
        "select id as commit_id, amount as begin_at from item",
        "select 1;"
    })
    void keywordsInLiteralsNamesAndCommentsAreHarmless(String sql) throws SQLException {
        assertHarmless(sql);
    }

    @On.Postgres
    @On.EachOf({
        "DO $$ BEGIN perform 1; END $$",
        "do $body$ begin perform $$; commit$$; end; $body$",
        "select E'\\'; commit'",
        "/* a /* b */ ; commit */ select 1",
        "create function pg_temp.one() returns int language sql begin atomic select 1; end",
        ""
    })
    void theBodiesOfPostgresAreHarmless(String sql) throws SQLException {
        assertHarmless(sql);
    }

    @On.MariaDb
    @On.EachOf({
        "BEGIN NOT ATOMIC select 1; END",
        "begin /* a */ not\natomic begin select 1; end; begin select 2; end; end",
        "begin not atomic if 1 then select 1; end if; end",
        "select '\\'; commit'",
        "select 1 as `; commit`",
        "select 1 # ; commit"
    })
    void theBodiesOfMariaDbAreHarmless(String sql) throws SQLException {
        assertHarmless(sql);
    }

    @On.MariaDb
    @On.EachOf({"begin not atomic select 1; commit; end", "begin not atomic commit; end"})
    void aCommitInsideACompoundStatementThrowsAndDooms(String sql) throws SQLException {
        assertThrowsAndDooms(sql);
    }

    @On.EachDatabase
    @On.EachOf({
        "ROLLBACK TO SAVEPOINT step",
        "rollback work to savepoint STEP",
        "rollback /* only */\n to savepoint step;"
    })
    void aRollbackToASavepointInSqlUndoesAWriteAndAFailure(String sql) throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        insert(connection, 1);
        execute(connection, "SAVEPOINT step");
        insert(connection, 2);
        insertDuplicate(connection, 1);
        execute(connection, sql);
        insert(connection, 3);
        connection.commit();
        assertSucceedsWith(1, 3);
    }

    @On.PostgresAndMariaDb
    void savepointsInSqlWorkInTheirShortForm() throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        for (String sql : List.of("savepoint a", "delete from item", "rollback to a", "release savepoint a")) {
            execute(connection, sql);
        }
        connection.commit();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    @On.EachOf({
        "update item set amount = 1",
        "/* all */ DELETE FROM item",
        "insert into item (id) select id + 1 from item"
    })
    void aStatementWithAnUpdateCountChangesRows(String sql) throws SQLException {
        assertChangesRows(sql);
    }

    @On.PostgresAndMariaDb
    @On.EachOf({"insert into item (id) values (2) returning id", "DELETE FROM item RETURNING *"})
    void aStatementThatReturnsItsRowsChangesRows(String sql) throws SQLException {
        assertChangesRows(sql);
    }

    @On.Postgres
    @On.EachOf({
        "with new as (select 2 as id) insert into item (id) select id from new",
        "WITH gone AS (DELETE FROM item RETURNING id) SELECT count(*) FROM gone",
        "with changed as (\nupdate item set amount = 1 returning id) select 1",
        "select 1; delete from item",
        "do $$ begin delete from item; end $$",
        "explain analyze delete from item",
        "truncate item"
    })
    void theHiddenWritesOfPostgresChangeRows(String sql) throws SQLException {
        assertChangesRows(sql);
    }

    @On.H2
    @On.EachOf({
        "select id from final table (insert into item (id) values (2))",
        "SELECT * FROM OLD TABLE (DELETE FROM item)",
        "merge into item (id) key (id) values (2)",
        "select 1; delete from item",
        "delete from item where id = 99; delete from item"
    })
    void theHiddenWritesOfH2ChangeRows(String sql) throws SQLException {
        assertChangesRows(sql);
    }

    @On.MariaDb
    @On.EachOf({"replace into item (id) values (2) returning id", "begin not atomic delete from item; select 1; end"})
    void theHiddenWritesOfMariaDbChangeRows(String sql) throws SQLException {
        assertChangesRows(sql);
    }

    @On.PostgresAndMariaDb
    @On.EachOf({"call empty_items()", "{call empty_items()}"})
    void aProcedureChangesRows(String sql) throws SQLException {
        database.execute("create or replace procedure empty_items() "
                + dialect("", "language sql as 'delete from item'", "begin delete from item; select 1; end"));
        usePool(database.url() + dialect("", "&escapeSyntaxCallMode=call", ""), Pool.Settings.DEFAULT);
        given(1);
        Connection connection = begin();
        connection.setAutoCommit(false);
        connection.prepareCall(sql).execute();
        assertDoomed(1);
    }

    @On.PostgresAndMariaDb
    void rollbackUndoesAWriteOfAFunctionThatLookedLikeARead() throws SQLException {
        createFunctionThatWrites();
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        text(connection, "select add_item(2)");
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    @On.EachOf({
        "select id from item for update",
        "with a as (select id from item) select * from a",
        "select 'insert into item' from item",
        "select replace('a', 'a', 'b')",
        "(select id from item)",
        "select id as updated from item -- delete",
        "delete from item where id = 99"
    })
    void aReadChangesNoRows(String sql) throws SQLException {
        runInABlockThatStaysOpen(sql);
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    @On.EachOf({"executeBatch", "executeLargeBatch"})
    void aBatchChangesRowsAlsoIfTheDriverCannotCountThem(String method) throws Exception {
        usePool(
                database.url() + dialect("", "&reWriteBatchedInserts=true", "&useBulkStmts=true"),
                Pool.Settings.DEFAULT);
        Connection connection = begin();
        connection.setAutoCommit(false);
        Statement.class.getMethod(method).invoke(batch(connection, 1, 2, 3, 4));
        assertDoomed();
    }

    @On.EachDatabase
    void aBatchBelongsToTheBlockInWhichItRuns() throws SQLException {
        Connection connection = beginWith(1);
        PreparedStatement batch = batch(connection, 2, 3);
        connection.setAutoCommit(false);
        batch.executeBatch();
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.H2AndMariaDb
    void aBatchThatFailedHalfWayHasChangedRows() throws SQLException {
        usePool(database.url() + dialect("", "", "&useBulkStmtsForInserts=false"), Pool.Settings.DEFAULT);
        Connection connection = begin();
        connection.setAutoCommit(false);
        assertThat((Throwable) refused(batch(connection, 1, 1)::executeBatch)).isInstanceOf(BatchUpdateException.class);
        assertDoomed();
    }

    @On.H2AndMariaDb
    @On.EachOf({"create table if not exists scratch_ddl (id int)", "truncate table other.item"})
    void ddlCommitsWhatCameBeforeAsTheManualWarns(String sql) throws SQLException {
        execute(beginWith(1), sql);
        assertFailureLeaves(1);
    }

    @On.H2AndMariaDb
    void aBlockWhoseSavepointWasDestroyedByDdlCanBeKept() throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        execute(connection, "truncate table other.item");
        insert(connection, 2);
        connection.commit();
        assertSucceedsWith(1, 2);
    }

    @On.PostgresAndMariaDb
    void anUndoNeverTakesAlongWhatAnotherHandleWroteInAFunction() throws SQLException {
        createFunctionThatWrites();
        Connection connection = begin();
        connection.setAutoCommit(false);
        insert(connection, 1);
        text(joining.getConnection(), "select add_item(2)");
        connection.rollback();
        assertDoomed();
    }

    @On.EachDatabase
    void builtInFunctionsOfAnotherHandleDoNotPreventAnUndo() throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        insert(connection, 2);
        text(joining.getConnection(), "select coalesce(max(id), 0), count(*) from item where id in (1, 2)");
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.PostgresAndMariaDb
    void aBlockWhoseFunctionWasCommittedByTheRequestCannotBeUndone() throws SQLException {
        createFunctionThatWrites();
        Connection connection = begin();
        connection.setAutoCommit(false);
        text(connection, "select add_item(1)");
        request.succeed();
        connection.rollback();
        assertDoomed(1);
    }

    @On.EachDatabase
    void aBlockThatSpansACommitAndThenChangesRowsIsStillUndecided() throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        execute(connection, "delete from item where id = 99");
        request.succeed();
        insert(connection, 1);
        assertDoomed();
    }

    @On.H2AndPostgres
    void aSavepointCommandAmongOtherSqlThrowsAndDooms() throws SQLException {
        assertThrowsAndDooms("savepoint a; delete from item");
    }

    private void createFunctionThatWrites() {
        String insert = "insert into item (id) values (n)";
        database.execute("create or replace function add_item(n int) returns int "
                + dialect("", "language sql as '" + insert + " returning id'", "begin " + insert + "; return n; end"));
    }

    private static PreparedStatement batch(Connection connection, int... ids) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(INSERT);
        for (int id : ids) {
            statement.setInt(1, id);
            statement.addBatch();
        }
        return statement;
    }

    private void assertThrowsAndDooms(String sql) throws SQLException {
        Connection connection = beginWith(1);
        refused(() -> execute(connection, sql));
        assertThat(driver.sql()).doesNotContain(sql);
        assertDoomed();
    }

    private void assertHarmless(String sql) throws SQLException {
        execute(beginWith(1), sql);
        assertStored();
        assertSucceedsWith(1);
    }

    /** A block that changed rows and is still open fails the request, which shows that the change was noticed. */
    private void assertChangesRows(String sql) throws SQLException {
        runInABlockThatStaysOpen(sql);
        assertDoomed(1);
    }

    private void runInABlockThatStaysOpen(String sql) throws SQLException {
        given(1);
        Connection connection = begin();
        connection.setAutoCommit(false);
        execute(connection, sql);
    }
}
