package io.github.scopedi.jdbc.test;

import static io.github.scopedi.jdbc.test.Sql.ids;
import static io.github.scopedi.jdbc.test.Sql.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Pool;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the module defines, and what {@code build()} says about it. */
@SuppressWarnings("UnusedVariable") // the wired classes only have to ask for their dependencies
class ModuleTest extends DatabaseTest {
    public static final class LegacyDao {
        @Inject
        public LegacyDao(DataSource source) {}
    }

    public static final class LegacyReport {
        @Inject
        public Provider<DataSource> source;
    }

    public static final class Repository {
        @Inject
        public Repository(Connection connection) {}
    }

    @Test
    void aMissingDataSourceStopsTheBuild() {
        DIException failure = failureOfBuilding(Container.builder().install(JdbcModule.create()));
        assertThat(failure.kind()).isEqualTo(DIException.Kind.NOT_FOUND);
        assertThat(failure).hasMessageContaining("DataSource");
    }

    @Test
    void aMissingNamedPoolStopsTheBuild() {
        assertThat(failureOfBuilding(Container.builder().install(MODULE))).hasMessageContaining("pool");
    }

    @Test
    void aJoiningDataSourceWithoutAPoolIsRefusedWithTheFix() {
        assertThatThrownBy(() -> Container.builder()
                        .install(JdbcModule.create().withDataSource())
                        .build())
                .hasMessageContaining("of(");
    }

    @Test
    void aJoiningDataSourceCannotBeItsOwnPool() {
        assertThatThrownBy(() -> Container.builder()
                        .install(JdbcModule.of(Key.of(DataSource.class)).withDataSource())
                        .build())
                .hasMessageContaining("DataSource");
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, Connection.TRANSACTION_NONE, 3, 16})
    void aNumberThatIsNoIsolationLevelIsRefused(int level) {
        assertThatThrownBy(() -> JdbcModule.create().isolation(level))
                .isInstanceOfAny(IllegalArgumentException.class, DIException.class);
    }

    @Test
    void nullArgumentsAreRefusedAtOnce() {
        assertThrows(NullPointerException.class, () -> JdbcModule.of(null));
        assertThrows(NullPointerException.class, () -> MODULE.named(null));
        assertThrows(NullPointerException.class, () -> MODULE.onBegin(null));
    }

    @On.EachDatabase
    void createUsesTheContainersDataSource() throws SQLException {
        start(JdbcModule.create(), plainDataSource());
        beginWith(1);
        assertStored();
        assertSucceedsWith(1);
    }

    @On.H2
    void thePoolMayBeGivenByItsDefinition() throws SQLException {
        Def<DataSource> definition = Def.of(deps -> pool.dataSource());
        start(binder -> binder.add(definition), JdbcModule.of(definition).withDataSource());
        begin();
        insert(joining, 1);
        assertStored();
        assertSucceedsWith(1);
    }

    @On.H2
    void eachRequestHasOneConnectionWhichItsSubContainersShare() {
        Connection connection = begin();
        try (Container part = request.subContainer();
                Container other = app.subContainer()) {
            assertThat(part.get(Connection.class)).isSameAs(connection);
            assertThat(other.get(Connection.class)).isNotSameAs(connection);
        }
        assertThat(assertThrows(DIException.class, () -> app.get(Connection.class))
                        .kind())
                .isEqualTo(DIException.Kind.WRONG_SCOPE);
    }

    @On.H2
    void aNamedModuleDefinesNoUnnamedConnectionAndNoDataSource() {
        start(JdbcModule.of(POOL).named("orders"));
        assertThat(app.defines(Key.of(Connection.class).named("orders"))).isTrue();
        assertThat(app.definitions())
                .filteredOn(def -> def.name().isEmpty())
                .flatExtracting(Def::types)
                .doesNotContain(Connection.class, DataSource.class);
    }

    @On.H2
    void aNamedModulesJoiningDataSourceIsStillUnnamed() throws SQLException {
        start(MODULE.named("orders"));
        app.unitOfWork().run(unit -> {
            insert(joining, 1);
            assertThat(ids(unit.get("orders", Connection.class))).containsExactly(1);
            assertStored();
        });
        assertStored(1);
    }

    @On.H2
    void aModifierLeavesTheOriginalModuleAsItWas() throws SQLException {
        JdbcModule original = JdbcModule.of(POOL);
        assertThat(List.of(original.readOnly(), original.named("other"), original.withDataSource()))
                .doesNotContain(original);
        start(original);
        beginWith(1);
        assertThat(joining).isSameAs(pool.dataSource());
        assertSucceedsWith(1);
    }

    @On.H2
    void twoModulesWithTheSameNameStopTheBuild() {
        DIException failure = assertThrows(
                DIException.class,
                () -> start(JdbcModule.of(POOL), JdbcModule.of(POOL).readOnly()));
        assertThat(failure.kind()).isEqualTo(DIException.Kind.DUPLICATE);
    }

    @On.H2
    void oneModuleServesTwoApplicationsIndependently() throws SQLException {
        DataSource ofTheFirstApplication = joining;
        usePool(Pool.Settings.DEFAULT);
        beginWith(1);
        insert(ofTheFirstApplication, 2);
        assertFailureLeaves(2);
    }

    @On.H2
    void oneWarningNamesTheClassesThatBypassTheTransaction() {
        start(JdbcModule.create(), plainDataSource(), wiredClasses());
        assertThat(theWarning()).contains("LegacyDao", "LegacyReport").doesNotContain("Repository");
    }

    @On.H2
    void classesThatInjectTheJoiningDataSourceGetNoWarning() {
        start(MODULE, wiredClasses());
        assertThat(log.take()).isEmpty();
    }

    @On.H2
    void buildingAndVerifyingBorrowNothingAndLogNothing() {
        app.verify();
        assertThat(driver.connections()).isEmpty();
        assertThat(log.take()).isEmpty();
    }

    @On.H2
    void theJoiningDataSourceDoesNotLoosenTheScopeChecks() {
        DIException failure = assertThrows(
                DIException.class, () -> start(MODULE, binder -> binder.add(Def.wired(SingletonWithAProvider.class))));
        assertThat(failure.kind()).isEqualTo(DIException.Kind.WRONG_SCOPE);
    }

    @Singleton
    public static final class SingletonWithAProvider {
        @Inject
        public Provider<Connection> connection;
    }

    @On.H2
    void closingTheApplicationLeavesAPoolThatItDoesNotOwnOpen() throws SQLException {
        app.unitOfWork().run(unit -> insert(joining, 1));
        app.close();
        insert(pool.dataSource(), 2);
        assertStored(1, 2);
    }

    @On.H2
    void aClassThatInjectsAnotherDataSourceGetsNoWarning() {
        Def<DataSource> reports = Def.value(DataSource.class, pool.dataSource()).qualified(Reports.class);
        start(JdbcModule.create(), plainDataSource(), binder -> binder.add(reports, Def.wired(ReportDao.class)));
        assertThat(log.take()).isEmpty();
    }

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    public @interface Reports {}

    public static final class ReportDao {
        @Inject
        public ReportDao(@Reports DataSource source) {}
    }

    @On.H2
    void severalOnBeginActionsRunInTheOrderAdded() throws SQLException {
        start(MODULE.onBegin((connection, resolver) -> insert(connection, 1))
                .onBegin((connection, resolver) ->
                        insert(connection, ids(connection).get(0) + 1)));
        beginWith(3);
        assertSucceedsWith(1, 2, 3);
    }

    @On.H2
    void eachTenantMayHaveItsOwnPool() throws SQLException {
        Scope tenant = new Scope("tenant");
        Key<DataSource> ofTheTenant = Key.of(DataSource.class).named("tenant's pool");
        AtomicReference<Container> acme = new AtomicReference<>();
        start(
                JdbcModule.of(ofTheTenant).withDataSource(),
                binder -> binder.lazyScope(tenant, request -> acme.get())
                        .add(Def.of(ofTheTenant, deps -> pool.dataSource())
                                .in(tenant)
                                .keepOpen()));
        acme.set(app.open(tenant, setup -> {}));
        app.unitOfWork().run(unit -> insert(joining, 1));
        assertStored(1);
    }

    private DIModule plainDataSource() {
        return binder -> binder.add(Def.value(DataSource.class, pool.dataSource()));
    }

    private static DIModule wiredClasses() {
        return binder ->
                binder.add(Def.wired(LegacyDao.class), Def.wired(LegacyReport.class), Def.wired(Repository.class));
    }

    private static DIException failureOfBuilding(ContainerBuilder builder) {
        return assertThrows(DIException.class, builder::build);
    }
}
