package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.INSERT;
import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static io.github.scopedi.jdbc.test.Sql.refused;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.jdbc.databases.Pool;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.tomcat.dbcp.dbcp2.BasicDataSource;

/** When the joining {@code DataSource} gives a handle on the transaction, and when a plain pooled connection. */
class JoiningDataSourceTest extends DatabaseTest {
    @On.EachDatabase
    void everyHandleIsNewAndSharesTheRequestsTransaction() throws SQLException {
        Connection connection = beginWith(1);
        Connection first = joining.getConnection();
        Connection second = joining.getConnection();
        insert(first, 2);
        assertThat(List.of(connection, first, second)).doesNotHaveDuplicates();
        assertThat(ids(second)).containsExactly(1, 2);
        assertThat(pool.borrowed()).isOne();
        assertFailureLeaves();
    }

    @On.EachDatabase
    void aUnitCommitsAHandlesWriteAlthoughNobodyInjectedTheConnection() throws SQLException {
        app.unitOfWork().run(unit -> {
            insert(joining, 1);
            assertStored();
        });
        assertStored(1);
    }

    @On.EachDatabase
    void aClosedHandleRefusesUseAndHasClosedItsStatements() throws SQLException {
        begin();
        Connection handle = joining.getConnection();
        PreparedStatement statement = handle.prepareStatement(INSERT);
        insert(statement, 1);
        handle.close();
        assertThat(handle.isClosed()).isTrue();
        assertThat(statement.isClosed()).isTrue();
        refused(handle::createStatement);
        refused(handle::rollback);
        refused(() -> insert(statement, 2));
        request.succeed();
        assertThat(pool.borrowed()).isZero();
        assertStored(1);
    }

    @On.EachDatabase
    void anOpenHandleDoesNotKeepTheConnectionAndWorksAfterACommit() throws SQLException {
        begin();
        Connection handle = joining.getConnection();
        insert(handle, 1);
        request.succeed();
        assertThat(pool.borrowed()).isZero();
        insert(handle, 2);
        assertStored(1);
        assertSucceedsWith(1, 2);
    }

    @On.EachDatabase
    void outsideARequestTheConnectionIsAPlainPooledOne() throws SQLException {
        try (Connection plain = joining.getConnection()) {
            assertThat(pool.borrowed()).isOne();
            plain.setAutoCommit(false);
            insert(plain, 1);
            plain.commit();
            assertStored(1);
        }
    }

    @On.H2
    void anotherThreadGetsAPlainConnection() throws Exception {
        beginWith(1);
        assertThat(Worker.catching(() -> insert(joining, 2)).result()).isNull();
        assertFailureLeaves(2);
    }

    @On.H2
    void anotherThreadThatEntersASubContainerJoinsTheRequest() throws Exception {
        begin();
        Container part = request.subContainer();
        Worker<Throwable> worker = Worker.catching(() -> {
            Container.Entered entered = part.enter();
            insert(joining, 1);
            entered.close();
        });
        assertThat(worker.result()).isNull();
        assertStored();
        assertSucceedsWith(1);
    }

    @On.H2
    void aHandleMayBePassedToAThreadThatWorksForNoUnit() throws Exception {
        begin();
        Connection handle = joining.getConnection();
        assertThat(Worker.catching(() -> insert(handle, 1)).result()).isNull();
        assertStored();
        assertSucceedsWith(1);
    }

    @On.H2
    void aThreadThatEnteredTheApplicationGetsAPlainConnection() throws SQLException {
        closeLater(app.enter());
        insert(joining, 1);
        assertStored(1);
    }

    @On.H2
    void aThreadWhoseRequestHasEndedIsRefusedInsteadOfWritingOutsideTheTransaction() {
        begin();
        request.fail(new TimeoutException());
        request.close();
        assertThat(refused(() -> insert(joining, 1)).getMessage()).contains("UnitOfWork");
        assertStored();
    }

    @On.EachDatabase
    void aCallbackGetsAPlainConnection() throws SQLException {
        app.unitOfWork().run(unit -> {
            insert(joining, 1);
            unit.afterSuccess(() -> insert(joining, 2));
            unit.afterClose(() -> insert(joining, 3));
        });
        assertStored(1, 2, 3);
    }

    @On.H2
    void theCallbackOfAnInnerUnitDoesNotJoinTheOuterRequest() throws SQLException {
        beginWith(1);
        request.unitOfWork().run(unit -> unit.afterSuccess(() -> insert(joining, 2)));
        insert(joining, 3);
        assertFailureLeaves(2);
    }

    @On.H2
    void aUnitInACallbackHasItsOwnTransaction() {
        UnitOfWork units = app.unitOfWork();
        units.run(first -> first.afterClose(() -> units.run(second -> {
            insert(joining, 1);
            assertStored();
        })));
        assertStored(1);
    }

    @On.H2
    void aSingletonThatIsCreatedDuringARequestGetsAPlainConnection() throws SQLException {
        Def<String> singleton = Def.of(String.class, deps -> {
            insert(deps.get(DataSource.class), 1);
            return "singleton";
        });
        Def<Integer> ofTheRequest = Def.of(Integer.class, deps -> {
                    deps.get(singleton);
                    insert(joining, 2);
                    return 2;
                })
                .in(Scope.REQUEST);
        start(MODULE, binder -> binder.add(singleton, ofTheRequest));
        begin();
        request.get(ofTheRequest);
        assertFailureLeaves(1);
    }

    @On.H2
    void anUnsharedObjectThatASingletonNeedsGetsAPlainConnection() {
        Def<Integer> unshared = Def.of(Integer.class, deps -> {
                    insert(joining, 1);
                    return 1;
                })
                .unshared();
        Def<String> singleton = Def.of(String.class, deps -> "singleton of " + deps.get(unshared));
        start(MODULE, binder -> binder.add(unshared, singleton));
        begin();
        request.get(singleton);
        assertFailureLeaves(1);
    }

    @On.H2
    void aUnitThatASingletonsFactoryRunsHasItsOwnTransaction() {
        Def<String> singleton = Def.of(
                String.class,
                deps -> app.unitOfWork().call(unit -> {
                    insert(joining, 1);
                    assertStored();
                    return "singleton";
                }));
        start(MODULE, binder -> binder.add(singleton));
        app.get(singleton);
        assertStored(1);
    }

    @On.EachDatabase
    void anInnerUnitCommitsIndependentlyOfItsCaller() throws SQLException {
        beginWith(1);
        request.unitOfWork().run(unit -> insert(joining, 2));
        insert(joining, 3);
        assertFailureLeaves(2);
    }

    @On.EachDatabase
    void aHandleRefusesStatementsWhileItsThreadWorksForAnotherUnit() throws SQLException {
        begin();
        Connection handle = joining.getConnection();
        PreparedStatement preparedEarlier = handle.prepareStatement(INSERT);
        request.unitOfWork().run(unit -> {
            assertThat(refused(() -> insert(handle, 1)).getMessage()).containsIgnoringCase("unit");
            refused(() -> insert(preparedEarlier, 2));
        });
        insert(handle, 3);
        assertSucceedsWith(3);
    }

    @On.H2
    void submittedUnitsEachHaveTheirOwnTransaction() throws Exception {
        ExecutorService executor = Executors.newFixedThreadPool(2);
        closeLater(executor::shutdown);
        CyclicBarrier bothHaveWritten = new CyclicBarrier(2);
        List<CompletableFuture<List<Integer>>> seen = Stream.of(1, 2)
                .map(id -> app.unitOfWork().submit(executor, unit -> {
                    insert(joining, id);
                    bothHaveWritten.await();
                    List<Integer> ids = ids(unit.get(Connection.class));
                    bothHaveWritten.await();
                    return ids;
                }))
                .toList();
        assertThat(seen).extracting(CompletableFuture::join).containsExactly(List.of(1), List.of(2));
        assertStored(1, 2);
    }

    @On.EachDatabase
    void aPoolWithAutoCommitOffGetsOneWarningAndStillCommits() throws SQLException {
        usePool(Pool.Settings.DEFAULT.withoutAutoCommit());
        app.unitOfWork().run(unit -> insert(joining, 1));
        app.unitOfWork().run(unit -> insert(joining, 2));
        assertThat(theWarning()).containsIgnoringCase("auto");
        assertStored(1, 2);
        try (Connection next = pool.dataSource().getConnection()) {
            assertThat(next.getAutoCommit()).isFalse();
        }
    }

    @On.H2
    void aConnectionForAnotherUserNeverBypassesTheTransaction() {
        begin();
        refused(() -> joining.getConnection("sa", ""));
    }

    @On.H2
    void theJoiningDataSourceUnwrapsToItselfAndToThePool() throws SQLException {
        assertThat(joining.unwrap(DataSource.class)).isSameAs(joining);
        Class<?> poolType = kind == Pool.Kind.HIKARI ? HikariDataSource.class : BasicDataSource.class;
        assertThat(joining.isWrapperFor(poolType)).isTrue();
        assertThat(joining.unwrap(poolType)).isSameAs(pool.dataSource());
    }
}
