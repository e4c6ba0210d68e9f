package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static io.github.scopedi.jdbc.test.Sql.states;
import static io.github.scopedi.jdbc.test.Sql.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;

/** Two modules in one application. Their pools lead to the same server, but their transactions are unrelated. */
class TwoDatabasesTest extends DatabaseTest {
    private static final Key<DataSource> SECOND_POOL = Key.of(DataSource.class).named("second pool");

    private Pool secondPool;

    @BeforeEach
    void installASecondModule() {
        startWithSecond(JdbcModule.of(SECOND_POOL));
    }

    @On.EachDatabase
    void bothDatabasesCommitAndReturnTheirConnections() throws SQLException {
        beginWith(1);
        insert(second(), 2);
        assertThat(ids(second())).containsExactly(2);
        request.succeed();
        assertThat(pool.borrowed() + secondPool.borrowed()).isZero();
        assertStored(1, 2);
    }

    @On.H2
    void aDatabaseThatIsNotUsedIsNotBorrowedFrom() throws SQLException {
        beginWith(1);
        second();
        assertSucceedsWith(1);
        assertThat(secondPool.driver().connections()).isEmpty();
    }

    @On.EachDatabase
    @On.EachOf({"first", "second"})
    void neitherCommitsIfOneIsDoomed(String which) throws Exception {
        attempt(writeToBothAndChoose(which)::rollback);
        assertDoomed();
    }

    @On.EachDatabase
    @On.EachOf({"first", "second"})
    void neitherCommitsIfOneHasAnUndecidedBlock(String which) throws SQLException {
        Connection undecided = writeToBothAndChoose(which);
        undecided.setAutoCommit(false);
        insert(undecided, 3);
        assertDoomed();
    }

    @On.Postgres
    @On.EachOf({"first", "second"})
    void neitherCommitsIfOneHasFailedUnseen(String which) throws SQLException {
        Connection unwrapped = unwrap(writeToBothAndChoose(which));
        refused(() -> text(unwrapped, "select 1 / 0"));
        assertDoomed();
    }

    @On.EachDatabase
    void setRollbackOnlyRollsBackBoth() throws SQLException {
        Connection connection = writeToBothAndChoose("first");
        request.setRollbackOnly();
        assertThat(ids(connection)).isEmpty();
        assertThat(ids(second())).isEmpty();
        assertSucceedsWith();
    }

    @On.EachDatabase
    void aReplicaReadsBesideAPrimaryThatWrites() throws SQLException {
        startWithSecond(JdbcModule.of(SECOND_POOL).readOnly());
        beginWith(1);
        assertThat(ids(second())).isEmpty();
        assertSucceedsWith(1);
    }

    @On.Postgres
    @On.EachOf({"first", "second"})
    void aFailedCommitCanBeRetriedExactlyIfTheOtherDatabaseHasNotCommitted(String which) throws SQLException {
        Connection failing = writeToBothAndChoose(which);
        execute(failing, """
                create function refuse() returns trigger language plpgsql
                    as $$ begin raise serialization_failure; end $$;
                create table late (id int);
                create constraint trigger late after insert on late initially deferred
                    for each row execute function refuse();
                insert into late values (1)
                """);
        DIException failure = assertThrows(DIException.class, request::succeed);
        closeRequest();
        assertThat(states(failure)).contains("40001");
        assertThat(JdbcModule.canRetry(failure)).isEqualTo(database.numbers(IDS).isEmpty());
    }

    private void startWithSecond(JdbcModule module) {
        secondPool = newPool(database.url(), Pool.Settings.DEFAULT);
        start(MODULE, module.named("second"), binder -> binder.add(Def.value(SECOND_POOL, secondPool.dataSource())));
    }

    private Connection second() {
        return request.get(Key.of(Connection.class).named("second"));
    }

    private Connection writeToBothAndChoose(String which) throws SQLException {
        Connection first = beginWith(1);
        insert(second(), 2);
        return which.equals("first") ? first : second();
    }
}
