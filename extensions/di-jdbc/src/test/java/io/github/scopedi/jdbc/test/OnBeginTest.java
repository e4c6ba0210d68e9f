package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.IDS;
import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.execute;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.messages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Database;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;

/** The action that runs at the start of every transaction. */
class OnBeginTest extends DatabaseTest {
    private final AtomicInteger begun = new AtomicInteger();

    /** Inserts the row 101 in the first transaction, 102 in the second, and so on. */
    private final JdbcModule counting =
            MODULE.onBegin((connection, resolver) -> insert(connection, 100 + begun.incrementAndGet()));

    @On.EachDatabase
    void onBeginRunsJustBeforeTheFirstStatementOfEachTransaction() throws SQLException {
        start(counting);
        Connection connection = begin();
        Statement keepsTheConnection = connection.createStatement();
        assertThat(begun).hasValue(0);
        assertThat(ids(connection)).containsExactly(101);
        insert(joining, 1);
        request.succeed();
        assertThat(begun).hasValue(1);
        keepsTheConnection.executeUpdate("insert into item (id) values (2)");
        assertSucceedsWith(1, 2, 101, 102);
    }

    @On.H2
    void onBeginDoesNotRunForARequestWithoutStatements() {
        start(counting);
        begin();
        assertSucceedsWith();
    }

    @On.EachDatabase
    void noBlockUndoesOnBegin() throws SQLException {
        start(counting);
        Connection connection = begin();
        connection.setAutoCommit(false);
        insert(connection, 1);
        connection.rollback();
        assertThat(ids(connection)).containsExactly(101);
        assertSucceedsWith(101);
    }

    @On.EachDatabase
    void noSavepointOfTheApplicationUndoesOnBegin() throws SQLException {
        start(counting);
        Connection connection = begin();
        connection.setAutoCommit(false);
        Savepoint first = connection.setSavepoint();
        insert(connection, 1);
        connection.rollback(first);
        connection.commit();
        assertSucceedsWith(101);
    }

    @On.EachDatabase
    void onBeginRunsAgainForTheReadsAfterSetRollbackOnly() throws SQLException {
        start(counting);
        Connection connection = beginWith(1);
        request.setRollbackOnly();
        assertThat(ids(connection)).containsExactly(102);
        assertSucceedsWith();
    }

    @On.EachDatabase
    void onBeginRunsBeforeWorkThroughAnUnwrappedConnection() throws SQLException {
        start(counting);
        assertThat(ids(unwrap(begin()))).containsExactly(101);
    }

    @On.EachDatabase
    void onBeginGetsTheObjectsOfItsOwnUnit() throws SQLException {
        start(
                MODULE.onBegin((connection, resolver) -> insert(connection, resolver.get(Integer.class))),
                binder -> binder.add(Def.supplied(Integer.class)));
        app.unitOfWork().with(Integer.class, 1).run(outer -> {
            Connection connection = outer.get(Connection.class);
            app.unitOfWork()
                    .with(Integer.class, 2)
                    .run(inner -> assertThat(ids(connection)).containsExactly(1));
        });
        assertStored(1);
    }

    @On.EachDatabase
    void onBeginMayUseTheInjectedConnectionAndTheJoiningDataSource() throws SQLException {
        start(MODULE.onBegin((connection, resolver) -> {
            insert(resolver.get(Connection.class), 101);
            insert(joining, 102);
        }));
        Connection connection = begin();
        connection.setAutoCommit(false);
        insert(connection, 1);
        connection.rollback();
        assertSucceedsWith(101, 102);
    }

    @On.EachDatabase
    void aSettingOfOnBeginDoesNotKeepTheConnection() throws SQLException {
        String setting =
                dialect("set @tenant = 'A'", "select set_config('app.tenant', 'A', true)", "set @tenant = 'A'");
        start(MODULE.onBegin((connection, resolver) -> execute(connection, setting)));
        beginWith(1);
        request.succeed();
        assertThat(pool.borrowed()).isZero();
    }

    @On.EachDatabase
    @On.EachOf({"checked", "unchecked", "error"})
    void aFailingOnBeginDoomsTheTransactionAndLetsNoStatementRun(String type) throws Exception {
        start(MODULE.onBegin((connection, resolver) -> {
            switch (type) {
                case "checked" -> throw new SQLException("No tenant.", "42000");
                case "unchecked" -> throw new IllegalStateException("No tenant.");
                default -> throw new LinkageError("No tenant.");
            }
        }));
        Connection connection = begin();
        connection.setAutoCommit(false);
        assertThat(messages(catchThrowable(() -> insert(connection, 1)))).contains("No tenant.");
        attempt(connection::rollback);
        assertThatThrownBy(() -> ids(connection));
        assertThat(driver.sql()).doesNotContain(INSERT, IDS);
        assertThat(messages(assertDoomed())).contains("No tenant.");
    }

    @On.H2
    void onBeginCannotCommit() throws Exception {
        start(MODULE.onBegin((connection, resolver) -> {
            insert(connection, 101);
            connection.commit();
            connection.close();
        }));
        beginWith(1);
        assertFailureLeaves();
    }

    @On.Postgres
    void rowLevelSecuritySeesTheTenantInEveryTransaction() throws SQLException {
        given(1, 2);
        database.execute(
                "create role reader",
                "grant select on item to reader",
                "alter table item enable row level security",
                "create policy own on item using (id = current_setting('app.tenant')::int)");
        closeLater(() -> database.execute(
                "drop policy own on item",
                "alter table item disable row level security",
                "drop owned by reader",
                "drop role reader"));
        start(MODULE.onBegin(
                (connection, resolver) -> execute(connection, "set local role reader; set local app.tenant = 2")));
        Connection connection = begin();
        connection.setAutoCommit(false);
        assertThat(ids(connection)).containsExactly(2);
        connection.rollback();
        assertThat(ids(connection)).containsExactly(2);
        request.succeed();
        assertThat(ids(connection)).containsExactly(2);
        request.setRollbackOnly();
        assertThat(ids(connection)).containsExactly(2);
    }

    @On.EachDatabase
    void aSchemaThatOnBeginSetsAppliesToEveryHandle() throws SQLException {
        start(MODULE.onBegin((connection, resolver) -> useOtherSchema(connection)));
        Connection connection = begin();
        insert(joining, 1);
        insert(joining, 2);
        insert(connection, 3);
        request.succeed();
        insert(joining, 4);
        insert(connection, 5);
        assertSucceedsWith();
        assertThat(storedInOtherSchema()).containsExactly(1, 2, 3, 4, 5);
    }

    @On.EachDatabase
    void theSchemaOfTheFirstHandleOverridesThatOfOnBeginForThatHandleAlone() throws SQLException {
        start(MODULE.onBegin((connection, resolver) -> useOtherSchema(connection)));
        Connection connection = begin();
        if (database == Database.MARIADB) {
            connection.setCatalog("test");
        } else {
            connection.setSchema(dialect("PUBLIC", "public", ""));
        }
        insert(connection, 1);
        insert(joining, 2);
        assertSucceedsWith(1);
        assertThat(storedInOtherSchema()).containsExactly(2);
    }

    @On.Postgres
    void theSchemaOfTheFirstHandleAndASearchPathOfOnBeginDoNotDisplaceEachOther() throws SQLException {
        start(MODULE.onBegin((connection, resolver) -> execute(connection, "set local search_path to other")));
        Connection connection = begin();
        connection.setSchema("public");
        insert(connection, 1);
        insert(joining, 2);
        assertSucceedsWith(1);
        assertThat(storedInOtherSchema()).containsExactly(2);
    }

    @On.EachDatabase
    void onBeginDoesNotRunInTheSchemaOfTheFirstHandle() throws SQLException {
        start(counting);
        Connection connection = begin();
        useOtherSchema(connection);
        insert(connection, 1);
        assertSucceedsWith(101);
        assertThat(storedInOtherSchema()).containsExactly(1);
    }

    @On.EachDatabase
    void aStatementThatIsPreparedBeforeACommitRunsInTheSchemaOfOnBeginAfterwards() throws SQLException {
        start(MODULE.onBegin((connection, resolver) -> useOtherSchema(connection)));
        try (PreparedStatement statement = begin().prepareStatement(INSERT)) {
            insert(statement, 1);
            request.succeed();
            insert(statement, 2);
        }
        assertSucceedsWith();
        assertThat(storedInOtherSchema()).containsExactly(1, 2);
    }
}
