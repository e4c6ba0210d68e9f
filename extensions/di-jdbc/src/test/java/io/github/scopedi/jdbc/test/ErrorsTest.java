package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.chain;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.insertDuplicate;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.states;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.DIException;
import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.jdbc.JdbcModule;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;
import org.postgresql.PGStatement;
import org.postgresql.copy.CopyManager;

/** Which failed statements doom a transaction, and what a caller learns of a failed commit. */
class ErrorsTest extends DatabaseTest {
    @On.H2AndMariaDb
    @On.EachOf({
        "insert into item (id) values (1)",
        "insert into item (id) values (99999999999)",
        "select * from missing",
        "selec 1"
    })
    void outsidePostgresAnErrorInDataOrSyntaxDoesNotDoom(String sql) throws SQLException {
        Connection connection = beginWith(1);
        assertThat(refused(() -> execute(connection, sql)).getSQLState()).matches("(22|23|42).*");
        insert(connection, 2);
        assertSucceedsWith(1, 2);
    }

    @On.Postgres
    @On.EachOf({"insert into item (id) values (1)", "select 1 / 0", "select * from missing"})
    void onPostgresACaughtErrorOutsideABlockFailsTheRequestWithThatError(String sql) throws SQLException {
        Connection connection = beginWith(1);
        SQLException caught = refused(() -> execute(connection, sql));
        refused(() -> ids(connection));
        assertThat(chain(assertDoomed())).contains(caught);
    }

    @On.Postgres
    void committingABlockWithAFailedStatementLosesNoEarlierWrite() throws Exception {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        insertDuplicate(connection, 1);
        attempt(connection::commit);
        assertSucceedsWithOrIsDoomed(1);
    }

    @On.Postgres
    void aFailureInAnOpenBlockThatChangedNothingIsNeverReportedAsACommit() throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        refused(() -> text(connection, "select 1 / 0"));
        assertSucceedsWithOrIsDoomed(1);
    }

    @On.EachDatabase
    void anErrorOfAnotherClassDoomsTheTransaction() throws SQLException {
        SQLException caught = failOutsideTheExemptClasses(beginWith(1));
        assertThat(chain(assertDoomed())).contains(caught);
    }

    @On.EachDatabase
    void undoingItsBlockLiftsTheDoomOfSuchAnError() throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        failOutsideTheExemptClasses(connection);
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void undoingALaterBlockDoesNotLiftTheDoomOfAnEarlierError() throws Exception {
        Connection connection = beginWith(1);
        failOutsideTheExemptClasses(connection);
        attempt(() -> connection.setAutoCommit(false));
        attempt(() -> insert(connection, 2));
        attempt(connection::rollback);
        assertDoomed();
    }

    @On.EachDatabase
    void aSavepointThatWasSetAfterAnErrorDoesNotUndoIt() throws Exception {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        failOutsideTheExemptClasses(connection);
        attempt(() -> connection.rollback(connection.setSavepoint()));
        attempt(connection::commit);
        assertDoomed();
    }

    @On.EachDatabase
    void anErrorThatTheDriverFindsWithoutTheDatabaseDoesNotDoom() throws SQLException {
        Connection connection = beginWith(1);
        ResultSet rows = connection.createStatement().executeQuery(IDS);
        assertThat(rows.next()).isTrue();
        refused(() -> rows.getInt("missing"));
        refused(() -> connection.unwrap(String.class));
        assertSucceedsWith(1);
    }

    @On.Postgres
    @On.EachOf({"next", "isLast"})
    void aFailureWhileFetchingRowsDoomsTheTransaction(String method) throws SQLException {
        Statement statement = beginWith(1).createStatement();
        statement.setFetchSize(1);
        ResultSet rows = statement.executeQuery("select 1 / (2 - n) from generate_series(1, 3) n");
        assertThat(rows.next()).isTrue();
        refused(method.equals("next") ? rows::next : rows::isLast);
        assertThat(states(assertDoomed())).contains("22012");
    }

    @On.Postgres
    @On.EachOf({"getMetaData", "getParameterMetaData"})
    void aFailureWhileDescribingAStatementDoomsTheTransaction(String method) throws SQLException {
        PreparedStatement statement = beginWith(1).prepareStatement("select * from missing where id = ?");
        refused(method.equals("getMetaData") ? statement::getMetaData : statement::getParameterMetaData);
        assertDoomed();
    }

    @On.Postgres
    void aFailureOfALargeObjectDoomsTheTransaction() throws SQLException {
        ResultSet rows = beginWith(1).createStatement().executeQuery("select 4242::oid");
        assertThat(rows.next()).isTrue();
        refused(() -> rows.getBlob(1).length());
        assertDoomed();
    }

    @On.Postgres
    void aFailureOfAGetterThatFetchesACursorDoomsTheTransaction() throws SQLException {
        ResultSet rows = beginWith(1).createStatement().executeQuery("select 'missing'::refcursor");
        assertThat(rows.next()).isTrue();
        refused(() -> rows.getObject(1));
        assertDoomed();
    }

    @On.Postgres
    void aFailedCopyThroughAnUnwrappedConnectionFailsTheRequest() throws SQLException {
        CopyManager copy = beginWith(1).unwrap(PGConnection.class).getCopyAPI();
        refused(() -> copy.copyIn("copy item (id) from stdin", new StringReader("1\n")));
        assertDoomed();
    }

    @On.Postgres
    void aSuccessfulCopyIsCommitted() throws Exception {
        begin().unwrap(PGConnection.class).getCopyAPI().copyIn("copy item (id) from stdin", new StringReader("1\n2\n"));
        assertStored();
        assertSucceedsWith(1, 2);
    }

    @On.Postgres
    void aFailureThroughAnUnwrappedStatementFailsTheRequest() throws SQLException {
        Statement unwrapped = (Statement) beginWith(1).createStatement().unwrap(PGStatement.class);
        refused(() -> unwrapped.execute("select 1 / 0"));
        assertDoomed();
    }

    @On.Postgres
    void aRefusedCommitHasTheDatabasesErrorAndIsNotInDoubt() throws SQLException {
        Connection connection = beginWith(1);
        request.afterSuccess(() -> given(9));
        execute(connection, "create table late (id int unique deferrable initially deferred)");
        execute(connection, "insert into late values (1), (1)");
        DIException failure = assertDoomed();
        assertThat(states(failure)).contains("23505");
        assertThat(chain(failure)).noneMatch(CommitInDoubtException.class::isInstance);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @On.EachDatabase
    void aUnitRethrowsTheDriversOwnExceptionAndStoresNothing() {
        SQLException failure = refused(() -> app.unitOfWork().run(unit -> {
            insert(joining, 1);
            insert(joining, 1);
        }));
        assertThat(failure.getClass().getName()).doesNotContain("scopedi");
        assertThat(failure.getSQLState()).startsWith("23");
        assertStored();
    }

    /** Runs a subquery that returns too many rows, whose error has the class 21 or 90. */
    private static SQLException failOutsideTheExemptClasses(Connection connection) {
        return refused(() -> text(connection, "select (select 1 union select 2)"));
    }
}
