package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.increment;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.messages;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The database rolls the transaction back or reports an error, and the driver throws nothing that says so. */
class UnseenRollbackTest extends DatabaseTest {
    @On.H2AndMariaDb
    @On.EachOf({"prepared", "plain"})
    void aDeadlockBehindADuplicateKeyInABatchDoomsTheTransaction(String statement) throws Exception {
        given(1, 2, 4);
        // The rival is older and has changed more rows, so both databases choose the request as the victim.
        Connection rival = rival();
        for (int id = 100; id < 110; id++) {
            insert(rival, id);
        }
        increment(rival, 1);
        Connection connection = beginWith(3);
        increment(connection, 2);
        Worker<Throwable> waiting = Worker.catching(() -> increment(rival, 2));
        database.awaitLockWait();
        refused(() -> {
            if (statement.equals("plain")) {
                batch(connection, "update item set id = 2 where id = 4", "update item set id = 5 where id = 1");
                return;
            }
            try (PreparedStatement move = connection.prepareStatement("update item set id = ? where id = ?")) {
                move.setInt(1, 2);
                move.setInt(2, 4);
                move.addBatch();
                move.setInt(1, 5);
                move.setInt(2, 1);
                move.addBatch();
                move.executeBatch();
            }
        });
        assertThat(waiting.result()).isNull();
        rival.rollback();
        assertThat(JdbcModule.canRetry(assertDoomed(1, 2, 4))).isTrue();
    }

    @On.H2AndMariaDb
    void duplicateKeysInABatchDoNotDoom() throws SQLException {
        Connection connection = beginWith(1);
        refused(() -> batch(connection, "insert into item (id) values (1)", "insert into item (id) values (1)"));
        insert(connection, 2);
        assertSucceedsWith(1, 2);
    }

    @On.MariaDb
    @On.EachOf({"nothing", "a statement", "a kept block", "DDL"})
    void aProcedureThatRollsBackEarlierWritesDoomsTheTransaction(String next) throws SQLException {
        defineProcedure("declare exit handler for sqlexception rollback; insert into item (id) values (1)");
        Connection connection = beginWith(1);
        connection.setAutoCommit(!next.equals("a kept block"));
        execute(connection, "call work()");
        connection.setAutoCommit(true);
        if (next.equals("a statement")) {
            insert(connection, 2);
        } else if (next.equals("DDL")) {
            execute(connection, "drop table if exists missing");
        }
        assertThat(messages(assertDoomed())).contains("stored procedure");
    }

    @On.MariaDb
    void aProcedureThatRollsBackAndPassesOnADuplicateKeyDoomsTheTransaction() throws SQLException {
        defineProcedure(
                "declare exit handler for sqlexception begin rollback; resignal; end; insert into item (id) values"
                        + " (1)");
        Connection connection = beginWith(1);
        refused(() -> execute(connection, "call work()"));
        assertDoomed();
    }

    @On.MariaDb
    @On.EachOf({
        "insert into item (id) values (2)",
        "start transaction; insert into item (id) values (2); commit",
        "declare continue handler for sqlexception begin end; insert into item (id) values (1); insert into item (id)"
                + " values (2)"
    })
    void aProcedureThatRollsNothingBackIsStoredWithTheRequest(String body) throws SQLException {
        defineProcedure(body);
        Connection connection = beginWith(1);
        execute(connection, "call work()");
        insert(connection, 3);
        assertSucceedsWith(1, 2, 3);
    }

    @On.MariaDb
    void aProcedureMayRollBackIfNothingWasWrittenBeforeIt() throws SQLException {
        defineProcedure("insert into item (id) values (1); rollback");
        Connection connection = begin();
        execute(connection, "call work()");
        insert(connection, 2);
        assertSucceedsWith(2);
    }

    @On.MariaDb
    void aBlockThatCalledAProcedureCanBeUndone() throws SQLException {
        defineProcedure("insert into item (id) values (2)");
        Connection connection = beginWith(1);
        connection.setAutoCommit(false);
        execute(connection, "call work()");
        connection.rollback();
        assertSucceedsWith(1);
    }

    @On.MariaDb
    void theWarningsOfAProcedureReachTheCaller() throws SQLException {
        defineProcedure("signal sqlstate '01000' set message_text = 'careful'");
        try (Statement statement = beginWith(1).createStatement()) {
            statement.execute("call work()");
            assertThat((Throwable) statement.getWarnings()).hasMessageContaining("careful");
        }
        assertSucceedsWith(1);
    }

    @On.MariaDb
    @On.EachOf({"open", "closed", "closed", "followed by a statement"})
    void anErrorInAResultThatNobodyHasReadStoresNothingAndDoesNotReachTheNextBorrower(String state)
            throws SQLException {
        usePool(Pool.Settings.DEFAULT.withSize(1));
        defineProcedure("select seq from seq_1_to_10; insert into item (id) values (1)");
        Connection connection = beginWith(1);
        Statement statement = connection.createStatement();
        statement.setFetchSize(1);
        statement.execute("call work()");
        if (!state.equals("open")) {
            statement.close();
        }
        if (state.equals("followed by a statement")) {
            insert(connection, 2);
        }
        assertDoomed();
        assertThat(theWarning()).contains("taken out of use");
        assertThat(text(begin(), "select 'next'")).isEqualTo("next");
    }

    @On.MariaDb
    void aStreamWithoutAnErrorOutlastsACommit() throws SQLException {
        try (Statement statement = beginWith(1, 2, 3).createStatement()) {
            statement.setFetchSize(1);
            ResultSet rows = statement.executeQuery(Sql.IDS);
            request.succeed();
            for (int id = 1; id <= 3; id++) {
                assertThat(rows.next()).isTrue();
                assertThat(rows.getInt(1)).isEqualTo(id);
            }
        }
        assertSucceedsWith(1, 2, 3);
    }

    @On.MariaDb
    @On.EachOf({"last", "close"})
    void aLockTimeOutWhileSkippingRowsDoomsTheTransaction(String call) throws SQLException {
        given(1, 2, 3, 4);
        increment(rival(), 4);
        try (Statement statement =
                begin().createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
            statement.setFetchSize(1);
            ResultSet rows = statement.executeQuery("select id from item order by id for update nowait");
            if (call.equals("last")) {
                refused(rows::last);
            } else {
                rows.close();
            }
        }
        assertThat(JdbcModule.canRetry(assertDoomed(1, 2, 3, 4))).isTrue();
    }

    private void defineProcedure(String body) {
        database.execute("create or replace procedure work() begin " + body + "; end");
    }

    private static void batch(Connection connection, String... statements) throws SQLException {
        try (Statement batch = connection.createStatement()) {
            for (String sql : statements) {
                batch.addBatch(sql);
            }
            batch.executeBatch();
        }
    }
}
