package io.github.scopedi.data;

import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import javax.sql.DataSource;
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

    @Test
    void withoutTheCheckTheDriverCallsARollbackACommit() throws Exception {
        DIModule unchecked = binder -> binder.override(
                Connection.class,
                Def.of(Connection.class, deps -> deps.get(DataSource.class).getConnection())
                        .in(Scope.REQUEST)
                        .onInit(borrowed -> borrowed.setAutoCommit(false))
                        .onSuccess(Connection::commit));
        Theatre.Work work = request -> {
            book(request, 1, Postgres.HALL);
            abortByJdbc(request);
        };

        try (Theatre naive = new Theatre(postgres, unchecked)) {
            assertOutcome(naive, work, 200);
        }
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
