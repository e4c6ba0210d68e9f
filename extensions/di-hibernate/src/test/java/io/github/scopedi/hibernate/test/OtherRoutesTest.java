package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.TypedQuery;
import java.util.List;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.Transaction;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.graph.EntityGraphs;
import org.hibernate.query.NativeQuery;
import org.hibernate.query.Query;
import org.junit.jupiter.api.Test;

/** The ways in which code can bypass the injected session's proxy. */
class OtherRoutesTest extends TheatreTest {
    @Test
    void unwrapAndGetDelegateReturnTheInjectedSession() {
        assertThat(session.unwrap(Session.class)).isSameAs(session);
        assertThat(session.unwrap(EntityManager.class)).isSameAs(session);
        assertThat(session.getDelegate()).isSameAs(session);
    }

    @Test
    void aQueryKeepsItsTypesAndItsIdentityThroughChainedCalls() {
        givenHalls(1, 2);
        TypedQuery<Integer> query =
                request.get(EntityManager.class).createQuery("select id from Hall where id > :id", Integer.class);

        assertThat(query.setParameter("id", 1)).isSameAs(query);
        assertThat((Object) query.unwrap(Query.class)).isSameAs(query);
        assertThat(((Query<Integer>) query).list()).containsExactly(2);
        assertThat(request.get(EntityManager.class).createNativeQuery("select id from hall"))
                .isInstanceOf(NativeQuery.class);
    }

    @Test
    void hibernatesOwnHelpersAcceptTheInjectedSessionAndItsQueries() {
        givenHalls(1);
        EntityGraph<Theatre.Hall> graph = EntityGraphs.merge(
                session,
                Theatre.Hall.class,
                List.of(session.createEntityGraph(Theatre.Hall.class)).toArray(graphs(1)));
        graph.addAttributeNodes("seats");
        factory.addNamedQuery("halls", session.createQuery("from Hall", Theatre.Hall.class));

        Theatre.Hall hall = session.createNamedQuery("halls", Theatre.Hall.class)
                .setHint("jakarta.persistence.fetchgraph", graph)
                .getSingleResult();

        assertThat(Hibernate.isInitialized(hall.seats)).isTrue();
    }

    @SuppressWarnings("unchecked")
    private static EntityGraph<Theatre.Hall>[] graphs(int length) {
        return (EntityGraph<Theatre.Hall>[]) new EntityGraph<?>[length];
    }

    @Test
    void aCommitOnHibernatesOwnSessionThrowsAndFailsTheRequest() {
        session.persist(new Theatre.Hall(1));
        Transaction own = session.unwrap(SessionImplementor.class).getTransaction();

        assertThat(messages(catchThrowable(own::commit))).contains("Only the container may commit");

        assertThat(storedHalls()).isEmpty();
        assertThat(messages(assertDoomed())).contains("Only the container may commit");
    }

    @Test
    void aRollbackOnHibernatesOwnSessionFailsTheRequest() {
        session.persist(new Theatre.Hall(1));
        Transaction own = session.unwrap(SessionImplementor.class).getTransaction();
        own.rollback();
        own.begin();

        assertThat(messages(assertDoomed())).contains("rollback() was called");
    }

    @Test
    void aMarkOnHibernatesOwnSessionFailsTheRequest() {
        session.persist(new Theatre.Hall(1));
        session.unwrap(SessionImplementor.class).markForRollbackOnly();

        assertThat(messages(assertDoomed())).contains("marked for rollback");
    }

    @Test
    void closingHibernatesOwnSessionFailsTheRequest() {
        session.persist(new Theatre.Hall(1));
        session.unwrap(SessionImplementor.class).close();

        assertThat(messages(assertDoomed())).contains("closed before the commit");
    }

    @Test
    void jdbcCodeOnHibernatesOwnSessionCannotCommit() {
        SessionImplementor own = session.unwrap(SessionImplementor.class);

        assertThrows(
                PersistenceException.class,
                () -> own.doWork(connection -> {
                    execute(connection, insertHall(1));
                    connection.commit();
                }));

        assertThat(storedHalls()).isEmpty();
        assertDoomed();
    }

    @Test
    void aSessionThatSharesTheConnectionCommitsWithTheRequest() {
        try (Session child = session.sessionWithOptions().connection().openSession()) {
            child.persist(new Theatre.Hall(1));
            child.flush();
        }
        assertThat(storedHalls()).isEmpty();

        request.succeed();

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aSessionThatSharesTheConnectionCannotCommit() {
        try (Session child = session.sessionWithOptions().connection().openSession()) {
            child.persist(new Theatre.Hall(1));
            child.flush();
            assertThrows(PersistenceException.class, child.getTransaction()::commit);
        }

        assertThat(storedHalls()).isEmpty();
        assertDoomed();
    }
}
