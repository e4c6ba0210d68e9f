package io.github.scopedi.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.servlet.site.Client;
import io.github.scopedi.servlet.site.Waiting;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

class HibernateTest extends RecipeContract {
    /** More than any buffer holds. Jersey would ignore a flush of less. */
    private static final String PADDING = "x".repeat(200_000);

    @Override
    DIModule recipe() {
        return binder -> binder.install(new TheatreEntities(), Rest.module(SeatsResource.class));
    }

    @Override
    void book(Resolver request, int seat, int hall) {
        persist(request, seat, hall);
        request.get(EntityManager.class).flush();
    }

    private static void persist(Resolver request, int seat, int hall) {
        EntityManager entities = request.get(EntityManager.class);
        entities.persist(new Seat(seat, entities.getReference(Hall.class, hall)));
    }

    /** Catches an exception that marks the transaction for rollback, and of which the database knows nothing. */
    private void bookTwiceAndCatch(Resolver request) {
        book(request, 1, Postgres.HALL);
        assertThatThrownBy(() -> persist(request, 1, Postgres.HALL)).isInstanceOf(PersistenceException.class);
    }

    private static Theatre.Script backends() {
        String sql = "select pg_backend_pid()";
        return request -> {
            Object ofHibernate =
                    request.get(EntityManager.class).createNativeQuery(sql).getSingleResult();
            Object ofRequest = DSL.using(request.get(Connection.class)).fetchValue(sql);
            return ofHibernate.equals(ofRequest) ? "one" : "two";
        };
    }

    @Test
    void theCommitFlushes() throws IOException {
        assertOutcome(theatre, request -> persist(request, 1, Postgres.HALL), 200, 1);
    }

    @Test
    void aFlushThatFailsAtTheCommitGives500() throws IOException {
        postgres.execute(insert(2, Postgres.HALL));
        Theatre.Work work = request -> {
            persist(request, 1, Postgres.HALL);
            persist(request, 2, Postgres.HALL);
        };

        assertOutcome(theatre, work, 500, 2);
    }

    @Test
    void aFailedFlushUndoesPlainJdbcToo() throws IOException {
        Theatre.Work work = request -> {
            executeByJdbc(request, insert(1, Postgres.HALL));
            persist(request, 1, Postgres.HALL);
        };

        assertOutcome(theatre, work, 500);
    }

    @Test
    void aTransactionThatIsMarkedForRollbackGives500() throws IOException {
        assertOutcome(theatre, this::bookTwiceAndCatch, 500);
    }

    @Test
    void anActionThatDependsOnTheSessionIsInItsTransaction() throws Exception {
        Def<Runnable> audit = Def.of(Runnable.class, deps -> {
                    EntityManager entities = deps.get(EntityManager.class);
                    return () -> entities.persist(new Seat(2, entities.getReference(Hall.class, Postgres.HALL)));
                })
                .in(Scope.REQUEST)
                .onSuccess(Runnable::run);

        try (Theatre audited = new Theatre(postgres, engine(), recipe(), binder -> binder.add(audit))) {
            assertOutcome(
                    audited,
                    request -> {
                        request.get(audit);
                        persist(request, 1, Postgres.HALL);
                    },
                    200,
                    1,
                    2);
        }
    }

    @Test
    void sharesTheConnectionOfTheRequest() throws IOException {
        assertThat(theatre.request(backends()).body()).isEqualTo("one");
    }

    @Test
    void fourWorkersWithAUnitEachShareNoSessionAndStoreAllTheirRows() throws IOException {
        Set<Session> sessions = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
        CyclicBarrier allAtWork = new CyclicBarrier(4);
        ExecutorService workers = Executors.newFixedThreadPool(4);
        Theatre.Work work = request -> IntStream.range(0, 4)
                .mapToObj(worker -> request.get(UnitOfWork.class).submit(workers, unit -> {
                    sessions.add(unit.get(Session.class));
                    for (int seat = worker * 25; seat < worker * 25 + 25; seat++) {
                        book(unit, seat, Postgres.HALL);
                        allAtWork.await(Waiting.LIMIT.toSeconds(), TimeUnit.SECONDS);
                    }
                    return worker;
                }))
                .toList()
                .forEach(CompletableFuture::join);

        try {
            assertOutcome(theatre, work, 200, IntStream.range(0, 100).boxed().toArray(Integer[]::new));
        } finally {
            workers.shutdown();
        }
        assertThat(sessions).hasSize(4);
    }

    @Test
    void aResourceListsTheSeatThatItHasJustBooked() {
        postgres.execute(insert(3, Postgres.HALL));

        assertThat(theatre.client().post("/api/halls/1/seats/7").body()).isEqualTo("Booked. Now taken: 3 7");
        assertThat(postgres.seats()).containsExactly(3, 7);
        HttpResponse<String> again = theatre.client().post("/api/halls/1/seats/7");
        assertThat(again.statusCode()).isEqualTo(500);
        assertThat(again.body()).doesNotContain("Booked");
    }

    @Test
    void loadsLazilyInTheMiddleOfALargeBodyAfterTheCommit() throws IOException {
        postgres.execute(insert(1, Postgres.HALL));

        Client.Answer answer = theatre.request(request -> {
            Hall hall = request.get(EntityManager.class).find(Hall.class, Postgres.HALL);
            persist(request, 2, Postgres.HALL);
            return (StreamingOutput) body -> {
                body.write(PADDING.getBytes(UTF_8));
                String report =
                        "stored %s, loaded %s, ".formatted(postgres.seats(), Hibernate.isInitialized(hall.seats()));
                body.write((report + hall.seats().stream().map(Seat::number).toList()).getBytes(UTF_8));
            };
        });

        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.body().substring(PADDING.length())).isEqualTo("stored [1, 2], loaded false, [1, 2]");
    }

    @Test
    void whatIsPersistedAfterTheFirstCommitIsStoredBeforeTheLastByte() throws IOException {
        Client.Answer answer = theatre.request(request -> {
            persist(request, 1, Postgres.HALL);
            return (StreamingOutput) body -> {
                body.write(PADDING.getBytes(UTF_8));
                persist(request, 2, Postgres.HALL);
            };
        });

        assertThat(answer).isEqualTo(new Client.Answer(200, PADDING));
        assertThat(postgres.seats()).containsExactly(1, 2);
    }
}
