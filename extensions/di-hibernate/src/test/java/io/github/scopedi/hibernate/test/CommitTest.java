package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jdbc.CommitInDoubtException;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Relay;
import jakarta.persistence.LockModeType;
import jakarta.persistence.OptimisticLockException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.FlushMode;
import org.hibernate.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CommitTest extends TheatreTest {
    @Test
    void aRequestThatOnlyInjectsTheSessionBorrowsNoConnection() {
        session.beginTransaction().commit();
        request.succeed();
        request.close();

        assertThat(pool.driver().connections()).isEmpty();
    }

    @Test
    void succeedFlushesCommitsAndReturnsTheConnection() {
        session.persist(new Theatre.Hall(1));
        assertThat(visibleHalls()).containsExactly(1);
        session.persist(new Theatre.Hall(2));
        assertThat(storedHalls()).isEmpty();

        request.succeed();

        assertThat(storedHalls()).containsExactly(1, 2);
        assertThat(pool.borrowed()).isZero();
        assertThat(pool.driver().count("commit")).isOne();
        assertThat(pool.driver().count("setSavepoint")).isZero();
        request.close();
        assertThat(hibernateWarnings).isEmpty();
    }

    @Test
    void aFailedRequestStoresNothing() {
        session.persist(new Theatre.Hall(1));
        session.flush();
        session.persist(new Theatre.Hall(2));

        failRequest();

        assertThat(storedHalls()).isEmpty();
        assertThat(hibernateWarnings).isEmpty();
    }

    @Test
    void aChangeAfterOneCommitIsStoredByTheNext() {
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        request.succeed();

        hall.capacity = 7;
        request.succeed();

        assertThat(storedCapacity()).isEqualTo(7);
        assertThat(database.numbers("select version from hall")).containsExactly(1);
    }

    @ParameterizedTest
    @EnumSource(FlushMode.class)
    void theCommitFlushesInEveryFlushMode(FlushMode mode) {
        givenHalls(1);
        session.setHibernateFlushMode(mode);
        session.find(Theatre.Hall.class, 1).capacity = 7;

        request.succeed();

        assertThat(storedCapacity()).isEqualTo(7);
        assertThat(session.getHibernateFlushMode()).isEqualTo(mode);
    }

    @Test
    void aReadOnlyEntityIsNotWritten() {
        givenHalls(1);
        session.setDefaultReadOnly(true);
        session.find(Theatre.Hall.class, 1).capacity = 7;

        request.succeed();

        assertThat(storedCapacity()).isEqualTo(100);
    }

    @Test
    void lazyLoadingWorksAfterACommitAndBorrowsAgain() {
        givenHalls(1, 2);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        Theatre.Hall reference = session.getReference(Theatre.Hall.class, 2);
        request.succeed();
        assertThat(pool.borrowed()).isZero();

        assertThat(hall.seats).hasSize(1);
        assertThat(reference.capacity()).isEqualTo(100);

        request.succeed();
        assertThat(pool.borrowed()).isZero();
    }

    @Test
    void aSessionThatIsFirstUsedByASuccessActionIsCommittedToo() {
        Def<Runnable> late = Def.of(Runnable.class, deps -> {
                    Container own = deps.container();
                    return () -> own.get(Session.class).persist(new Theatre.Hall(1));
                })
                .in(Scope.REQUEST)
                .onSuccess(Runnable::run);
        start(JdbcModule.create(), binder -> binder.add(late));

        app.unitOfWork().run(unit -> unit.get(late));

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aFailedFlushFailsTheRequestWithTheExceptionOfTheDatabase() throws SQLException {
        givenHalls(1);
        jdbc(insertHall(2));
        session.persist(new Theatre.Hall(1));

        DIException failure = assertDoomed();

        assertThat(chain(failure)).hasAtLeastOneElementOfType(SQLException.class);
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @Test
    void noOtherDatabaseCommitsIfTheFlushFails() throws SQLException {
        start(JdbcModule.create(), JdbcModule.create().named("second"));
        givenHalls(1);
        session.persist(new Theatre.Hall(1));
        execute(request.get("second", Connection.class), insertHall(2));

        assertDoomed();

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aStaleEntityFailsTheRequest() {
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        request.succeed();
        database.execute("update hall set version = 1");
        hall.capacity = 7;

        assertThat(chain(assertDoomed())).hasAtLeastOneElementOfType(OptimisticLockException.class);
    }

    @Test
    void anOptimisticLockIsCheckedBeforeTheCommit() {
        givenHalls(1);
        Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
        request.succeed();
        database.execute("update hall set version = 1");
        session.lock(hall, LockModeType.OPTIMISTIC);
        session.persist(new Theatre.Hall(2));

        assertThat(messages(assertDoomed())).contains("Newer version");
    }

    @Test
    void aRefusedCommitHasTheExceptionOfTheDatabaseAndCanBeRetried() {
        session.persist(new Theatre.Hall(1));
        SQLException refusal = refuseNextCommit();

        DIException failure = assertDoomed();

        assertThat(chain(failure)).contains(refusal);
        assertThat(JdbcModule.canRetry(failure)).isTrue();
    }

    @Test
    void aRefusedCommitAfterAStoredOneCannotBeRetried() {
        session.persist(new Theatre.Hall(1));
        request.succeed();
        session.persist(new Theatre.Hall(2));
        refuseNextCommit();

        assertThat(JdbcModule.canRetry(assertDoomed())).isFalse();
    }

    @Test
    void aCommitInDoubtIsNotCalledARollback() throws Exception {
        Relay relay = startBehindRelay();
        session.persist(new Theatre.Hall(1));
        pool.driver().beforeNext("commit", relay::loseNextReply);

        DIException failure = assertThrows(DIException.class, request::succeed);

        assertThat(storedHalls()).containsExactly(1);
        assertThat(chain(failure)).hasAtLeastOneElementOfType(CommitInDoubtException.class);
        assertThat(messages(failure)).doesNotContainIgnoringCase("rolled back", "rollback");
        assertThat(JdbcModule.canRetry(failure)).isFalse();
    }

    @Test
    void aDatabaseThatIsDownFailsTheRequest() throws Exception {
        Relay relay = startBehindRelay();
        assertThat(visibleHalls()).isEmpty();
        relay.goDown();
        session.persist(new Theatre.Hall(1));

        assertThat(chain(assertDoomed())).hasAtLeastOneElementOfType(SQLException.class);
    }

    @Test
    void aStreamOnAReadOnlyConnectionOutlastsSucceed() {
        givenHalls(1, 2, 3);
        start(JdbcModule.create().readOnly());
        List<Integer> exported = new ArrayList<>();

        try (Stream<Theatre.Hall> halls = session.createQuery("from Hall order by id", Theatre.Hall.class)
                .setFetchSize(1)
                .getResultStream()) {
            halls.forEach(hall -> {
                exported.add(hall.id);
                request.succeed();
            });
        }

        assertThat(exported).containsExactly(1, 2, 3);
    }

    @Test
    void aStreamThatACommitHasClosedThrowsInsteadOfEndingEarly() {
        givenHalls(1, 2, 3);

        try (Stream<Theatre.Hall> halls =
                session.createQuery("from Hall", Theatre.Hall.class).getResultStream()) {
            assertThrows(RuntimeException.class, () -> halls.forEach(hall -> request.succeed()));
        }
    }

    @Test
    void aChangedEntityFailsARequestWithAReadOnlyConnection() {
        givenHalls(1);
        start(JdbcModule.create().readOnly());
        session.find(Theatre.Hall.class, 1).capacity = 7;

        assertDoomed();

        assertThat(storedCapacity()).isEqualTo(100);
    }
}
