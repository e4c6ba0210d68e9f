package io.github.scopedi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.DIModule;
import io.github.scopedi.Resolver;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import org.junit.jupiter.api.Test;

class JdbcTest extends RecipeContract {
    @Override
    DIModule recipe() {
        return binder -> {};
    }

    @Override
    void book(Resolver request, int seat, int hall) throws SQLException {
        executeByJdbc(request, insert(seat, hall));
    }

    /** Without this habit of the driver's, a failed statement would not have to doom the transaction. */
    @Test
    void withoutTheModuleTheDriverCallsARollbackACommit() throws SQLException {
        try (Connection plain = theatre.pool().getConnection();
                Statement statement = plain.createStatement()) {
            plain.setAutoCommit(false);
            statement.execute(insert(1, Postgres.HALL));
            assertThatThrownBy(() -> statement.execute("select 1 / 0")).isInstanceOf(SQLException.class);
            plain.commit();
        }
        assertThat(postgres.seats()).isEmpty();
    }

    @Test
    void aSavepointLetsARequestGoOnAfterAFailedStatement() throws IOException {
        Theatre.Work work = request -> {
            book(request, 1, Postgres.HALL);
            Savepoint before = request.get(Connection.class).setSavepoint();
            abortByJdbc(request);
            request.get(Connection.class).rollback(before);
        };

        assertOutcome(theatre, work, 200, 1);
    }
}
