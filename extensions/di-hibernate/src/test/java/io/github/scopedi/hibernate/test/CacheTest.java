package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.DIException;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Relay;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.hibernate.CacheMode;
import org.hibernate.Session;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.query.Query;
import org.hibernate.query.SelectionQuery;
import org.hibernate.query.specification.SelectionSpecification;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest extends TheatreTest {
    enum Undoing {
        FAILURE,
        ROLLBACK_ONLY,
        ROLLBACK_OF_THE_TRANSACTION,
        ROLLBACK_OF_THE_CONNECTION,
        REFUSED_COMMIT,
        COMMIT_OF_HIBERNATES_OWN_SESSION
    }

    @BeforeEach
    void givenAPlayAndAGenre() {
        database.execute("insert into play (id, price) values (1, 10)", "insert into genre (id, price) values (1, 10)");
    }

    @Test
    void aCachedEntityIsReadWithoutAConnection() {
        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
        pool.driver().forget();

        assertThat(priceInAnotherUnit(1)).isEqualTo(10);

        assertThat(pool.driver().calls()).isEmpty();
    }

    @Test
    void theCacheServesTheNewValuesAfterACommit() {
        session.find(Theatre.Play.class, 1).price = 20;
        session.find(Theatre.Genre.class, 1).price = 20;
        session.persist(new Theatre.Play(2, 30));
        assertThat(cachedPrices(session)).containsExactly(20, 30);
        request.succeed();

        nextRequest();

        assertThat(session.find(Theatre.Play.class, 1).price).isEqualTo(20);
        assertThat(session.find(Theatre.Genre.class, 1).price).isEqualTo(20);
        assertThat(cachedPrices(session)).containsExactly(20, 30);
    }

    @Test
    void changesThatWereFlushedEarlyAreVisibleAfterTheCommitAndCanBeCachedAgain() {
        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
        session.find(Theatre.Play.class, 1).price = 20;
        session.flush();
        session.persist(new Theatre.Play(2, 30));
        session.flush();
        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
        request.succeed();

        assertThat(List.of(priceInAnotherUnit(1), priceInAnotherUnit(2))).containsExactly(20, 30);

        pool.driver().forget();
        assertThat(List.of(priceInAnotherUnit(1), priceInAnotherUnit(2))).containsExactly(20, 30);
        assertThat(pool.driver().sql()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(Undoing.class)
    void undoneChangesOfTheSessionNeverReachTheCache(Undoing undoing) throws SQLException {
        session.find(Theatre.Play.class, 1).price = 20;
        session.persist(new Theatre.Play(2, 30));
        session.getTransaction().commit();

        undo(undoing);

        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
        assertThat(priceInAnotherUnit(2)).isNull();
    }

    @ParameterizedTest
    @EnumSource(Undoing.class)
    void undoneRowsOfJdbcCodeNeverReachTheCache(Undoing undoing) throws SQLException {
        Theatre.Play lazy = session.getReference(Theatre.Play.class, 1);
        jdbc("update play set price = 20");
        jdbc("insert into play (id, price) values (2, 30)");
        assertThat(lazy.price()).isEqualTo(20);
        assertThat(session.find(Theatre.Play.class, 2).price).isEqualTo(30);

        undo(undoing);

        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
        assertThat(priceInAnotherUnit(2)).isNull();
    }

    @Test
    void aQueryWithACacheModeOfItsOwnCachesNoUncommittedEntity() throws SQLException {
        jdbc("update play set price = 20");

        session.createQuery("from Play", Theatre.Play.class)
                .setCacheMode(CacheMode.REFRESH)
                .list();

        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
    }

    @Test
    void theQueryCacheGetsNoUncommittedResult() throws SQLException {
        jdbc("update play set price = 20");
        assertThat(cachedPrices(session)).containsExactly(20);

        nextRequest();

        assertThat(cachedPrices(session)).containsExactly(10);
        pool.driver().forget();
        assertThat(cachedPrices(session)).containsExactly(10);
        assertThat(pool.driver().sql()).isEmpty();
    }

    @Test
    void aQueryWithACacheModeOfItsOwnCachesNoUncommittedResultAndStaysCacheable() throws SQLException {
        Query<Integer> prices = session.createQuery("select price from Play", Integer.class)
                .setCacheable(true)
                .setCacheMode(CacheMode.NORMAL);
        jdbc("update play set price = 20");
        assertThat(prices.list()).containsExactly(20);
        assertThat(factory.getStatistics().getQueryCachePutCount()).isZero();

        request.succeed();

        assertThat(prices.list()).containsExactly(20);
        assertThat(factory.getStatistics().getQueryCachePutCount()).isOne();
    }

    @Test
    void aQueryThatHibernateCreatesFromASpecificationCachesNoUncommittedResult() throws SQLException {
        SelectionQuery<Theatre.Play> plays = SelectionSpecification.create(Theatre.Play.class)
                .createQuery(session)
                .setCacheable(true);
        jdbc("update play set price = 20");

        assertThat(plays.getSingleResult().price).isEqualTo(20);

        assertThat(factory.getStatistics().getQueryCachePutCount()).isZero();
    }

    @Test
    void withoutAQueryCacheATransactionThatHasWrittenStillReadsFromTheCache() throws SQLException {
        factory = closeLater(
                Theatre.cachingConfiguration(database, "entitiesOnly").buildSessionFactory());
        Theatre.factoryPool(database).driver().forget(); // A new factory asks the database for its settings.
        start(JdbcModule.create());
        assertThat(priceInAnotherUnit(1)).isEqualTo(10);
        nextRequest();
        jdbc("insert into play (id, price) values (2, 30)");
        pool.driver().forget();

        assertThat(session.find(Theatre.Play.class, 1).price).isEqualTo(10);
        assertThat(pool.driver().sql()).isEmpty();

        assertThat(session.find(Theatre.Play.class, 2).price).isEqualTo(30);
        assertThat(priceInAnotherUnit(2)).isNull();
    }

    @Test
    void othersDoNotSeeAFlushedChangeThatTheSessionHasLoadedAgain() {
        session.find(Theatre.Genre.class, 1).price = 20;
        session.flush();
        session.clear();
        assertThat(session.find(Theatre.Genre.class, 1).price).isEqualTo(20);

        int seen = app.unitOfWork().call(unit -> unit.get(Session.class).find(Theatre.Genre.class, 1).price);

        assertThat(seen).isEqualTo(10);
    }

    @Test
    void othersDoNotSeeABulkUpdateBeforeItsCommit() {
        session.createMutationQuery("update Play set price = 20").executeUpdate();
        assertThat(session.find(Theatre.Play.class, 1).price).isEqualTo(20);
        assertThat(priceInAnotherUnit(1)).isEqualTo(10);

        request.succeed();

        assertThat(priceInAnotherUnit(1)).isEqualTo(20);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void afterACommitInDoubtTheCacheAgreesWithTheDatabase(boolean stored) throws Exception {
        Relay relay = startBehindRelay();
        session.find(Theatre.Play.class, 1).price = 20;
        pool.driver().beforeNext("commit", stored ? relay::loseNextReply : relay::loseNextRequest);

        assertThrows(DIException.class, request::succeed);
        request.close();

        pool = newPool(database.url()); // HikariCP would hand out H2's broken connection again.
        start(JdbcModule.create());
        assertThat(priceInAnotherUnit(1)).isEqualTo(stored ? 20 : 10);
    }

    @Test
    void theApplicationsCacheModeReturnsAfterTheCommit() throws SQLException {
        jdbc(insertHall(1));
        assertThat(session.getCacheMode()).isEqualTo(CacheMode.IGNORE);
        request.succeed();
        assertThat(session.getCacheMode()).isEqualTo(CacheMode.NORMAL);

        jdbc(insertHall(2));
        session.setCacheMode(CacheMode.PUT);
        assertThat(session.getCacheMode()).isEqualTo(CacheMode.IGNORE);
        request.succeed();
        assertThat(session.getCacheMode()).isEqualTo(CacheMode.PUT);
    }

    private void undo(Undoing undoing) throws SQLException {
        switch (undoing) {
            case FAILURE -> session.flush();
            case ROLLBACK_ONLY -> {
                session.flush();
                request.setRollbackOnly();
                request.succeed();
            }
            case ROLLBACK_OF_THE_TRANSACTION -> {
                session.flush();
                session.getTransaction().rollback();
                assertDoomed();
            }
            case ROLLBACK_OF_THE_CONNECTION -> {
                session.flush();
                request.get(Connection.class).rollback();
                assertDoomed();
            }
            case REFUSED_COMMIT -> {
                refuseNextCommit();
                assertDoomed();
            }
            case COMMIT_OF_HIBERNATES_OWN_SESSION ->
                assertThrows(
                        PersistenceException.class,
                        session.unwrap(SessionImplementor.class).getTransaction()::commit);
        }
        failRequest();
    }

    private static List<Integer> cachedPrices(Session session) {
        return session.createQuery("select price from Play order by id", Integer.class)
                .setCacheable(true)
                .list();
    }

    /** Returns null if the unit finds no such play. */
    private Integer priceInAnotherUnit(int id) {
        return app.unitOfWork().call(unit -> {
            Theatre.Play play = unit.get(Session.class).find(Theatre.Play.class, id);
            return play == null ? null : play.price;
        });
    }
}
