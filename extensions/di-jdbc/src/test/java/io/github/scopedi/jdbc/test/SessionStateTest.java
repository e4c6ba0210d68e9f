package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.Database;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * A request that changed its session with SQL keeps its connection, so that no other request gets that state in the
 * meantime.
 */
class SessionStateTest extends DatabaseTest {
    @On.H2AndMariaDb
    @On.EachOf({
        "SET @tenant = 'A'",
        " \n\tset @tenant='A'",
        "/* who */ Set @tenant = 'A'",
        "-- who\nSET @tenant = 'A'",
        "/* a */ -- b\r\n /* c */SET/* d */@tenant = 'A'",
        "set@tenant = 'A'"
    })
    void aVariableKeepsTheConnection(String sql) throws SQLException {
        Connection connection = assertKeepsTheConnection(sql);
        assertThat(text(connection, "select @tenant")).isEqualTo("A");
    }

    @On.Postgres
    @On.EachOf({
        "SET app.tenant = 'A'",
        "/* outer /* nested */ comment */ set session app.tenant to 'A'",
        "select set_config('app.tenant', 'A', false)",
        "SELECT pg_catalog.SET_CONFIG ('app.tenant', 'A', false)",
        "select 1; set app.tenant = 'A'",
        "select 'it''s'; set app.tenant = 'A'",
        "select '\\'; set app.tenant = 'A'",
        "select 1 # 2; set app.tenant = 'A'",
        "do $$ begin perform set_config('app.tenant', 'A', false); end $$"
    })
    void aSettingKeepsTheConnection(String sql) throws SQLException {
        Connection connection = assertKeepsTheConnection(sql);
        assertThat(text(connection, "show app.tenant")).isEqualTo("A");
    }

    @On.Postgres
    @On.EachOf({
        "create temp table scratch (id int)",
        "CREATE LOCAL TEMPORARY TABLE scratch (id int)",
        "create\n  temporary\n  table scratch as select 1",
        "select 1 as id into temp scratch",
        "select pg_advisory_lock(1)",
        "select pg_try_advisory_lock(2)",
        "select pg_advisory_lock_shared(3)"
    })
    void aTemporaryTableOrSessionLockOfPostgresKeepsTheConnection(String sql) throws SQLException {
        assertKeepsTheConnection(sql);
    }

    @On.MariaDb
    @On.EachOf({
        "USE test",
        "# who\nSET @tenant = 'A'",
        "/*!40101 SET @tenant = 'A' */",
        "create temporary table scratch (id int)",
        "CREATE OR REPLACE TEMPORARY TABLE scratch (id int)",
        "select get_lock('a', 0)",
        "DO GET_LOCK('b', 0)"
    })
    void sessionStateOfMariaDbKeepsTheConnection(String sql) throws SQLException {
        assertKeepsTheConnection(sql);
    }

    @On.H2
    @On.EachOf({
        "USE PUBLIC",
        "// who\nSET @tenant = 'A'",
        "select 1; set @tenant = 'A'",
        "create local temporary table scratch (id int) transactional",
        "CREATE MEMORY LOCAL TEMPORARY TABLE scratch (id int) TRANSACTIONAL"
    })
    void sessionStateOfH2KeepsTheConnection(String sql) throws SQLException {
        assertKeepsTheConnection(sql);
    }

    @On.EachDatabase
    @On.EachOf({
        "UPDATE item SET amount = 1",
        "update item\nset amount = 1",
        "select 'SET x = 1'",
        "select '; set x = 1'",
        "/* set x = 1 */ select 1",
        "select 1 -- ; set x = 1",
        "select id as settings from item",
        "select 'create temporary table t'"
    })
    void ordinarySqlDoesNotKeepTheConnection(String sql) throws SQLException {
        assertThat(borrowedAfter(sql)).isZero();
    }

    @On.Postgres
    @On.EachOf({
        "select pg_advisory_xact_lock(1)",
        "insert into item (id) values (1) on conflict (id) do update set amount = 1"
    })
    void aTransactionLockOrAnUpsertDoesNotKeepTheConnection(String sql) throws SQLException {
        assertThat(borrowedAfter(sql)).isZero();
    }

    @On.EachDatabase
    @On.EachOf({"prepared", "batch"})
    void aPreparedOrBatchedSettingKeepsTheConnectionAfterItsHandleHasClosed(String form) throws SQLException {
        begin();
        try (Connection handle = joining.getConnection()) {
            if (form.equals("prepared")) {
                handle.prepareStatement(setTenant("A")).execute();
            } else {
                Statement statement = handle.createStatement();
                statement.addBatch(setTenant("A"));
                statement.addBatch("insert into item (id) values (1)");
                statement.executeBatch();
            }
        }
        request.succeed();
        assertThat(pool.borrowed()).isOne();
    }

    @On.EachDatabase
    void aRequestNeverContinuesOnTheConnectionOfAnotherTenant() throws SQLException {
        Connection connection = begin();
        execute(connection, setTenant("A"));
        request.succeed();
        app.unitOfWork().run(unit -> execute(unit.get(Connection.class), setTenant("B")));
        assertThat(tenant(connection)).isEqualTo("A");
    }

    @On.EachDatabase
    void afterSetRollbackOnlyASettingStillHoldsOrStatementsAreRefused() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        app.unitOfWork().run(unit -> execute(unit.get(Connection.class), setTenant("B")));
        Connection connection = begin();
        execute(connection, setTenant("A"));
        request.setRollbackOnly();
        try {
            assertThat(tenant(connection)).isEqualTo("A");
        } catch (SQLException refusal) {
            assertThat(database).isEqualTo(Database.POSTGRESQL);
            assertThat(refusal.getMessage()).contains("onBegin");
        }
    }

    @On.EachDatabase
    void aSettingThatWasCommittedStillHoldsAfterSetRollbackOnly() throws SQLException {
        Connection connection = begin();
        execute(connection, setTenant("A"));
        request.succeed();
        insert(connection, 1);
        request.setRollbackOnly();
        assertThat(tenant(connection)).isEqualTo("A");
    }

    @On.EachDatabase
    void undoingALaterBlockLeavesASettingAlone() throws SQLException {
        Connection connection = begin();
        execute(connection, setTenant("A"));
        connection.setAutoCommit(false);
        insert(connection, 1);
        connection.rollback();
        assertThat(tenant(connection)).isEqualTo("A");
    }

    @On.EachDatabase
    void undoingABlockOfAnotherHandleNeverSilentlyUndoesASetting() throws Exception {
        Connection connection = begin();
        execute(connection, setTenant("B"));
        Connection handle = joining.getConnection();
        handle.setAutoCommit(false);
        insert(handle, 1);
        execute(connection, setTenant("A"));
        attempt(handle::rollback);
        if (!attempt(() -> assertThat(tenant(connection)).isEqualTo("A"))) {
            assertDoomed();
        }
    }

    @On.EachDatabase
    void leavingReadOnlyNeverSilentlyUndoesASetting() throws Exception {
        Connection connection = begin();
        connection.setReadOnly(true);
        execute(connection, setTenant("A"));
        connection.setReadOnly(false);
        if (!attempt(() -> assertThat(tenant(connection)).isEqualTo("A"))) {
            assertThat(refused(() -> tenant(connection)).getMessage()).contains("onBegin");
        }
    }

    @On.EachDatabase
    void aSettingOfAReadOnlyConnectionOutlastsSucceed() throws SQLException {
        start(MODULE.readOnly());
        Connection connection = assertKeepsTheConnection(setTenant("A"));
        assertThat(tenant(connection)).isEqualTo("A");
    }

    @On.Postgres
    void setLocalOutlivesItsBlockButNotTheTransaction() throws SQLException {
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        execute(connection, "SET LOCAL app.tenant = 'A'");
        connection.setAutoCommit(true);
        assertThat(tenant(connection)).isEqualTo("A");
        request.succeed();
        assertThat(tenant(connection)).isNullOrEmpty();
    }

    @On.Postgres
    void aTableInTheTemporarySchemaKeepsTheConnection() throws SQLException {
        assertKeepsTheConnection("create table pg_temp.scratch (id int)");
    }

    @On.Postgres
    @On.EachOf({"(51)", "(-5000000051)", "(-5, 52)", "_shared(53)", "_shared(5, -54)"})
    void anAdvisoryLockGuardsItsWritesUntilTheyAreCommitted(String lock) throws SQLException {
        String isFree = "select pg_try_advisory_xact_lock" + lock.replace("_shared", "");
        Connection connection = begin();
        execute(connection, "select pg_advisory_lock" + lock);
        insert(connection, 1);
        assertThat(text(connection, "select pg_advisory_unlock" + lock)).isEqualTo("t");
        Connection rival = rival();
        assertThat(text(rival, isFree)).isEqualTo("f");
        request.succeed();
        assertThat(text(rival, isFree)).isEqualTo("t");
        assertSucceedsWith(1);
    }

    @On.PostgresAndMariaDb
    void aSessionLockThatGuardedNoWriteIsReleasedAtOnce() throws SQLException {
        Connection connection = begin();
        execute(connection, dialect("", "select pg_advisory_lock(55)", "select get_lock('reads', 0)"));
        execute(connection, dialect("", "select pg_advisory_unlock(55)", "select release_lock('reads')"));
        String isFree = dialect("", "select pg_try_advisory_xact_lock(55)::int", "select is_free_lock('reads')");
        assertThat(text(rival(), isFree)).isEqualTo("1");
    }

    @On.MariaDb
    void releasingANamedLockBeforeItsWritesAreCommittedGetsOneWarning() throws SQLException {
        Connection connection = begin();
        for (int id = 1; id <= 2; id++) {
            execute(connection, "select get_lock('writes', 0)");
            insert(connection, id);
            execute(connection, "select release_lock('writes')");
        }
        assertThat(theWarning()).contains("RELEASE_LOCK");
        assertSucceedsWith(1, 2);
    }

    private Connection assertKeepsTheConnection(String sql) throws SQLException {
        assertThat(borrowedAfter(sql)).isOne();
        return request.get(Connection.class);
    }

    private int borrowedAfter(String sql) throws SQLException {
        execute(begin(), sql);
        request.succeed();
        return pool.borrowed();
    }

    private String setTenant(String tenant) {
        return (database == Database.POSTGRESQL ? "set app.tenant = '%s'" : "set @tenant = '%s'").formatted(tenant);
    }

    private String tenant(Connection connection) throws SQLException {
        return text(
                connection, dialect("select @tenant", "select current_setting('app.tenant', true)", "select @tenant"));
    }
}
