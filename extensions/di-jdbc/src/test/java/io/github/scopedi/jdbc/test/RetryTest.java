package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.chain;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.increment;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static java.sql.Connection.TRANSACTION_REPEATABLE_READ;
import static java.sql.Connection.TRANSACTION_SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.DIException;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CompletionException;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;

/** Real conflicts with another transaction: what they doom, and what {@code canRetry} says about them. */
class RetryTest extends DatabaseTest {
    @BeforeEach
    void createTheContestedRows() {
        given(1, 2);
    }

    @On.EachDatabase
    @On.EachOf({"deadlock", "time-out", "serialisation"})
    void aConflictCanBeRetried(String conflict) throws SQLException {
        SQLException failure = refused(() -> app.unitOfWork().run(unit -> {
            throw lose(conflict, unit.get(Connection.class));
        }));
        assertThat(JdbcModule.canRetry(failure)).isTrue();
        assertThat(JdbcModule.canRetry(new CompletionException(failure))).isTrue();
        app.unitOfWork().run(unit -> insert(joining, 3));
        assertStored(1, 2, 3);
    }

    @On.EachDatabase
    @On.EachOf({"deadlock", "time-out", "serialisation"})
    void aConflictThatTheWorkSwallowsDoomsTheUnitAndCanBeRetried(String conflict) throws Exception {
        Connection connection = begin();
        lose(conflict, connection);
        attempt(() -> insert(connection, 4));
        assertThat(JdbcModule.canRetry(assertDoomed(1, 2))).isTrue();
    }

    @On.EachDatabase
    void aConflictThatALibraryWrappedCanBeRetried() {
        Throwable failure = catchThrowable(() -> app.unitOfWork().run(unit -> {
            throw new IllegalStateException(lose("time-out", joining.getConnection()));
        }));
        assertThat(JdbcModule.canRetry(failure)).isTrue();
    }

    @On.EachDatabase
    @On.EachOf({"thrown", "swallowed"})
    void aConflictAfterAnEarlierCommitCannotBeRetried(String treatment) {
        Throwable failure = catchThrowable(() -> app.unitOfWork().run(unit -> {
            insert(joining, 9);
            unit.succeed();
            SQLException conflict = lose("time-out", unit.get(Connection.class));
            if (treatment.equals("thrown")) {
                throw new IllegalStateException(conflict);
            }
        }));
        assertStored(1, 2, 9);
        assertThat(chain(failure)).hasAtLeastOneElementOfType(SQLException.class);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
        log.take();
    }

    @On.EachDatabase
    @On.EachOf({"plain connection", "unit"})
    void aConflictInACallbackOfAStoredUnitCannotBeRetried(String route) {
        UnitOfWork units = app.unitOfWork();
        DIException failure = assertThrows(
                DIException.class,
                () -> units.run(unit -> {
                    insert(joining, 9);
                    unit.afterSuccess(() -> {
                        if (route.equals("unit")) {
                            units.run(inner -> timeOutOnAConnectionOf(joining));
                        } else {
                            timeOutOnAConnectionOf(joining);
                        }
                    });
                }));
        assertThat(failure.kind()).isEqualTo(DIException.Kind.CLOSE_FAILED);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @On.EachDatabase
    void aConflictOfAnInnerUnitCannotBeRetriedByAnOuterUnitThatHasCommitted() {
        Throwable failure = catchThrowable(() -> app.unitOfWork().run(outer -> {
            insert(joining, 9);
            outer.succeed();
            outer.unitOfWork().run(inner -> timeOutOnAConnectionOf(joining));
        }));
        assertThat(failure).isInstanceOf(SQLException.class);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @On.EachDatabase
    void anEarlierSucceedThatHadNothingToCommitDoesNotPreventARetry() {
        Throwable failure = catchThrowable(() -> app.unitOfWork().run(unit -> {
            unit.get(Connection.class);
            unit.succeed();
            timeOutOnAConnectionOf(joining);
        }));
        assertThat(JdbcModule.canRetry(failure)).isTrue();
    }

    @On.EachDatabase
    @On.EachOf({"insert into item (id) values (1)", "select * from missing", "commit"})
    void otherFailuresCannotBeRetried(String sql) {
        SQLException failure = refused(() -> app.unitOfWork().run(unit -> execute(unit.get(Connection.class), sql)));
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @On.Postgres
    @On.EachOf({"40003", "40002", "57014"})
    void anUnknownOutcomeAConstraintAndACancellationCannotBeRetried(String state) {
        String raise = "do $$ begin raise sqlstate '" + state + "'; end $$";
        SQLException failure = refused(() -> app.unitOfWork().run(unit -> execute(unit.get(Connection.class), raise)));
        assertThat(failure.getSQLState()).isEqualTo(state);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @On.H2
    void aChainOfCausesWithACycleOrWithoutStatesCannotBeRetried() {
        Exception inner = new SQLException("No state.");
        Exception outer = new IllegalStateException(inner);
        inner.initCause(outer);
        assertThat(JdbcModule.canRetry(outer)).isFalse();
    }

    @On.Postgres
    void aSerialisationFailureAtTheCommitCanBeRetried() throws SQLException {
        start(MODULE.isolation(TRANSACTION_SERIALIZABLE));
        Connection rival = rival();
        rival.setTransactionIsolation(TRANSACTION_SERIALIZABLE);
        Connection connection = begin();
        ids(connection);
        ids(rival);
        insert(connection, 3);
        insert(rival, 4);
        rival.commit();
        DIException failure = assertDoomed(1, 2, 4);
        assertThat(JdbcModule.canRetry(failure)).isTrue();
        assertThat(chain(failure)).noneMatch(CommitInDoubtException.class::isInstance);
    }

    @On.EachDatabase
    @On.EachOf({"deadlock", "time-out", "serialisation"})
    void undoingTheBlockOfAConflictNeverLosesTheWorkBeforeTheBlock(String conflict) throws Exception {
        Connection connection = begin();
        prepareFor(conflict, connection);
        Connection rival = olderRival();
        insert(connection, 9);
        connection.setAutoCommit(false);
        provoke(conflict, connection, rival);
        attempt(connection::rollback);
        attempt(() -> insert(connection, 10));
        attempt(connection::commit);
        Throwable failure = catchThrowable(request::succeed);
        closeRequest();
        if (failure == null) {
            assertStored(1, 2, 9, 10);
        } else {
            assertThat(database).as("PostgreSQL can always undo a block").isNotEqualTo(Database.POSTGRESQL);
            assertStored(1, 2);
            assertThat(JdbcModule.canRetry(failure)).isTrue();
        }
    }

    @On.EachDatabase
    void aFirstBlockThatRetriesItsOwnDeadlockSucceeds() throws Exception {
        Connection connection = begin();
        connection.setAutoCommit(false);
        lose("deadlock", connection);
        connection.rollback();
        insert(connection, 4);
        connection.commit();
        assertSucceedsWith(1, 2, 4);
    }

    @On.EachDatabase
    void aUnitWaitsForARowThatItsCallerHasLocked() throws SQLException {
        increment(begin(), 1);
        SQLException failure = refused(() -> request.unitOfWork().run(unit -> {
            Connection connection = unit.get(Connection.class);
            prepareFor("time-out", connection);
            increment(connection, 1);
        }));
        assertThat(JdbcModule.canRetry(failure)).isTrue();
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void anEarlierCommitOfReadsDoesNotPreventARetry() {
        Throwable failure = catchThrowable(() -> app.unitOfWork().run(unit -> {
            ids(unit.get(Connection.class));
            unit.succeed();
            timeOutOnAConnectionOf(joining);
        }));
        assertThat(JdbcModule.canRetry(failure)).isTrue();
    }

    @On.H2
    @On.EachOf({
        "create local temporary table scratch (id int)",
        "set transaction isolation level read committed",
        "set referential_integrity true",
        "analyze"
    })
    void aConflictAfterAnImplicitCommitOfH2CannotBeRetried(String sql) {
        assertThat(canRetryAConflictAfter(sql)).isFalse();
        assertStored(1, 2, 4);
    }

    @On.MariaDb
    @On.EachOf({"analyze table other.item", "check table other.item", "flush status", "call commits()"})
    void aConflictAfterAnImplicitCommitOfMariaDbCannotBeRetried(String sql) {
        database.execute("create or replace procedure commits() commit");
        assertThat(canRetryAConflictAfter(sql)).isFalse();
        assertStored(1, 2, 4);
    }

    @On.H2
    @On.EachOf({
        "create local temporary table scratch (id int) transactional",
        "set @a = 1",
        "set schema public",
        "set schema_search_path public",
        "set catalog test",
        "set time zone 'UTC'",
        "set query_timeout 0",
        "set lazy_query_execution false",
        "set non_keywords value"
    })
    void aConflictAfterSqlThatH2DoesNotCommitCanBeRetried(String sql) {
        assertThat(canRetryAConflictAfter(sql)).isTrue();
        assertStored(1, 2);
    }

    @On.MariaDb
    @On.EachOf({"create temporary table scratch (id int)", "analyze select 1", "call idles()"})
    void aConflictAfterSqlThatMariaDbDoesNotCommitCanBeRetried(String sql) {
        database.execute("create or replace procedure idles() do 1");
        assertThat(canRetryAConflictAfter(sql)).isTrue();
        assertStored(1, 2);
    }

    private boolean canRetryAConflictAfter(String sql) {
        return JdbcModule.canRetry(refused(() -> app.unitOfWork().run(unit -> {
            Connection connection = unit.get(Connection.class);
            insert(connection, 4);
            execute(connection, sql);
            throw lose("time-out", connection);
        })));
    }

    private void timeOutOnAConnectionOf(DataSource source) throws Exception {
        try (Connection connection = source.getConnection()) {
            connection.setAutoCommit(false);
            SQLException timeOut = lose("time-out", connection);
            connection.rollback();
            throw timeOut;
        }
    }

    /** Makes the connection insert the row 3 and then lose a conflict. Returns the driver's exception. */
    private SQLException lose(String conflict, Connection connection) throws Exception {
        prepareFor(conflict, connection);
        return provoke(conflict, connection, olderRival());
    }

    private void prepareFor(String conflict, Connection connection) throws SQLException {
        if (conflict.equals("time-out")) {
            execute(
                    connection,
                    dialect("set lock_timeout 1", "set lock_timeout = 1", "set innodb_lock_wait_timeout = 0"));
        } else if (conflict.equals("serialisation")) {
            connection.setTransactionIsolation(TRANSACTION_REPEATABLE_READ);
            if (database == Database.MARIADB) {
                execute(connection, "set innodb_snapshot_isolation = on");
            }
        }
    }

    /** Returns another user's connection, whose transaction has already begun. */
    private Connection olderRival() throws SQLException {
        Connection rival = rival();
        insert(rival, 99);
        execute(rival, "delete from item where id = 99");
        return rival;
    }

    private SQLException provoke(String conflict, Connection connection, Connection rival) throws Exception {
        try (rival) {
            if (conflict.equals("deadlock")) {
                return deadlock(connection, rival);
            }
            insert(connection, 3);
            ids(connection);
            increment(rival, 1);
            if (conflict.equals("serialisation")) {
                rival.commit();
            }
            return refused(() -> increment(connection, 1));
        }
    }

    /**
     * Arranges that the connection is the victim. MariaDB sacrifices the transaction with the fewest changes, H2 the
     * youngest, and PostgreSQL the one whose timer fires first.
     */
    private SQLException deadlock(Connection connection, Connection rival) throws Exception {
        if (database == Database.POSTGRESQL) {
            execute(rival, "set deadlock_timeout = '10min'");
        }
        for (int id = 100; id < 110; id++) {
            insert(rival, id);
        }
        increment(rival, 1);
        insert(connection, 3);
        increment(connection, 2);
        Worker<Throwable> waiting = Worker.catching(() -> increment(rival, 2));
        database.awaitLockWait();
        SQLException deadlock = refused(() -> increment(connection, 1));
        assertThat(deadlock.getSQLState()).startsWith("40");
        assertThat(waiting.result()).isNull();
        return deadlock;
    }
}
