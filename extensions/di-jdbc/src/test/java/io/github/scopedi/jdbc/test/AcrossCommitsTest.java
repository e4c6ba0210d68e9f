package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.increment;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static java.sql.Connection.TRANSACTION_REPEATABLE_READ;
import static java.sql.Connection.TRANSACTION_SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jdbi.v3.core.Jdbi;

/**
 * The request commits, as it does when the response begins, in the middle of code that knows nothing of that commit.
 */
class AcrossCommitsTest extends DatabaseTest {
    @On.EachDatabase
    void aBlockThatHasLostItsLockCanReadButNotWrite() throws SQLException {
        given(1);
        Connection connection = begin();
        connection.setAutoCommit(false);
        execute(connection, "select amount from item where id = 1 for update");
        request.succeed();
        database.execute("update item set amount = 10");
        assertThat(ids(connection)).containsExactly(1);
        assertThat(refused(() -> execute(connection, "update item set amount = 1"))
                        .getMessage())
                .contains("before the response begins");
        connection.commit();
        assertDoomed(1);
        assertThat(database.numbers("select amount from item")).containsExactly(10);
    }

    @On.EachDatabase
    void aBlockThatHasLostItsSnapshotCannotWrite() throws SQLException {
        given(1);
        Connection connection = begin();
        connection.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        connection.setAutoCommit(false);
        ids(connection);
        request.succeed();
        refused(() -> increment(connection, 1));
        connection.commit();
        assertDoomed(1);
    }

    @On.EachDatabase
    void aBlockThatHasLostTheSnapshotOfThePoolsLevelCannotOverwriteALaterChange() throws SQLException {
        int level = dialect(TRANSACTION_REPEATABLE_READ, TRANSACTION_REPEATABLE_READ, TRANSACTION_SERIALIZABLE);
        usePool(Pool.Settings.DEFAULT.withIsolation(level));
        given(1);
        begin();

        assertThatThrownBy(() -> Jdbi.create(joining).useTransaction(handle -> {
                    int amount = handle.select("select amount from item")
                            .mapTo(int.class)
                            .one();
                    request.succeed();
                    database.execute("update item set amount = amount + 10");
                    handle.execute("update item set amount = ?", amount + 1);
                }))
                .hasMessageContaining("the locks or the snapshot");

        assertSucceedsWith(1);
        assertThat(database.numbers("select amount from item")).containsExactly(10);
    }

    @On.EachDatabase
    void aBlockThatRunsItsFirstStatementAfterTheCommitCanWriteAtThePoolsLevel() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withIsolation(TRANSACTION_SERIALIZABLE));
        Connection connection = begin();
        connection.setAutoCommit(false);
        ids(connection);
        connection.commit();
        request.succeed();

        insert(connection, 1);
        connection.commit();

        assertSucceedsWith(1);
    }

    @On.Postgres
    @On.EachOf({"set local search_path to other", "select set_config('search_path', 'other', true)"})
    void aBlockThatHasLostALocalSettingRunsNoStatement(String setting) throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        execute(connection, setting);
        request.succeed();
        refused(() -> ids(connection));
        connection.commit();
        assertDoomed();
    }

    @On.Postgres
    @On.EachOf({"set app.tenant = 'A'", "select set_config('app.tenant', 'A', false)"})
    void aBlockWithASettingOfTheSessionGoesOn(String setting) throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        execute(connection, setting);
        request.succeed();
        insert(connection, 1);
        connection.commit();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void theBlockAfterOneThatHasLostItsLockCanWrite() throws SQLException {
        Connection connection = begin();
        connection.setAutoCommit(false);
        execute(connection, "select id from item for update");
        request.succeed();
        connection.commit();
        insert(connection, 1);
        connection.commit();
        assertSucceedsWith(1);
    }

    @On.EachDatabase
    void aRollbackNeverKeepsWhatWasWrittenThroughAnUnwrappedConnectionWithoutSayingSo() throws SQLException {
        Connection connection = begin();
        Connection unwrapped = unwrap(connection);
        Savepoint savepoint = connection.setSavepoint();
        insert(unwrapped, 1);
        request.succeed();
        refused(() -> connection.rollback(savepoint));
        assertDoomed(1);
    }

    @On.PostgresAndMariaDb
    void theLastGeneratedKeyIsNeverThatOfAnotherRequest() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        database.execute("create table if not exists ticket (id serial, holder int)");
        String lastKey = dialect("", "select lastval()", "select last_insert_id()");
        Connection connection = begin();
        execute(connection, "insert into ticket (holder) values (1)");
        request.succeed();
        app.unitOfWork().run(unit -> execute(unit.get(Connection.class), "insert into ticket (holder) values (2)"));
        ids(connection);
        assertThat(refused(() -> text(connection, lastKey)).getMessage()).contains("getGeneratedKeys");
    }

    @On.PostgresAndMariaDb
    void aKeyThatIsGeneratedAfterTheCommitCanBeRead() throws SQLException {
        database.execute("create table if not exists ticket (id serial, holder int)");
        Connection connection = beginWith(1);
        request.succeed();
        execute(connection, "insert into ticket (holder) values (3)");
        assertThat(text(connection, dialect("", "select lastval()", "select last_insert_id()")))
                .isEqualTo(text(connection, "select max(id) from ticket"));
        assertSucceedsWith(1);
    }

    @On.Postgres
    void aCursorWithHoldStaysWithItsRequest() throws SQLException {
        Connection connection = beginWith(1);
        execute(connection, "declare export cursor with hold for select id from item");
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        assertThat(text(connection, "fetch export")).isEqualTo("1");
    }

    @On.MariaDb
    void aVariableThatAProcedureHasFilledStaysWithItsRequest() throws SQLException {
        database.execute("create or replace procedure answer(out result int) set result = 42");
        Connection connection = begin();
        execute(connection, "call answer(@result)");
        request.succeed();
        assertThat(pool.borrowed()).isOne();
        assertThat(text(connection, "select @result")).isEqualTo("42");
    }
}
