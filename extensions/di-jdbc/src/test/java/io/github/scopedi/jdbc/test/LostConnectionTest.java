package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.chain;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.messages;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.DIException;
import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Pool;
import io.github.scopedi.jdbc.databases.Relay;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The network or the database fails at each stage of a request. */
class LostConnectionTest extends DatabaseTest {
    private Relay relay;

    @BeforeEach
    void connectThroughARelay() throws IOException {
        relay = closeLater(new Relay(database));
        usePool(relay.url(), Pool.Settings.DEFAULT.withPatience(Duration.ofSeconds(5)));
    }

    @AfterEach
    void allowWarningsAboutTheBrokenConnection() {
        log.take();
    }

    @On.EachDatabase
    void aCommitWhoseReplyIsLostIsInDoubtAlthoughItWasStored() throws SQLException {
        // H2's driver prepares its COMMIT in a round trip of its own, once for each connection.
        app.unitOfWork().run(unit -> insert(joining, 1));
        beginWith(2);
        driver.beforeNext("commit", relay::loseNextReply);
        assertInDoubt(1, 2);
    }

    @On.EachDatabase
    void aCommitThatNeverArrivesIsInDoubtToo() throws SQLException {
        beginWith(1);
        driver.beforeNext("commit", relay::loseNextRequest);
        assertInDoubt();
    }

    @On.PostgresAndMariaDb
    void aSessionThatIsKilledDuringTheCommitIsInDoubt() throws SQLException {
        int session = database.session(beginWith(1));
        driver.beforeNext("commit", () -> database.kill(session));
        assertInDoubt();
    }

    @On.EachDatabase
    void aConnectionThatIsLostJustAfterTheCommitDoesNotFailTheUnit() throws SQLException {
        app.unitOfWork().run(unit -> {
            insert(joining, 1);
            unit.afterSuccess(() -> given(9));
            driver.afterNext("commit", relay::goDown);
        });
        assertStored(1, 9);
    }

    @On.EachDatabase
    void aConnectionThatIsLostBeforeTheCommitDoomsTheTransactionWithoutDoubt() throws Exception {
        Connection connection = beginWith(1);
        loseTheConnection();
        refused(() -> insert(connection, 2));
        attempt(() -> insert(connection, 3));
        DIException failure = assertDoomed();
        assertThat(chain(failure)).noneMatch(CommitInDoubtException.class::isInstance);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @On.EachDatabase
    void noBlockUndoesTheLossOfTheConnection() throws Exception {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        insert(connection, 2);
        loseTheConnection();
        refused(() -> insert(connection, 3));
        attempt(connection::rollback);
        assertDoomed();
    }

    @On.EachDatabase
    void closingAStatementOrHandleOfALostConnectionNeverThrows() throws Exception {
        Connection connection = begin();
        Connection handle = joining.getConnection();
        insert(handle, 1);
        handle.setAutoCommit(false);
        PreparedStatement statement = handle.prepareStatement(INSERT);
        insert(statement, 2);
        loseTheConnection();
        statement.close();
        handle.close();
        connection.close();
        assertDoomed();
    }

    @On.EachDatabase
    void aFailedRollbackDoesNotHideTheWorksOwnException() {
        IllegalStateException own = new IllegalStateException();
        assertThatThrownBy(() -> app.unitOfWork().run(unit -> {
                    insert(joining, 1);
                    loseTheConnection();
                    throw own;
                }))
                .isSameAs(own);
        assertStored();
    }

    @On.EachDatabase
    void aDatabaseThatIsDownFailsOnlyTheRequestsThatNeedItUntilItIsBack() throws Exception {
        relay.goDown();
        start(MODULE);
        begin();
        assertSucceedsWith();
        refused(() -> app.unitOfWork().run(unit -> insert(joining, 1)));
        relay.comeBack();
        beginWith(2);
        assertSucceedsWith(2);
    }

    /** HikariCP does not recognise H2's SQL state for a lost connection, and hands the connection out again. */
    @On.PostgresAndMariaDb
    void aPooledConnectionThatDiedWhileIdleFailsAtMostOneRequest() throws Exception {
        app.unitOfWork().run(unit -> insert(joining, 1));
        loseTheConnection();
        var unused = catchThrowable(() -> app.unitOfWork().run(unit -> ids(unit.get(Connection.class))));
        beginWith(2);
        assertSucceedsWith(1, 2);
    }

    @On.H2
    void aFailedBorrowLeavesTheConnectionUsableOrTheRequestDoomed() throws Exception {
        relay.goDown();
        Connection connection = begin();
        refused(() -> insert(connection, 1));
        relay.comeBack();
        attempt(() -> insert(connection, 2));
        assertSucceedsWithOrIsDoomed(2);
    }

    private void loseTheConnection() throws IOException {
        relay.goDown();
        relay.comeBack();
    }

    private void assertInDoubt(Integer... stored) {
        request.afterSuccess(() -> given(9));
        DIException failure = assertDoomed(stored);
        assertThat(chain(failure)).hasAtLeastOneElementOfType(CommitInDoubtException.class);
        assertThat(messages(failure) + log.take()).doesNotContainIgnoringCase("rolled back");
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }
}
