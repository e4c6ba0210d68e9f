package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;

/** A request borrows its connection late, returns it early, and loses no write that comes after a commit. */
class BorrowingTest extends DatabaseTest {
    @On.EachDatabase
    void aRequestThatOnlyInjectsTheConnectionNeverConnects() {
        begin();
        assertSucceedsWith();
        assertThat(driver.connections()).isEmpty();
    }

    @On.H2
    void callsThatNeedNoDatabaseBorrowNothing() throws SQLException {
        Connection connection = begin();
        assertThat(connection.getAutoCommit()).isTrue();
        assertThat(connection.isClosed()).isFalse();
        assertThat(connection.toString()).isNotEmpty();
        assertThat(new HashSet<>(List.of(connection, connection))).hasSize(1);
        connection.setAutoCommit(false);
        connection.commit();
        connection.rollback();
        connection.setAutoCommit(true);
        connection.clearWarnings();
        connection.close();
        joining.getConnection().close();
        assertSucceedsWith();
        assertThat(driver.connections()).isEmpty();
    }

    @On.EachDatabase
    void allTheStatementsOfARequestShareOneConnectionAndOneCommit() throws SQLException {
        Connection connection = beginWith(1, 2);
        assertThat(ids(connection)).containsExactly(1, 2);
        assertThat(pool.borrowed()).isOne();
        assertStored();
        assertSucceedsWith(1, 2);
        assertThat(driver.count("commit")).isOne();
    }

    @On.EachDatabase
    void aPlainRequestSendsNoStatementAndNoSavepointOfItsOwn() throws SQLException {
        beginWith(1);
        assertSucceedsWith(1);
        assertThat(driver.sql()).containsExactly(INSERT);
        assertThat(driver.count("setSavepoint")).isZero();
    }

    @On.EachDatabase
    void aFailedRequestStoresNothing() throws SQLException {
        beginWith(1);
        assertFailureLeaves();
    }

    @On.EachDatabase
    void succeedAfterFailCommitsNothing() throws SQLException {
        beginWith(1);
        request.fail(new IllegalStateException());
        assertSucceedsWith();
    }

    @On.EachDatabase
    void succeedCommitsAndReturnsTheConnectionAtOnce() throws SQLException {
        beginWith(1);
        request.succeed();
        assertStored(1);
        assertThat(pool.borrowed()).isZero();
    }

    @On.EachDatabase
    void aUnitCanUseAPoolOfOneAfterItsCallerHasCommitted() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        Connection connection = beginWith(1);
        request.succeed();
        request.unitOfWork().run(unit -> insert(unit.get(Connection.class), 2));
        insert(connection, 3);
        assertSucceedsWith(1, 2, 3);
    }

    @On.EachDatabase
    void anOpenStatementKeepsTheConnectionAndExecutingItAgainStartsATransaction() throws SQLException {
        PreparedStatement statement = begin().prepareStatement(INSERT);
        insert(statement, 1);
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        insert(statement, 2);
        assertStored(1);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aFailureUndoesWhatAnOpenStatementWroteAfterTheCommit() throws SQLException {
        PreparedStatement statement = beginWith(1).prepareStatement(INSERT);
        request.succeed();
        insert(statement, 2);
        assertFailureLeaves(1);
        log.take();
    }

    @On.EachDatabase
    void aStatementThatClosedOnCompletionKeepsNothing() throws SQLException {
        Statement statement = beginWith(1).createStatement();
        statement.closeOnCompletion();
        statement.executeQuery(IDS).close();
        request.succeed();
        assertThat(pool.borrowed()).isZero();
    }

    @On.EachDatabase
    void closingAStatementTwiceDoesNotGiveAwayTheConnectionOfAnother() throws SQLException {
        Connection connection = begin();
        PreparedStatement open = connection.prepareStatement(INSERT);
        Statement closed = connection.createStatement();
        closed.close();
        closed.close();
        request.succeed();
        insert(open, 1);
        assertSucceedsWith(1);
    }

    @On.H2AndMariaDb
    void aCreatedLobKeepsTheConnection() throws SQLException {
        Blob blob = beginWith(1).createBlob();
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        assertThat(blob.setBytes(1, new byte[] {1, 2})).isEqualTo(2);
    }

    @On.H2
    @On.EachOf({"getClob", "getObject"})
    void aLobThatWasReadKeepsTheConnection(String getter) throws SQLException {
        Clob clob = (Clob) firstValue(begin(), "select cast('text' as clob)", getter);
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        assertThat(clob.getSubString(1, 4)).isEqualTo("text");
    }

    @On.H2AndPostgres
    @On.EachOf({"getArray", "getObject"})
    void anArrayThatWasReadKeepsTheConnection(String getter) throws SQLException {
        Array array = (Array) firstValue(begin(), "select array[1, 2]", getter);
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        assertThat((Object[]) array.getArray()).containsExactly(1, 2);
    }

    @On.H2AndPostgres
    void aCreatedArrayKeepsTheConnectionAndCanBeBoundAfterTheCommit() throws SQLException {
        Connection connection = beginWith(1, 2, 3);
        Array array = connection.createArrayOf("integer", new Integer[] {1, 3});
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        try (PreparedStatement statement = connection.prepareStatement("delete from item where id = any(?)")) {
            statement.setArray(1, array);
            statement.executeUpdate();
        }
        assertSucceedsWith(2);
    }

    @On.EachDatabase
    void anUnwrappedConnectionKeepsTheConnectionAndItsLaterWritesAreCommitted() throws SQLException {
        Connection unwrapped = unwrap(begin());
        insert(unwrapped, 1);
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        insert(unwrapped, 2);
        assertStored(1);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aUseAfterTheCommitStartsATransactionThatTheNextSucceedCommits() throws SQLException {
        Connection connection = begin();
        for (int id = 1; id <= 3; id++) {
            insert(connection, id);
            assertThat(database.numbers(IDS)).hasSize(id - 1);
            request.succeed();
            assertThat(pool.borrowed()).isZero();
        }
        assertSucceedsWith(1, 2, 3);
        assertThat(driver.count("commit")).isEqualTo(3);
    }

    @On.EachDatabase
    void aFailureUndoesOnlyWhatCameAfterTheCommit() throws SQLException {
        Connection connection = beginWith(1);
        request.succeed();
        insert(connection, 2);
        assertFailureLeaves(1);
        log.take();
    }

    @On.EachDatabase
    void aWriteOfASuccessActionIsCommittedByTheSameSucceed() throws SQLException {
        Def<String> outbox = Def.of(String.class, deps -> "outbox")
                .in(Scope.REQUEST)
                .eager()
                .onSuccess(text -> insert(request.get(Connection.class), 2));
        start(MODULE, binder -> binder.add(outbox));
        // The action's object is older than the connection and does not depend on it, so no order protects the write.
        beginWith(1);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aFailingSuccessActionOfADependentObjectPreventsTheCommit() throws SQLException {
        Def<Connection[]> validator = Def.of(Connection[].class, deps -> new Connection[] {deps.get(Connection.class)})
                .in(Scope.REQUEST)
                .onSuccess(connections -> {
                    throw new IllegalStateException("The order is not valid.");
                });
        start(MODULE, binder -> binder.add(validator));
        beginWith(1);
        request.get(validator);
        assertThat(assertDoomed()).hasRootCauseMessage("The order is not valid.");
    }

    @On.EachDatabase
    void closingWithoutSucceedStoresNothingAndWarnsOnce() throws SQLException {
        beginWith(1, 2);
        closeRequest();
        assertStored();
        assertThat(theWarning()).contains("Connection", "succeed()");
    }

    @On.EachDatabase
    void aWriteAfterTheLastSucceedIsRolledBackWithAWarning() throws SQLException {
        Connection connection = beginWith(1);
        request.succeed();
        insert(connection, 2);
        closeRequest();
        assertStored(1);
        assertThat(theWarning()).contains("succeed()");
    }

    @On.H2
    void aWriteThroughAHandleThatIsNeverCommittedIsWarnedOf() throws SQLException {
        try (Container job = app.subContainer()) {
            Container.Entered entered = job.enter();
            insert(joining, 1);
            entered.close();
        }
        assertStored();
        assertThat(theWarning()).contains("succeed()");
    }

    @On.H2
    void closingWithAnUnusedConnectionLogsNothing() {
        begin();
        closeRequest();
        assertThat(log.take()).isEmpty();
    }

    @On.EachDatabase
    void callbacksRunAfterTheCommitAndCanUseAPoolOfOne() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        unwrap(beginWith(1));
        UnitOfWork units = request.unitOfWork();
        request.afterSuccess(() -> assertStored(1));
        request.afterClose(() -> units.run(unit -> insert(unit.get(Connection.class), 2)));
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void anUnseenWriteAfterTheLastSucceedIsRolledBackWithAWarning() throws SQLException {
        Connection unwrapped = unwrap(beginWith(1));
        request.succeed();
        insert(unwrapped, 2);
        closeRequest();
        assertStored(1);
        assertThat(theWarning()).contains("succeed()");
    }

    @On.EachDatabase
    void closingTheLastOpenStatementAfterACommitReturnsTheConnection() throws SQLException {
        Statement statement = beginWith(1).createStatement();
        request.succeed();
        statement.close();
        assertThat(pool.borrowed()).isZero();
    }

    private static Object firstValue(Connection connection, String query, String getter) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            assertThat(rows.next()).isTrue();
            return switch (getter) {
                case "getClob" -> rows.getClob(1);
                case "getArray" -> rows.getArray(1);
                default -> rows.getObject(1);
            };
        }
    }
}
