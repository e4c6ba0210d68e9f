package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.insertDuplicate;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.Container;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** Rolling back without failing, as for a form that is shown again. */
class RollbackOnlyTest extends DatabaseTest {
    @On.EachDatabase
    void theRollbackHappensAtOnceAndThePageCanStillRead() throws SQLException {
        given(1);
        Connection connection = beginWith(2);
        request.setRollbackOnly();
        given(2); // This insert would wait for the request's lock.
        assertThat(ids(connection)).containsExactly(1, 2);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void thePageCanReadAfterAFailedStatement() throws SQLException {
        given(1);
        Connection connection = beginWith(2);
        insertDuplicate(connection, 1);
        request.setRollbackOnly();
        assertThat(ids(connection)).containsExactly(1);
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aUnitReturnsNormallyAndStoresNothingThatItWroteBeforeOrAfter() throws SQLException {
        String page = app.unitOfWork().call(unit -> {
            insert(joining, 1);
            unit.afterSuccess(() -> given(9));
            unit.setRollbackOnly();
            insert(joining, 2);
            return "the form";
        });
        assertThat(page).isEqualTo("the form");
        assertStored();
    }

    @On.EachDatabase
    void aConnectionThatIsCreatedAfterTheMarkCommitsNothing() throws SQLException {
        app.unitOfWork().run(unit -> {
            unit.setRollbackOnly();
            insert(unit.get(Connection.class), 1);
        });
        assertStored();
    }

    @On.EachDatabase
    void anEarlierCommitAndItsCallbackStand() throws SQLException {
        Connection connection = beginWith(1);
        request.afterSuccess(() -> given(9));
        request.succeed();
        insert(connection, 2);
        request.setRollbackOnly();
        assertSucceedsWith(1, 9);
    }

    @On.EachDatabase
    void aSubContainerRollsBackItsRequest() throws SQLException {
        Connection connection = beginWith(1);
        try (Container part = request.subContainer()) {
            part.setRollbackOnly();
        }
        assertThat(ids(connection)).isEmpty();
        assertSucceedsWith();
    }

    @On.EachDatabase
    @On.EachOf({"commit", "rollback"})
    void aBlockThatWasOpenAtTheMarkCanStillEnd(String end) throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        insert(connection, 2);
        request.setRollbackOnly();
        if (end.equals("commit")) {
            connection.commit();
        } else {
            connection.rollback();
        }
        assertThat(ids(connection)).isEmpty();
        assertSucceedsWith();
    }

    @On.EachDatabase
    void aStatementThatWasPreparedBeforeTheMarkStillWorksButStoresNothing() throws SQLException {
        PreparedStatement statement = beginWith(1).prepareStatement(INSERT);
        request.setRollbackOnly();
        insert(statement, 2);
        assertSucceedsWith();
    }

    @On.EachDatabase
    void closingWithoutSucceedLogsNothing() throws SQLException {
        Connection connection = beginWith(1);
        request.setRollbackOnly();
        ids(connection);
        closeRequest();
        assertThat(log.take()).isEmpty();
    }
}
