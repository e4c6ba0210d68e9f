package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.LockModeType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.hibernate.Hibernate;
import org.hibernate.LazyInitializationException;
import org.hibernate.Session;
import org.hibernate.Transaction;
import org.hibernate.query.MutationQuery;
import org.hibernate.query.Query;
import org.junit.jupiter.api.Test;

class EndOfRequestTest extends TheatreTest {
    @Test
    void afterTheEndEveryMethodOfTheSessionThrowsAndNamesUnitOfWork() {
        request.close();

        List<Method> methods = Arrays.stream(Session.class.getMethods())
                .filter(method -> !Modifier.isStatic(method.getModifiers()))
                .filter(method -> !Set.of("close", "isOpen", "isConnected").contains(method.getName()))
                .toList();
        assertThat(methods).hasSizeGreaterThan(100).allSatisfy(method -> {
            Object[] arguments = Arrays.stream(method.getParameterTypes())
                    .map(type -> Array.get(Array.newInstance(type, 1), 0))
                    .toArray();
            assertThat(catchThrowable(() -> method.invoke(session, arguments)).getCause())
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("UnitOfWork");
        });
    }

    @Test
    void cleanUpCodeDoesNotThrowAfterTheEnd() {
        Transaction transaction = session.getTransaction();
        request.close();

        session.close();

        assertThat(session.isOpen()).isFalse();
        assertThat(transaction.isActive()).isFalse();
        assertThat(session).hasToString("the Hibernate Session");
    }

    @Test
    @SuppressWarnings({"deprecation", "removal"}) // Applications still use byId.
    void aQueryALoaderAndATransactionFromBeforeTheEndThrowAfterIt() {
        Query<Theatre.Hall> query =
                session.createQuery("from Hall", Theatre.Hall.class).setMaxResults(1);
        MutationQuery update = session.createMutationQuery("delete from Seat");
        var loader = session.byId(Theatre.Hall.class);
        Transaction transaction = session.getTransaction();
        request.close();

        assertNamesUnitOfWork(query::list);
        assertNamesUnitOfWork(update::executeUpdate);
        assertNamesUnitOfWork(() -> loader.load(1));
        assertNamesUnitOfWork(transaction::commit);
    }

    @Test
    void betweenTheLastCommitAndTheCloseTheSessionAndLazyLoadingNameUnitOfWork() {
        givenHalls(1, 2);

        app.unitOfWork().run(unit -> {
            Session own = unit.get(Session.class);
            Theatre.Hall hall = own.find(Theatre.Hall.class, 1);
            Theatre.Hall reference = own.getReference(Theatre.Hall.class, 2);
            unit.manage(() -> {
                assertNamesUnitOfWork(() -> own.persist(new Theatre.Hall(3)));
                assertNamesUnitOfWork(() -> Hibernate.initialize(hall.seats));
                assertNamesUnitOfWork(reference::capacity);
            });
        });

        assertThat(storedHalls()).containsExactly(1, 2);
    }

    @Test
    void anEntityThatOutlivesItsRequestIsDetachedAndCanBeMergedIntoAnother() {
        givenHalls(1);
        Theatre.Hall hall =
                app.unitOfWork().call(unit -> unit.get(Session.class).find(Theatre.Hall.class, 1));
        assertThrows(LazyInitializationException.class, () -> Hibernate.initialize(hall.seats));

        hall.capacity = 7;
        session.merge(hall);
        request.succeed();

        assertThat(storedCapacity()).isEqualTo(7);
    }

    @Test
    void anEntityThatIsChangedAfterTheLastCommitLogsAWarning() {
        givenHalls(1);

        app.unitOfWork().run(unit -> {
            Theatre.Hall hall = unit.get(Session.class).find(Theatre.Hall.class, 1);
            unit.manage(() -> hall.capacity = 7);
        });

        assertThat(storedCapacity()).isEqualTo(100);
        assertThat(theWarning()).contains("not stored", "UnitOfWork");
    }

    @Test
    void closingWithAQueuedInsertLogsAWarning() {
        session.persist(new Theatre.Hall(1));

        request.close();

        assertThat(theWarning()).contains("Hibernate Session");
        assertThat(pool.driver().connections()).isEmpty();
    }

    @Test
    void closingWithAnEntityThatWasChangedAfterSucceedLogsAWarning() {
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        request.succeed();
        hall.capacity = 7;

        request.close();

        assertThat(theWarning()).contains("Hibernate Session");
        assertThat(storedCapacity()).isEqualTo(100);
    }

    @Test
    void closingWithACollectionThatWasChangedAfterSucceedLogsAWarning() {
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        Hibernate.initialize(hall.seats);
        request.succeed();
        hall.seats.clear();

        request.close();

        assertThat(theWarning()).contains("Hibernate Session");
    }

    @Test
    void lookingForChangesDoesNotAskTheDatabase() {
        givenHalls(1);
        Theatre.Seat seat = session.createQuery("from Seat", Theatre.Seat.class).getSingleResult();
        request.succeed();
        seat.poster = new Theatre.Poster(5, null); // Only the database knows whether this poster is new.
        pool.driver().forget();

        request.close();

        assertThat(theWarning()).contains("Hibernate Session");
        assertThat(pool.driver().calls()).isEmpty();
    }

    @Test
    void closingAfterSucceedWarnsOfNothing() {
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1, LockModeType.OPTIMISTIC);
        hall.seats.add(new Theatre.Seat(hall));
        session.persist(new Theatre.Hall(2));

        request.succeed();
        request.close();

        assertThat(log.take()).isEmpty();
        assertThat(database.numbers("select count(*) from seat")).containsExactly(2);
    }

    @Test
    void anEntityThatIsAlwaysDirtyIsStoredAndTheWarningNamesEquals() {
        app.unitOfWork().run(unit -> unit.get(Session.class).persist(new Theatre.Poster(1, new Theatre.Caption())));

        assertThat(database.numbers("select id from poster")).containsExactly(1);
        assertThat(theWarning()).contains("equals()");
    }
}
