package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.insertDuplicate;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;

class HandleBlocksTest extends BlockContract {
    @Override
    Connection open() throws SQLException {
        begin();
        return joining.getConnection();
    }

    @On.EachDatabase
    void eachHandleHasItsOwnAutoCommitMode() throws SQLException {
        connection.setAutoCommit(false);
        assertThat(joining.getConnection().getAutoCommit()).isTrue();
        assertThat(request.get(Connection.class).getAutoCommit()).isTrue();
    }

    @On.EachDatabase
    void closingAHandleUndoesItsOpenBlockWithAWarning() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        connection.close();
        connection.close();
        assertThat(theWarning()).contains("commit");
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void closingAHandleUndoesAFailedStatementOfItsBlock() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        insertDuplicate(connection, 1);
        connection.close();
        insert(joining, 2);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    @On.EachOf({"rollback", "close", "savepoint"})
    void undoingABlockThatOnlyReadLeavesTheChangesOfOtherHandles(String undo) throws SQLException {
        connection.setAutoCommit(false);
        Savepoint savepoint = connection.setSavepoint();
        ids(connection);
        insert(joining, 1);
        undo(undo, savepoint);
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    @On.EachOf({"rollback", "close", "savepoint"})
    void anUndoThatWouldTakeAnotherHandlesChangesAlongDoomsTheTransaction(String undo) throws Exception {
        connection.setAutoCommit(false);
        Savepoint savepoint = connection.setSavepoint();
        insert(connection, 1);
        insert(joining, 2);
        attempt(() -> undo(undo, savepoint));
        attempt(connection::commit);
        assertDoomed();
        log.take();
    }

    @On.EachDatabase
    void anUndoIsHarmlessIfOtherHandlesOnlyReadInBetween() throws SQLException {
        writeInABlock(1);
        ids(request.get(Connection.class));
        connection.rollback();
        assertSucceedsWith();
    }

    @On.EachDatabase
    void anInnerBlockCanBeUndoneWhileTheOuterIsKept() throws SQLException {
        writeInABlock(1);
        blockThatWrote(2).rollback();
        insert(connection, 3);
        connection.commit();
        assertSucceedsWith(1, 3);
    }

    @On.EachDatabase
    void anOuterBlockCanBeUndoneAfterTheInnerWasUndone() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        blockThatWrote(3).rollback();
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void keepingAnEarlierBlockDoesNotDestroyTheSavepointOfALaterOne() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        Connection later = blockThatWrote(3);
        connection.commit();
        later.rollback();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void releasingASavepointDoesNotDestroyThatOfAnotherHandle() throws SQLException {
        writeInABlock(1);
        Savepoint savepoint = connection.setSavepoint();
        Connection later = blockThatWrote(2);
        connection.releaseSavepoint(savepoint);
        later.rollback();
        connection.commit();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aBlockThatHadOnlyReadSurvivesTheUndoingOfAnEarlierBlock() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        Connection later = joining.getConnection();
        later.setAutoCommit(false);
        ids(later);
        connection.rollback();
        insert(later, 3);
        later.rollback();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void twoHandlesMayUseTheSameSavepointName() throws SQLException {
        writeInABlock(1);
        Savepoint mine = connection.setSavepoint("step");
        insert(connection, 2);
        Connection other = joining.getConnection();
        other.setAutoCommit(false);
        other.setSavepoint("step");
        connection.rollback(mine);
        connection.commit();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void twoHandlesNeverMixUpSavepointsOfTheSameNameInSql() throws Exception {
        writeInABlock(1);
        execute(connection, "savepoint step");
        insert(connection, 2);
        Connection other = joining.getConnection();
        other.setAutoCommit(false);
        execute(other, "savepoint step");
        attempt(() -> execute(connection, "rollback to savepoint step"));
        attempt(connection::commit);
        assertSucceedsWithOrIsDoomed(1);
    }

    @On.EachDatabase
    void aRollbackToASavepointInSqlNeverTakesAnotherHandlesChangesAlong() throws Exception {
        writeInABlock(1);
        execute(connection, "savepoint step");
        insert(joining, 2);
        attempt(() -> execute(connection, "rollback to savepoint step"));
        attempt(connection::commit);
        assertSucceedsWithOrIsDoomed(1, 2);
    }

    @On.Postgres
    void aFailedBlockThatOnlyReadCannotBeUndoneAcrossAnotherHandlesWrite() throws Exception {
        connection.setAutoCommit(false);
        ids(connection);
        insert(joining, 1);
        refused(() -> text(connection, "select 1 / 0"));
        attempt(connection::rollback);
        assertSucceedsWithOrIsDoomed(1);
    }

    @On.Postgres
    void blocksThatEndOutOfOrderLeaveNoSavepointsBehind() throws SQLException {
        for (int id = 0; id < 400; id += 2) {
            writeInABlock(id);
            Connection later = blockThatWrote(id + 1);
            connection.commit();
            later.commit();
        }
        assertThat(Database.numbers(connection, "select count(*) from pg_locks").get(0))
                .isLessThan(100);
    }

    private Connection blockThatWrote(int id) throws SQLException {
        Connection handle = joining.getConnection();
        handle.setAutoCommit(false);
        insert(handle, id);
        return handle;
    }

    private void undo(String how, Savepoint savepoint) throws SQLException {
        switch (how) {
            case "rollback" -> connection.rollback();
            case "close" -> connection.close();
            default -> connection.rollback(savepoint);
        }
    }
}
