package io.github.scopedi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.data.JdbiModule;
import io.github.scopedi.DIModule;
import io.github.scopedi.Resolver;
import java.io.IOException;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.junit.jupiter.api.Test;

class JdbiTest extends RecipeContract {
    @Override
    DIModule recipe() {
        return new JdbiModule();
    }

    @Override
    void book(Resolver request, int seat, int hall) {
        request.get(Jdbi.class).useHandle(handle -> handle.execute(insert(seat, hall)));
    }

    @Test
    void aTransactionCommitsNothingByItself() throws IOException {
        Theatre.Work work = request -> {
            request.get(Jdbi.class).useTransaction(handle -> handle.execute(insert(1, Postgres.HALL)));
            throw new Theatre.Mapped(409);
        };

        assertOutcome(theatre, work, 409);
    }

    @Test
    void aFailedTransactionUndoesOnlyItsOwnWrites() throws IOException {
        Theatre.Work work = request -> {
            book(request, 1, Postgres.HALL);
            assertThatThrownBy(() -> request.get(Jdbi.class).useTransaction(handle -> {
                        handle.execute(insert(2, Postgres.HALL));
                        handle.execute(insert(1, Postgres.HALL));
                    }))
                    .isInstanceOf(JdbiException.class);
            request.get(Jdbi.class).useTransaction(handle -> handle.execute(insert(3, Postgres.HALL)));
        };

        assertOutcome(theatre, work, 200, 1, 3);
    }

    @Test
    void outsideARequestJdbiWorksOnThePool() {
        book(theatre.app(), 1, Postgres.HALL);

        assertThat(postgres.seats()).containsExactly(1);
    }
}
