package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.jdbc.databases.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.Test;

class PlainJdbcTest extends TheatreTest {
    @Test
    void theSessionAndTheConnectionSeeEachOthersRowsAndCommitTogether() throws SQLException {
        jdbc(insertHall(1));
        session.persist(new Theatre.Hall(2));

        assertThat(visibleHalls()).containsExactly(1, 2);
        assertThat(Database.numbers(request.get(Connection.class), "select id from hall order by id"))
                .containsExactly(1, 2);
        assertThat(pool.borrowed()).isOne();
        assertThat(storedHalls()).isEmpty();
        request.succeed();
        assertThat(storedHalls()).containsExactly(1, 2);
    }

    @Test
    void theSessionOpensNoBlockOnTheInjectedConnection() throws SQLException {
        session.beginTransaction();
        session.persist(new Theatre.Hall(1));
        session.flush();

        assertThat(request.get(Connection.class).getAutoCommit()).isTrue();
    }

    @Test
    void aSetterOfTheInjectedConnectionAppliesToTheSession() throws SQLException {
        request.get(Connection.class).setReadOnly(true);
        session.persist(new Theatre.Hall(1));

        assertDoomed();

        assertThat(storedHalls()).isEmpty();
    }

    @Test
    void theSessionUsesTheSchemaOfTheInjectedConnection() throws SQLException {
        database.execute(
                "create table if not exists other.hall (id int, capacity int, version int)",
                "delete from other.hall",
                "insert into other.hall values (9, 0, 0)");

        session.doWork(connection -> {
            switch (database) {
                case H2 -> connection.setSchema("OTHER");
                case POSTGRESQL -> connection.setSchema("other");
                case MARIADB -> connection.setCatalog("other");
            }
        });

        assertThat(visibleHalls()).containsExactly(9);
        request.succeed();
        assertThat(visibleHalls()).containsExactly(9);
    }

    @Test
    void aRollbackOfTheInjectedConnectionDoomsTheSessionsWork() throws SQLException {
        session.persist(new Theatre.Hall(1));
        session.flush();
        request.get(Connection.class).rollback();

        assertThat(messages(assertDoomed())).contains("setRollbackOnly()");
    }

    @Test
    void aCommitInDoWorkCommitsNothing() {
        session.doWork(connection -> {
            execute(connection, insertHall(1));
            connection.commit();
            connection.close();
        });
        assertThat(storedHalls()).isEmpty();

        request.succeed();

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aRollbackInDoWorkUndoesOnlyItsBlock() {
        session.persist(new Theatre.Hall(1));
        session.flush();

        session.doWork(connection -> {
            connection.setAutoCommit(false);
            execute(connection, insertHall(2));
            connection.commit();
            execute(connection, insertHall(3));
            assertThrows(SQLException.class, () -> execute(connection, insertHall(1)));
            connection.rollback();
            connection.setAutoCommit(true);
        });
        request.succeed();

        assertThat(storedHalls()).containsExactly(1, 2);
    }

    @Test
    void aSavepointWorksInDoWork() {
        session.doWork(connection -> {
            execute(connection, insertHall(1));
            Savepoint savepoint = connection.setSavepoint();
            execute(connection, insertHall(2));
            connection.rollback(savepoint);
        });
        request.succeed();

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aRollbackToASavepointBeforeAFlushFailsTheRequestAndDoesNotStoreTheFlush() {
        Savepoint savepoint = session.doReturningWork(Connection::setSavepoint);
        session.persist(new Theatre.Hall(1));
        session.flush();
        session.doWork(connection -> connection.rollback(savepoint));

        assertDoomed();

        assertThat(storedHalls()).isEmpty();
    }

    @Test
    void aRollbackToASavepointIsHarmlessIfTheSessionHasOnlyReadSince() {
        session.persist(new Theatre.Hall(1));
        session.flush();
        Savepoint savepoint = session.doReturningWork(Connection::setSavepoint);
        assertThat(visibleHalls()).containsExactly(1);
        session.doWork(connection -> connection.rollback(savepoint));

        request.succeed();

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aBlockThatDoWorkLeavesOpenFailsTheRequest() {
        session.doWork(connection -> {
            connection.setAutoCommit(false);
            execute(connection, insertHall(1));
        });

        assertThat(messages(assertDoomed())).contains("auto-commit off");
    }

    @Test
    void undoingABlockAroundAFlushFailsTheRequestBecauseTheSessionBelievesInItsRows() {
        session.doWork(connection -> {
            connection.setAutoCommit(false);
            execute(connection, insertHall(1));
            session.persist(new Theatre.Hall(2));
            session.flush();
            connection.rollback();
            connection.setAutoCommit(true);
        });

        assertDoomed();
    }

    @Test
    void doWorkConvertsAnSqlExceptionAsHibernateDoes() {
        givenHalls(1);

        assertThrows(
                ConstraintViolationException.class,
                () -> session.doWork(connection -> execute(connection, insertHall(1))));
    }

    @Test
    void doReturningWorkGetsTheInjectedConnection() {
        Connection given = session.doReturningWork(connection -> connection);

        assertThat(given).isSameAs(request.get(Connection.class));
    }

    @Test
    void runWithConnectionAndCallWithConnectionGetTheInjectedConnection() {
        session.runWithConnection((Connection connection) -> execute(connection, insertHall(1)));
        Connection given = session.callWithConnection((Connection connection) -> connection);
        request.succeed();

        assertThat(given).isSameAs(request.get(Connection.class));
        assertThat(storedHalls()).containsExactly(1);
    }
}
