package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.attempt;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.scopedi.jdbc.databases.Database;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

class InjectedBlocksTest extends BlockContract {
    @Override
    Connection open() {
        return begin();
    }

    @On.EachDatabase
    void closingTheInjectedConnectionDoesNothing() throws SQLException {
        PreparedStatement statement = connection.prepareStatement(INSERT);
        insert(statement, 1);
        connection.close();
        assertThat(connection.isClosed()).isFalse();
        insert(statement, 2);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void aBlockThatChangedRowsCannotBeKeptAfterClose() throws Exception {
        insert(connection, 1);
        writeInABlock(2);
        connection.close();
        attempt(connection::commit);
        attempt(() -> connection.setAutoCommit(true));
        assertSucceedsWithOrIsDoomed(1);
        log.take();
    }

    @On.EachDatabase
    void closingAfterABlockWasCommittedKeepsTheBlock() throws SQLException {
        writeInABlock(1);
        connection.commit();
        ids(connection);
        connection.close();
        assertSucceedsWith(1);
    }

    @On.Postgres
    void thirteenThousandBlocksDoNotExhaustTheLocks() throws SQLException {
        connection.setAutoCommit(false);
        PreparedStatement statement = connection.prepareStatement(INSERT);
        for (int id = 1; id <= 14_000; id++) {
            insert(statement, id);
            if (id % 20 == 0) {
                connection.rollback();
            } else {
                connection.commit();
            }
        }
        assertThat(Database.numbers(connection, "select count(*) from pg_locks").get(0))
                .isLessThan(100);
        request.succeed();
        assertThat(database.numbers("select count(*) from item")).containsExactly(13_300);
    }
}
