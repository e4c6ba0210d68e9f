package io.github.scopedi.hibernate.test;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.jdbc.JdbcModule;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.hibernate.Session;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the tests again on PostgreSQL, and adds the failures that only PostgreSQL has. */
@Tag("system")
@Tag(TheatreTest.POSTGRESQL)
class PostgresTest {
    @Nested
    class Commits extends CommitTest {}

    @Nested
    class PlainJdbc extends PlainJdbcTest {}

    @Nested
    class Rollbacks extends RollbackTest {}

    @Nested
    class OtherRoutes extends OtherRoutesTest {}

    @Nested
    class Synchronizations extends SynchronizationTest {}

    @Nested
    class Caches extends CacheTest {}

    @Nested
    class EndOfRequest extends EndOfRequestTest {}

    @Nested
    class Threads extends ThreadsTest {}

    @Nested
    class Manual extends ManualTest {}

    @Nested
    class Failures extends TheatreTest {
        @Test
        void aValueThatADeferredConstraintRefusesIsNotCached() {
            database.execute(
                    "insert into play (id, price) values (1, 10), (2, 20)",
                    "alter table play add constraint one_price unique (price) deferrable initially deferred");
            closeLater(() -> database.execute("alter table play drop constraint one_price"));
            session.find(Theatre.Play.class, 1).price = 20;

            assertThat(messages(assertDoomed())).contains("one_price");

            nextRequest();
            assertThat(session.find(Theatre.Play.class, 1).price).isEqualTo(10);
        }

        @Test
        void aCaughtFailureOfPlainJdbcIsTheCauseOfTheFailedRequest() {
            givenHalls(1);
            SQLException duplicate = assertThrows(SQLException.class, () -> jdbc(insertHall(1)));
            session.persist(new Theatre.Hall(2));

            assertThat(chain(assertDoomed())).contains(duplicate);
        }

        @Test
        void aSerialisationFailureCanBeRetriedWhetherOrNotItIsCaught() {
            givenHalls(1);
            start(JdbcModule.create().isolation(Connection.TRANSACTION_REPEATABLE_READ));
            Theatre.Hall hall = session.find(Theatre.Hall.class, 1);
            database.execute("update hall set capacity = 5");
            hall.capacity = 7;

            Throwable fromFlush = assertThrows(PersistenceException.class, session::flush);

            assertThat(JdbcModule.canRetry(fromFlush)).isTrue();
            assertThat(JdbcModule.canRetry(assertDoomed())).isTrue();
        }

        @Test
        void aLockTimeOutCanBeRetried() throws SQLException {
            givenHalls(1);
            Connection rival = closeLater(database.connect());
            rival.setAutoCommit(false);
            execute(rival, "update hall set capacity = 5");

            Throwable failure = catchThrowable(() -> app.unitOfWork()
                    .run(unit -> unit.get(Session.class)
                            .find(
                                    Theatre.Hall.class,
                                    1,
                                    LockModeType.PESSIMISTIC_WRITE,
                                    Map.of("jakarta.persistence.lock.timeout", 0))));

            assertThat(failure).isInstanceOf(PersistenceException.class).matches(JdbcModule::canRetry);
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void theEndOfTheRequestCancelsTheFlushThatAWorkerIsWaitingIn(boolean failed) throws Exception {
            givenHalls(1);
            Connection rival = closeLater(database.connect());
            rival.setAutoCommit(false);
            execute(rival, "update hall set capacity = 5");
            session.find(Theatre.Hall.class, 1).capacity = 7;
            CompletableFuture<Void> worker =
                    CompletableFuture.runAsync(session::flush, task -> new Thread(task).start());
            database.awaitLockWait();

            if (failed) {
                failRequest();
            } else {
                request.close();
                assertThat(log.take()).isNotEmpty();
            }

            assertThatThrownBy(() -> worker.get(60, SECONDS)).hasCauseInstanceOf(PersistenceException.class);
        }
    }
}
