package io.github.scopedi.data;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.data.JooqModule;
import io.github.scopedi.DIModule;
import io.github.scopedi.Resolver;
import java.io.IOException;
import org.jooq.DSLContext;
import org.jooq.exception.DataAccessException;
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

    @Test
    void aTransactionCommitsNothingByItself() throws IOException {
        assertOutcome(theatre, this::transactAndThenFail, 409);
    }

    @Test
    void aFailedTransactionUndoesOnlyItsOwnWrites() throws IOException {
        assertOutcome(theatre, this::transactInVain, 200, 1);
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
