package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.EntityExistsException;
import jakarta.persistence.NoResultException;
import jakarta.persistence.PersistenceException;
import java.util.List;
import org.hibernate.Session;
import org.hibernate.Transaction;
import org.hibernate.query.MutationQuery;
import org.hibernate.query.Query;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RollbackTest extends TheatreTest {
    @Test
    void closeBeginAndCommitDoNothing() {
        session.getTransaction().begin();
        session.persist(new Theatre.Hall(1));
        session.getTransaction().commit();
        session.beginTransaction().commit();
        session.close();

        assertThat(session.isOpen()).isTrue();
        assertThat(session.getTransaction().isActive()).isTrue();
        assertThat(pool.driver().connections()).isEmpty();
        request.succeed();
        assertThat(storedHalls()).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rollback", "setRollbackOnly", "markRollbackOnly"})
    void theTransactionsOwnWaysToRollBackFailTheRequest(String method) throws Exception {
        jdbc(insertHall(1));
        session.persist(new Theatre.Hall(2));

        Transaction.class.getMethod(method).invoke(session.getTransaction());
        session.beginTransaction().commit();

        assertThat(session.getTransaction().getRollbackOnly()).isTrue();
        assertThat(messages(assertDoomed())).contains(method + "() was called", "setRollbackOnly() on the request's");
    }

    @Test
    void aCaughtExceptionForWhichHibernateMarksTheTransactionFailsTheRequest() {
        session.persist(new Theatre.Hall(1));
        Throwable caught = assertThrows(EntityExistsException.class, () -> session.persist(new Theatre.Hall(1)));

        assertThat(chain(assertDoomed())).contains(caught);
    }

    @Test
    void aCaughtFailureOfAQueryFailsTheRequest() {
        givenHalls(1);
        session.persist(new Theatre.Hall(2));
        MutationQuery duplicate = session.createNativeMutationQuery(insertHall(1));
        Throwable caught = assertThrows(PersistenceException.class, duplicate::executeUpdate);

        assertThat(chain(assertDoomed())).contains(caught);
    }

    @Test
    void aCaughtNoResultExceptionIsHarmless() {
        session.persist(new Theatre.Hall(1));
        Query<Theatre.Seat> none = session.createQuery("from Seat", Theatre.Seat.class);
        assertThrows(NoResultException.class, none::getSingleResult);

        request.succeed();

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void setRollbackOnlyClearsTheSessionSoThatNoQueryFlushesTheRejectedChanges() {
        givenHalls(1);
        session.persist(new Theatre.Hall(2));
        session.flush();
        Theatre.Hall rejected = session.find(Theatre.Hall.class, 1);
        rejected.capacity = -1;
        session.persist(new Theatre.Hall(3));

        request.setRollbackOnly();

        assertThat(session.contains(rejected)).isFalse();
        assertThat(visibleHalls()).containsExactly(1);
        Theatre.Hall reloaded = session.find(Theatre.Hall.class, 1);
        assertThat(reloaded.capacity).isEqualTo(100);
        request.succeed();
        assertThat(pool.borrowed()).isZero();
        assertThat(reloaded.seats).hasSize(1);
        request.close();
        assertThat(storedHalls()).containsExactly(1);
        assertThat(hibernateWarnings).isEmpty();
    }

    @Test
    void afterAFailedFlushAndSetRollbackOnlyThePageCanReadAndTheRequestEndsNormally() {
        givenHalls(1);
        session.persist(new Theatre.Hall(2));
        session.persist(new Theatre.Hall(1));
        assertThrows(PersistenceException.class, session::flush);
        hibernateWarnings.clear();

        request.setRollbackOnly();

        assertThat(visibleHalls()).containsExactly(1);
        request.succeed();
        request.close();
        assertThat(request.failure()).isEmpty();
        assertThat(storedHalls()).containsExactly(1);
        assertThat(hibernateWarnings).isEmpty();
    }

    @Test
    void setRollbackOnlyDropsTheBatchThatAFailedFlushHasLeft() {
        Theatre.Hall hall = new Theatre.Hall(1);
        hall.afterInsert = () -> {
            throw new ArithmeticException();
        };
        session.persist(hall);
        assertThrows(ArithmeticException.class, session::flush);

        request.setRollbackOnly();
        session.persist(new Theatre.Hall(2));

        assertThat(visibleHalls()).containsExactly(2);
    }

    @Test
    void setRollbackOnlyAfterTheTransactionsRollbackLetsAUnitReturnNormally() {
        String result = app.unitOfWork().call(unit -> {
            Session own = unit.get(Session.class);
            own.persist(new Theatre.Hall(1));
            own.getTransaction().rollback();
            unit.setRollbackOnly();
            return "the form";
        });

        assertThat(result).isEqualTo("the form");
        assertThat(storedHalls()).isEmpty();
    }

    @Test
    void nothingIsStoredAfterSetRollbackOnly() {
        app.unitOfWork().run(unit -> {
            unit.setRollbackOnly();
            Session late = unit.get(Session.class);
            late.persist(new Theatre.Hall(1));
            late.flush();
            late.persist(new Theatre.Hall(2));
        });

        assertThat(storedHalls()).isEmpty();
    }

    @Test
    void anEntityListenerMayCallSetRollbackOnlyInTheMiddleOfTheCommitsFlush() {
        givenHalls(1, 2);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        hall.capacity = 7;
        hall.beforeUpdate = request::setRollbackOnly;
        session.find(Theatre.Hall.class, 2).capacity = 7;

        request.succeed();

        assertThat(session.contains(hall)).isFalse();
        request.close();
        assertThat(database.numbers("select capacity from hall")).containsExactly(100, 100);
    }

    @Test
    void aTimeOutOfTheTransactionAppliesToTheNextStatement() {
        session.getTransaction().setTimeout(600);
        session.getTransaction().begin();

        assertThat(visibleHalls()).isEmpty();

        assertThat(pool.driver().count("setQueryTimeout")).isPositive();
    }

    @Test
    void inTransactionJoinsTheRequestsTransaction() {
        session.inTransaction(transaction -> session.persist(new Theatre.Hall(1)));
        List<Integer> seen = session.fromTransaction(transaction -> visibleHalls());

        assertThat(seen).containsExactly(1);
        assertThat(storedHalls()).isEmpty();
        request.succeed();
        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aCaughtFailureOfInTransactionFailsTheRequest() {
        assertThrows(
                ArithmeticException.class,
                () -> session.inTransaction(transaction -> {
                    session.persist(new Theatre.Hall(1));
                    throw new ArithmeticException();
                }));

        assertThat(messages(assertDoomed())).contains("rollback() was called");
    }
}
