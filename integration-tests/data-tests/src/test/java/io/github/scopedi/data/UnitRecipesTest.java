package io.github.scopedi.data;

import static io.github.scopedi.servlet.site.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.acme.data.DatabaseModule;
import com.acme.data.Jobs;
import com.acme.data.Orders;
import com.acme.data.ReplicaModule;
import com.acme.data.Retry;
import com.acme.data.RowSecurityModule;
import com.acme.data.RowSecurityModule.Tenant;
import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.UnitOfWork;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.engines.Logs;
import io.github.scopedi.servlet.site.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.LogRecord;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The manual's recipes that need no server. */
class UnitRecipesTest {
    private Postgres postgres;
    private Container app;
    private final ScheduledExecutorService executor = Executors.newScheduledThreadPool(2);

    @RegisterExtension
    final BeforeEachCallback database = context -> postgres = Postgres.of(context);

    @BeforeEach
    void emptyTheTables() {
        postgres.execute("truncate orders, stock, note");
    }

    @AfterEach
    void stop() {
        executor.shutdownNow();
        app.shutdown(Waiting.LIMIT);
    }

    private void start(DIModule... modules) {
        app = Container.builder()
                .install(modules)
                .add(Def.value(postgres.url()).named("jdbc-url"), Def.wired(Orders.class), Def.wired(Jobs.class))
                .build();
    }

    private static DIModule pool(String url) {
        return binder -> binder.add(Def.of(DataSource.class, deps -> DatabaseModule.createPool(url)));
    }

    @Test
    void aScheduledJobCommitsEachRunAndOutlivesAFailedRun() {
        Logs.install();
        Logs.clear();
        start(new DatabaseModule());
        postgres.execute("insert into orders values ('expired tea'), ('milk'); alter table orders rename to hidden");
        try {
            var unused = app.get(Jobs.class).schedule(executor, Duration.ofMillis(20));
            eventually(() ->
                    assertThat(Logs.all()).extracting(LogRecord::getMessage).contains("The clean-up failed."));
        } finally {
            postgres.execute("alter table hidden rename to orders");
        }

        eventually(() -> assertThat(postgres.orders()).containsExactly("milk"));
    }

    @Test
    void aMessageIsAcknowledgedOnlyAfterItsCommit() throws SQLException {
        start(new DatabaseModule());
        List<List<String>> storedAtAcknowledgement = new ArrayList<>();
        Jobs.Message message = new Jobs.Message() {
            @Override
            public String item() {
                return "tea";
            }

            @Override
            public void acknowledge() {
                storedAtAcknowledgement.add(postgres.orders());
            }
        };

        app.get(Jobs.class).onMessage(message);
        assertThatThrownBy(() -> app.get(Jobs.class).onMessage(message)).isInstanceOf(DIException.class);

        assertThat(storedAtAcknowledgement).containsExactly(List.of("tea"));
    }

    @Test
    void aJobThatForgetsSucceedIsWarnedOf() throws SQLException {
        Logs.install();
        Logs.clear();
        start(new DatabaseModule());

        try (Container job = app.subContainer()) {
            job.get(Orders.class).add("tea");
        }

        assertThat(postgres.orders()).isEmpty();
        assertThat(Logs.messagesOfLibrary()).singleElement().asString().contains("Connection", "UnitOfWork");
    }

    @Test
    void twoUnitsThatDeadlockBothSucceedWithARetry() {
        start(new DatabaseModule());

        assertThat(raceWithRetries(
                        (orders, mine) -> orders.reserveStock(mine), (orders, theirs) -> orders.reserveStock(theirs)))
                .isGreaterThan(2);

        assertThat(postgres.texts("select amount from stock")).containsExactly("8", "8");
    }

    @Test
    void twoUnitsThatCannotBeSerialisedBothSucceedWithARetry() {
        start(pool(postgres.url()), JdbcModule.create().isolation(Connection.TRANSACTION_SERIALIZABLE));

        assertThat(raceWithRetries((orders, mine) -> orders.items(), (orders, theirs) -> orders.add(theirs)))
                .isGreaterThan(2);

        assertThat(postgres.orders()).containsExactly("milk", "tea");
    }

    @Test
    void anyOtherFailureIsNotRetried() {
        start(new DatabaseModule());
        AtomicInteger attempts = new AtomicInteger();

        assertThatThrownBy(() -> Retry.run(app.unitOfWork(), unit -> {
                    attempts.incrementAndGet();
                    unit.get(Orders.class).reserveStock("nothing");
                }))
                .isInstanceOf(Orders.SoldOutException.class);

        assertThat(attempts).hasValue(1);
    }

    private interface Step {
        void run(Orders orders, String item) throws Exception;
    }

    /** Lets two units take their first step, and then their second. Returns the number of attempts. */
    private int raceWithRetries(Step first, Step second) {
        postgres.execute("insert into stock values ('tea', 10), ('milk', 10)");
        AtomicInteger attempts = new AtomicInteger();
        CountDownLatch bothHaveBegun = new CountDownLatch(2);
        Stream.of(List.of("tea", "milk"), List.of("milk", "tea"))
                .map(items -> executor.submit(() -> {
                    Retry.run(app.unitOfWork(), unit -> {
                        attempts.incrementAndGet();
                        first.run(unit.get(Orders.class), items.get(0));
                        bothHaveBegun.countDown();
                        bothHaveBegun.await();
                        second.run(unit.get(Orders.class), items.get(1));
                    });
                    return items;
                }))
                .toList()
                .forEach(Waiting::awaited);
        return attempts.get();
    }

    @Test
    void eachTenantSeesOnlyItsOwnRowsInEveryTransactionOnOneConnection() throws SQLException {
        start(
                pool(postgres.url("application", "postgres")),
                new RowSecurityModule(),
                binder -> binder.add(Def.supplied(Tenant.class)));
        ((HikariDataSource) app.get(DataSource.class)).setMaximumPoolSize(1);
        UnitOfWork ofAnn = app.unitOfWork().with(Tenant.class, new Tenant("ann"));
        UnitOfWork ofBob = app.unitOfWork().with(Tenant.class, new Tenant("bob'; --"));

        ofAnn.run(ann -> {
            jooq(ann.get(Connection.class)).execute("insert into note (body) values ('of Ann')");
            ann.succeed();
            ofBob.run(bob -> jooq(bob.get(Connection.class)).execute("insert into note (body) values ('of Bob')"));

            assertThat(jooq(ann.get(Connection.class)).fetchValues("select body from note"))
                    .isEqualTo(List.of("of Ann"));
            ann.setRollbackOnly();
            assertThat(jooq(ann.get(Connection.class)).fetchValues("select body from note"))
                    .isEqualTo(List.of("of Ann"));
        });

        assertThat(postgres.texts("select tenant from note order by 1")).containsExactly("ann", "bob'; --");
        try (Connection next = app.get(DataSource.class).getConnection()) {
            assertThat(jooq(next).fetch("select body from note")).isEmpty();
        }
    }

    @Test
    void aReplicaReadsCommittedRowsAndRefusesToWrite() throws SQLException {
        start(
                new DatabaseModule(),
                new ReplicaModule(),
                binder -> binder.add(Def.value(postgres.url()).named("replica-url")));
        postgres.execute("insert into orders values ('tea')");

        app.unitOfWork().run(unit -> {
            unit.get(Orders.class).add("milk");
            assertThat(jooq(unit.get("replica", Connection.class)).fetchValues("select item from orders"))
                    .isEqualTo(List.of("tea"));
        });
        assertThatThrownBy(() -> app.unitOfWork()
                        .run(unit -> jooq(unit.get("replica", Connection.class)).execute("delete from orders")))
                .hasMessageContaining("read-only");

        assertThat(postgres.orders()).containsExactly("milk", "tea");
    }

    @Test
    void twoDatabasesCommitOneAfterTheOtherSoOnlyOneMayStoreItsWork() throws SQLException {
        Def<DataSource> archive = Def.of(deps -> DatabaseModule.createPool(postgres.url("postgres", "archive")));
        start(new DatabaseModule(), JdbcModule.of(archive).named("archive"), binder -> binder.add(archive));
        postgres.execute("insert into orders values ('tea')");

        assertThatThrownBy(() -> app.unitOfWork().run(unit -> {
                    unit.get(Orders.class).add("tea"); // fails only at its commit
                    jooq(unit.get("archive", Connection.class))
                            .execute("create table archived as select 'tea' as item");
                }))
                .isInstanceOf(DIException.class);

        try (Connection connection = app.get(archive).getConnection()) {
            assertThat(jooq(connection).fetchValues("select item from archived"))
                    .isEqualTo(List.of("tea"));
        }
    }

    private static DSLContext jooq(Connection connection) {
        return DSL.using(connection, SQLDialect.POSTGRES);
    }
}
