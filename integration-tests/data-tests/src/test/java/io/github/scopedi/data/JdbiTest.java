package io.github.scopedi.data;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.data.JdbiModule;
import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import java.io.IOException;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;

class JdbiTest extends RecipeContract {
    @Override
    DIModule recipe() {
        return new JdbiModule();
    }

    @Override
    void book(Resolver request, int seat, int hall) {
        request.get(Jdbi.class).useTransaction(handle -> handle.execute(insert(seat, hall)));
    }

    @Test
    void onAPoolWithoutAutoCommitUseTransactionAnswers200AndStoresNothing() throws Exception {
        DIModule onThePool = binder -> binder.add(Def.of(Jdbi.class, deps -> {
            HikariDataSource pool = deps.get(HikariDataSource.class);
            pool.setAutoCommit(false);
            return Jdbi.create(pool);
        }));

        try (Theatre naive = new Theatre(postgres, onThePool)) {
            assertOutcome(naive, request -> book(request, 1, Postgres.HALL), 200);
        }
    }

    @Test
    void closingAHandleLeavesTheConnectionOpen() throws IOException {
        Theatre.Work work = request -> {
            try (Handle handle = request.get(Jdbi.class).open()) {
                handle.execute(insert(1, Postgres.HALL));
            }
            book(request, 2, Postgres.HALL);
        };

        assertOutcome(theatre, work, 200, 1, 2);
    }

    @Test
    void aHandleFromJdbiOpenClosesTheConnectionUnderItsCloser() throws Exception {
        DIModule opened = binder -> binder.add(Def.of(Handle.class, deps -> Jdbi.open(deps.get(Connection.class)))
                .in(Scope.REQUEST));

        try (Theatre naive = new Theatre(postgres, opened)) {
            assertOutcome(naive, request -> request.get(Handle.class).execute(insert(1, Postgres.HALL)), 200, 1);

            eventually(() -> assertThat(naive.closeErrors())
                    .singleElement(InstanceOfAssertFactories.THROWABLE)
                    .hasStackTraceContaining("Connection is closed"));
        }
    }

    @Test
    void aJoinedTransactionNeitherUndoesItsWorkNorRunsItsCallbacks() throws IOException {
        List<String> callbacks = new CopyOnWriteArrayList<>();
        Theatre.Work work =
                request -> assertThatThrownBy(() -> request.get(Jdbi.class).useTransaction(handle -> {
                            handle.afterCommit(() -> callbacks.add("commit"))
                                    .afterRollback(() -> callbacks.add("rollback"));
                            handle.execute(insert(1, Postgres.HALL));
                            throw new IOException();
                        }))
                        .isInstanceOf(IOException.class);

        assertOutcome(theatre, work, 200, 1);
        assertThat(callbacks).isEmpty();
    }

    @Test
    void aHandlesOwnCommitCommitsTheRequestSoFar() throws IOException {
        Theatre.Work work = request -> {
            book(request, 1, Postgres.HALL);
            request.get(Jdbi.class).useHandle(Handle::commit);
            throw new Theatre.Mapped(409);
        };

        assertOutcome(theatre, work, 409, 1);
    }

    @Test
    @SuppressWarnings("try") // the stay is only closed
    void outsideARequestItNeedsAnEnteredContainer() {
        assertThatThrownBy(() -> book(theatre.app(), 1, Postgres.HALL))
                .isInstanceOfSatisfying(
                        DIException.class, e -> assertThat(e.kind()).isEqualTo(DIException.Kind.WRONG_SCOPE));

        try (Container job = theatre.app().subContainer();
                Container.Entered entered = job.enter()) {
            book(job, 2, Postgres.HALL);
            job.succeed();
        }
        assertThat(postgres.seats()).containsExactly(2);
    }
}
