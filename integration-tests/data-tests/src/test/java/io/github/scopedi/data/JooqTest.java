package io.github.scopedi.data;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.data.JooqModule;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import java.io.IOException;
import java.sql.Connection;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.exception.DataAccessException;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

class JooqTest extends RecipeContract {
    @Override
    DIModule recipe() {
        return new JooqModule();
    }

    @Override
    void book(Resolver request, int seat, int hall) {
        request.get(DSLContext.class).execute(insert(seat, hall));
    }

    private void transactAndThenFail(Resolver request) {
        book(request, 1, Postgres.HALL);
        request.get(DSLContext.class).transaction(inner -> inner.dsl().execute(insert(2, Postgres.HALL)));
        throw new Theatre.Mapped(409);
    }

    private void transactInVain(Resolver request) {
        book(request, 1, Postgres.HALL);
        assertThatThrownBy(() -> request.get(DSLContext.class).transaction(inner -> {
                    inner.dsl().execute(insert(2, Postgres.HALL));
                    inner.dsl().execute(insert(1, Postgres.HALL));
                }))
                .isInstanceOf(DataAccessException.class);
    }

    private Theatre naive() throws Exception {
        return new Theatre(
                postgres,
                binder -> binder.add(Def.of(
                                DSLContext.class, deps -> DSL.using(deps.get(Connection.class), SQLDialect.POSTGRES))
                        .in(Scope.REQUEST)));
    }

    @Test
    void aTransactionCommitsNothingByItself() throws IOException {
        assertOutcome(theatre, this::transactAndThenFail, 409);
    }

    @Test
    void aPlainTransactionCommitsTheEarlierWritesToo() throws Exception {
        try (Theatre naive = naive()) {
            assertOutcome(naive, this::transactAndThenFail, 409, 1, 2);
        }
    }

    @Test
    void aFailedTransactionUndoesOnlyItsOwnWrites() throws IOException {
        assertOutcome(theatre, this::transactInVain, 200, 1);
    }

    @Test
    void aPlainTransactionThatFailsLosesTheEarlierWritesAndAnswers200() throws Exception {
        try (Theatre naive = naive()) {
            assertOutcome(naive, this::transactInVain, 200);
        }
    }

    @Test
    void transactionsNestAndAreCommittedWithTheRequest() throws IOException {
        Theatre.Work work = request -> request.get(DSLContext.class).transaction(outer -> {
            outer.dsl().transaction(inner -> transactInVain(request));
            outer.dsl().execute(insert(3, Postgres.HALL));
        });

        assertOutcome(theatre, work, 200, 1, 3);
    }
}
