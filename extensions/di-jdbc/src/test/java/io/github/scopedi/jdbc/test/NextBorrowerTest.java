package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.insertDuplicate;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.BeforeEach;

/**
 * Code that cleans its session up on a plain pool leaves nothing to the next borrower, even if the clean-up cannot run.
 */
class NextBorrowerTest extends DatabaseTest {
    @BeforeEach
    void useOneConnectionForEveryBorrower() {
        usePool(Pool.Settings.DEFAULT.withSize(1));
    }

    @On.Postgres
    void aSessionLockIsReleasedAlthoughTheAbortedTransactionRefusedTheUnlock() throws SQLException {
        Connection connection = beginWith(1);
        execute(connection, "select pg_advisory_lock(41)");
        insertDuplicate(connection, 1);
        refused(() -> execute(connection, "select pg_advisory_unlock(41)"));
        assertFailureLeaves();
        assertThat(text(rival(), "select pg_try_advisory_xact_lock(41)")).isEqualTo("t");
    }

    @On.PostgresAndMariaDb
    void aSessionLockIsReleasedAlthoughTheUnlockCameAfterTheLastCommit() throws SQLException {
        Connection connection = app.unitOfWork().call(unit -> {
            Connection own = unit.get(Connection.class);
            execute(own, dialect("", "select pg_advisory_lock(42)", "select get_lock('job', 0)"));
            return own;
        });
        refused(() -> execute(connection, dialect("", "select pg_advisory_unlock(42)", "do release_lock('job')")));
        String isFree = dialect("", "select pg_try_advisory_xact_lock(42)::int", "select is_free_lock('job')");
        assertThat(text(rival(), isFree)).isEqualTo("1");
    }

    @On.MariaDb
    void aTableLockEndsWithTheRequest() throws SQLException {
        execute(begin(), "lock tables other.item write");
        assertSucceedsWith();
        assertThat(ofTheNextBorrower("select count(*) from item")).isEqualTo("0");
    }

    @On.Postgres
    @On.EachOf({"failure", "failure", "no commit", "rollback-only"})
    void aCommittedSettingDoesNotComeBackWhenItsResetIsRolledBack(String end) throws SQLException {
        Connection connection = begin();
        execute(connection, "set app.tenant = 'A'");
        request.succeed();
        execute(connection, "reset app.tenant");
        if (end.equals("failure")) {
            failRequest();
        } else if (end.equals("no commit")) {
            closeRequest();
            theWarning();
        } else {
            request.setRollbackOnly();
            assertSucceedsWith();
        }
        assertThat(ofTheNextBorrower("select current_setting('app.tenant', true)"))
                .isNullOrEmpty();
    }

    @On.MariaDb
    void aSettingDoesNotOutlastARequestThatFailedBeforeItsCodeCouldResetTheSetting() throws SQLException {
        Connection connection = begin();
        execute(connection, "set @tenant = 'A'");
        failRequest();
        refused(() -> execute(connection, "set @tenant = null"));
        assertThat(ofTheNextBorrower("select @tenant")).isNull();
    }

    @On.Postgres
    void aSettingThatTheRollbackUndoesCostsThePoolNoConnection() throws SQLException {
        Connection connection = begin();
        String session = String.valueOf(database.session(connection));
        execute(connection, "set app.tenant = 'A'");
        failRequest();
        assertThat(ofTheNextBorrower("select pg_backend_pid()")).isEqualTo(session);
    }

    @On.EachDatabase
    void aSettingOfARequestThatSucceedsCostsThePoolNoConnection() throws SQLException {
        Connection connection = begin();
        int session = database.session(connection);
        execute(connection, dialect("set @tenant = 'A'", "set app.tenant = 'A'", "set @tenant = 'A'"));
        assertSucceedsWith();
        assertThat(database.session(begin())).isEqualTo(session);
    }
}
