package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.increment;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.insertDuplicate;
import static io.github.scopedi.jdbc.test.Sql.messages;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;

/**
 * The transactions of hand-written JDBC code become blocks. These tests run both on the injected connection and on a
 * handle of the joining {@code DataSource}.
 */
abstract class BlockContract extends DatabaseTest {
    Connection connection;

    /** Begins a request, and returns the connection under test. */
    abstract Connection open() throws SQLException;

    @BeforeEach
    final void openTheConnection() throws SQLException {
        connection = open();
    }

    @On.EachDatabase
    void autoCommitIsOnUntilABlockOpens() throws SQLException {
        insert(connection, 1);
        assertThat(connection.getAutoCommit()).isTrue();
        connection.setAutoCommit(false);
        connection.commit();
        connection.rollback();
        assertThat(connection.getAutoCommit()).isFalse();
        connection.setAutoCommit(true);
        assertThat(connection.getAutoCommit()).isTrue();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void commitKeepsTheBlockAndOpensTheNext() throws SQLException {
        writeInABlock(1);
        connection.commit();
        insert(connection, 2);
        connection.rollback();
        assertStored();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void turningAutoCommitOnKeepsTheBlock() throws SQLException {
        writeInABlock(1);
        connection.setAutoCommit(true);
        insert(connection, 2);
        assertStored();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void rollbackUndoesOnlyTheBlock() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        connection.rollback();
        insert(connection, 3);
        connection.commit();
        assertSucceedsWith(1, 3);
    }

    @On.EachDatabase
    void turningAutoCommitOffAgainDoesNotSplitTheBlock() throws SQLException {
        writeInABlock(1);
        writeInABlock(2);
        connection.rollback();
        assertSucceedsWith();
    }

    @On.EachDatabase
    void aLaterFailureUndoesABlockThatCalledCommit() throws SQLException {
        writeInABlock(1);
        connection.commit();
        assertFailureLeaves();
    }

    @On.EachDatabase
    void aBlockThatStartsTheTransactionNeedsNoSavepoint() throws SQLException {
        writeInABlock(1);
        connection.rollback();
        assertThat(savepointsSet()).isZero();
        assertSucceedsWith();
    }

    @On.EachDatabase
    void theSavepointIsSetAtTheBlocksFirstStatement() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        connection.commit();
        connection.rollback();
        assertThat(savepointsSet()).isZero();
        insert(connection, 2);
        insert(connection, 3);
        assertThat(savepointsSet()).isOne();
    }

    @On.PostgresAndMariaDb
    void theSavepointIsReleasedHoweverTheBlockEnds() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        connection.commit();
        insert(connection, 3);
        connection.rollback();
        insert(connection, 4);
        connection.setAutoCommit(true);
        assertThat(calls("releaseSavepoint", "release"))
                .isEqualTo(savepointsSet())
                .isEqualTo(3);
    }

    @On.EachDatabase
    void aStatementThatWasPreparedBeforeTheBlockBelongsToTheBlockInWhichItRuns() throws SQLException {
        PreparedStatement statement = connection.prepareStatement(INSERT);
        insert(statement, 1);
        connection.setAutoCommit(false);
        insert(statement, 2);
        connection.rollback();
        insert(statement, 3);
        connection.commit();
        assertSucceedsWith(1, 3);
    }

    @On.EachDatabase
    void aPreparedStatementSurvivesTheUndoingOfTheFirstBlock() throws SQLException {
        connection.setAutoCommit(false);
        PreparedStatement statement = connection.prepareStatement(INSERT);
        insert(statement, 1);
        connection.rollback();
        insert(statement, 2);
        connection.commit();
        assertStored();
        assertSucceedsWith(2);
    }

    @On.EachDatabase
    void theApplicationsSavepointsWork() throws SQLException {
        writeInABlock(1);
        Savepoint outer = connection.setSavepoint("outer");
        insert(connection, 2);
        Savepoint inner = connection.setSavepoint();
        insert(connection, 3);
        connection.rollback(inner);
        assertThat(ids(connection)).containsExactly(1, 2);
        connection.rollback(outer);
        insert(connection, 4);
        connection.rollback(outer);
        insert(connection, 5);
        assertThat(outer.getSavepointName()).isEqualTo("outer");
        connection.releaseSavepoint(outer);
        connection.commit();
        assertSucceedsWith(1, 5);
    }

    @On.EachDatabase
    void aSavepointThatIsTheBlocksFirstCallLiesInsideTheBlock() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        Savepoint savepoint = connection.setSavepoint();
        insert(connection, 2);
        connection.releaseSavepoint(savepoint);
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aSavepointOfAnEndedBlockUndoesNothing() throws SQLException {
        writeInABlock(1);
        Savepoint stale = connection.setSavepoint();
        insert(connection, 2);
        connection.commit();
        refused(() -> connection.rollback(stale));
        assertSucceedsWithOrIsDoomed(1, 2);
    }

    @On.EachDatabase
    void aSavepointInSqlOfAnEndedBlockUndoesNothing() throws Exception {
        writeInABlock(1);
        execute(connection, "savepoint stale");
        insert(connection, 2);
        connection.commit();
        attempt(() -> execute(connection, "rollback to savepoint stale"));
        attempt(connection::commit);
        assertSucceedsWithOrIsDoomed(1, 2);
    }

    @On.EachDatabase
    void rollingBackABlockUndoesItsFailedStatement() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        insertDuplicate(connection, 1);
        connection.rollback();
        insert(connection, 2);
        connection.commit();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void rollingBackToASavepointUndoesAFailedStatement() throws SQLException {
        writeInABlock(1);
        Savepoint savepoint = connection.setSavepoint();
        insertDuplicate(connection, 1);
        connection.rollback(savepoint);
        insert(connection, 2);
        connection.commit();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void outsideABlockCommitDoesNothing() throws SQLException {
        insert(connection, 1);
        connection.commit();
        assertStored();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void outsideABlockRollbackDoomsTheTransactionAndNamesSetRollbackOnly() throws Exception {
        insert(connection, 1);
        attempt(connection::rollback);
        assertThat(messages(assertDoomed())).contains("setRollbackOnly()");
    }

    @On.EachDatabase
    void undoingALaterBlockDoesNotLiftTheDoom() throws Exception {
        attempt(connection::rollback);
        attempt(() -> writeInABlock(1));
        attempt(connection::rollback);
        assertDoomed();
    }

    @On.EachDatabase
    void aBlockThatChangedRowsAndIsStillOpenFailsTheRequest() throws SQLException {
        insert(connection, 1);
        writeInABlock(2);
        assertThat(messages(assertDoomed())).contains("commit");
    }

    @On.EachDatabase
    void anOpenBlockThatOnlyReadOrMatchedNoRowDoesNotFailTheRequest() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        ids(connection);
        increment(connection, 99);
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aBlockThatSpansACommitOfTheRequestUndoesOnlyItsLaterWork() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        ids(connection);
        request.succeed();
        assertThat(connection.getAutoCommit()).isFalse();
        insert(joining, 2);
        insert(connection, 3);
        connection.rollback();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aSavepointThatACommitOfTheRequestDestroyedNeverKeepsWhatItShouldUndo() throws Exception {
        connection.setAutoCommit(false);
        Savepoint savepoint = connection.setSavepoint();
        request.succeed();
        insert(connection, 1);
        attempt(() -> connection.rollback(savepoint));
        attempt(connection::commit);
        assertSucceedsWithOrIsDoomed();
    }

    @On.EachDatabase
    void anOpenBlockThatWroteThroughAnUnwrappedConnectionFailsTheRequest() throws SQLException {
        connection.setAutoCommit(false);
        insert(unwrap(connection), 1);
        assertDoomed();
    }

    @On.EachDatabase
    void rollbackUndoesWorkThroughAnUnwrappedConnection() throws SQLException {
        insert(connection, 1);
        connection.setAutoCommit(false);
        insert(unwrap(connection), 2);
        connection.rollback();
        connection.setAutoCommit(true);
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void rollbackUndoesWorkThroughAConnectionThatWasUnwrappedBeforeTheBlock() throws SQLException {
        Connection unwrapped = unwrap(connection);
        insert(unwrapped, 1);
        connection.setAutoCommit(false);
        insert(unwrapped, 2);
        connection.commit();
        insert(unwrapped, 3);
        connection.rollback();
        connection.setAutoCommit(true);
        assertSucceedsWithOrIsDoomed(1, 2);
    }

    @On.EachDatabase
    void aCommittedBlockThatWroteThroughAnUnwrappedConnectionIsStored() throws SQLException {
        connection.setAutoCommit(false);
        insert(unwrap(connection), 1);
        connection.commit();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aSavepointOutsideABlockUndoesAFailedStatementAndALaterBlock() throws SQLException {
        insert(connection, 1);
        Savepoint savepoint = connection.setSavepoint();
        writeInABlock(2);
        connection.setAutoCommit(true);
        insertDuplicate(connection, 1);
        connection.rollback(savepoint);
        assertSucceedsWith(1);
    }

    final void writeInABlock(int id) throws SQLException {
        connection.setAutoCommit(false);
        insert(connection, id);
    }

    private long savepointsSet() {
        return calls("setSavepoint", "savepoint");
    }

    /** Counts what reached the driver, whether as a call of the method or as SQL. */
    private long calls(String method, String keyword) {
        return driver.count(method)
                + driver.sql().stream()
                        .filter(sql -> sql.toLowerCase(Locale.ROOT).startsWith(keyword))
                        .count();
    }
}
