package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.DIException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.Session;
import org.junit.jupiter.api.Test;

class SynchronizationTest extends TheatreTest {
    /** For each completion, whether it was a commit. Hibernate has several statuses for the other outcomes. */
    private final List<Boolean> commits = new ArrayList<>();

    @Test
    void aSynchronizationHearsOnceOfTheCommitWhenTheRowsAreStored() {
        List<Integer> storedByThen = new ArrayList<>();
        register(session, () -> {}, () -> storedByThen.addAll(storedHalls()));
        session.persist(new Theatre.Hall(1));
        session.getTransaction().commit();
        assertThat(commits).isEmpty();

        request.succeed();
        request.succeed();
        request.close();

        assertThat(commits).containsExactly(true);
        assertThat(storedByThen).containsExactly(1);
    }

    @Test
    void aFailedRequestIsARollback() {
        persistAndListen();

        failRequest();

        assertThat(commits).containsExactly(false);
    }

    @Test
    void setRollbackOnlyIsARollback() {
        persistAndListen();

        request.setRollbackOnly();
        request.succeed();
        request.close();

        assertThat(commits).containsExactly(false);
    }

    @Test
    void aTransactionThatJdbcCodeHasDoomedIsARollback() throws SQLException {
        persistAndListen();
        session.flush();
        request.get(Connection.class).rollback();

        assertDoomed();

        assertThat(commits).containsExactly(false);
    }

    @Test
    void aRefusedCommitIsARollback() {
        persistAndListen();
        refuseNextCommit();

        assertDoomed();

        assertThat(commits).containsExactly(false);
    }

    @Test
    void aChangeBeforeCompletionIsStoredByTheLastCommit() {
        app.unitOfWork().run(unit -> {
            Session own = unit.get(Session.class);
            register(own, () -> own.persist(new Theatre.Hall(1)), () -> {});
        });

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aMarkBeforeCompletionStopsTheCommit() {
        session.persist(new Theatre.Hall(1));
        register(session, session.getTransaction()::setRollbackOnly, () -> {});

        assertDoomed();

        assertThat(commits).containsExactly(false);
    }

    @Test
    void theContainersSetRollbackOnlyBeforeCompletionStopsTheCommitWithoutAFailure() {
        app.unitOfWork().run(unit -> {
            Session own = unit.get(Session.class);
            own.persist(new Theatre.Hall(1));
            register(own, unit::setRollbackOnly, () -> {});
        });

        assertThat(storedHalls()).isEmpty();
        assertThat(commits).containsExactly(false);
    }

    @Test
    void anExceptionBeforeCompletionFailsTheRequest() {
        RuntimeException veto = new ArithmeticException();
        session.persist(new Theatre.Hall(1));
        register(session, throwing(veto), () -> {});

        assertThat(chain(assertDoomed())).contains(veto);

        assertThat(commits).containsExactly(false);
    }

    @Test
    void anExceptionAfterTheCommitIsReportedLikeThatOfACloser() {
        RuntimeException late = new ArithmeticException();
        List<String> callbacks = new ArrayList<>();

        DIException failure = assertThrows(
                DIException.class,
                () -> app.unitOfWork().run(unit -> {
                    Session own = unit.get(Session.class);
                    own.persist(new Theatre.Hall(1));
                    register(own, () -> {}, throwing(late));
                    unit.afterSuccess(() -> callbacks.add("mail"));
                }));

        assertThat(failure.kind()).isEqualTo(DIException.Kind.CLOSE_FAILED);
        assertThat(chain(failure)).contains(late);
        assertThat(storedHalls()).containsExactly(1);
        assertThat(commits).containsExactly(true);
        assertThat(callbacks).containsExactly("mail");
    }

    @Test
    void aChangeAfterTheLastCommitsCompletionLogsAWarning() {
        app.unitOfWork().run(unit -> {
            Session own = unit.get(Session.class);
            register(own, () -> {}, () -> own.persist(new Theatre.Hall(1)));
        });

        assertThat(storedHalls()).isEmpty();
        assertThat(theWarning()).contains("not stored");
    }

    @Test
    void setRollbackOnlyClearsTheSessionEvenIfASynchronizationThrows() {
        session.persist(new Theatre.Hall(1));
        register(session, () -> {}, throwing(new ArithmeticException()));

        request.setRollbackOnly();

        assertThat(visibleHalls()).isEmpty();
        assertThat(assertThrows(DIException.class, request::close).kind()).isEqualTo(DIException.Kind.CLOSE_FAILED);
    }

    private void persistAndListen() {
        session.persist(new Theatre.Hall(1));
        register(session, () -> {}, () -> {});
    }

    private static Runnable throwing(RuntimeException failure) {
        return () -> {
            throw failure;
        };
    }

    private void register(Session on, Runnable before, Runnable after) {
        on.getTransaction().registerSynchronization(new Synchronization() {
            @Override
            public void beforeCompletion() {
                before.run();
            }

            @Override
            public void afterCompletion(int status) {
                commits.add(status == Status.STATUS_COMMITTED);
                after.run();
            }
        });
    }
}
