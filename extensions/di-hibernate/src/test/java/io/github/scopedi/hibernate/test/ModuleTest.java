package io.github.scopedi.hibernate.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.hibernate.HibernateModule;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.jdbc.databases.Pool;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.NaturalIdCache;
import org.hibernate.annotations.TenantId;
import org.hibernate.cfg.Configuration;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.context.spi.TenantSchemaMapper;
import org.hibernate.engine.jdbc.connections.spi.AbstractDataSourceBasedMultiTenantConnectionProviderImpl;
import org.hibernate.engine.spi.SessionImplementor;
import org.junit.jupiter.api.Test;

class ModuleTest extends TheatreTest {
    @Test
    void theSessionIsAlsoTheEntityManagerAndBelongsToOneRequest() {
        assertThat(request.get(EntityManager.class)).isSameAs(session);
        try (Container other = app.subContainer()) {
            assertThat(other.get(Session.class)).isNotEqualTo(session);
        }
        assertThat(assertThrows(DIException.class, () -> app.get(Session.class)).kind())
                .isEqualTo(DIException.Kind.WRONG_SCOPE);
    }

    @Test
    void aDefinitionOfAnEntityManagerFactoryIsFoundLikeOneOfASessionFactory() {
        Container jpa = closeLater(Container.builder()
                .add(Def.value(DataSource.class, pool.dataSource()), Def.value(EntityManagerFactory.class, factory))
                .install(HibernateModule.create(), JdbcModule.create(), HibernateModule.create())
                .build());

        jpa.unitOfWork().run(unit -> unit.get(EntityManager.class).persist(new Theatre.Hall(1)));

        assertThat(storedHalls()).containsExactly(1);
    }

    @Test
    void aMissingFactoryStopsBuild() {
        assertThatThrownBy(() -> Container.builder()
                        .add(Def.value(DataSource.class, pool.dataSource()))
                        .install(JdbcModule.create(), HibernateModule.create())
                        .build())
                .isInstanceOf(DIException.class)
                .hasMessageContaining("HibernateModule needs an EntityManagerFactory");
    }

    @Test
    void aMissingConnectionStopsBuild() {
        assertThatThrownBy(this::start).isInstanceOf(DIException.class).hasMessageContaining("JdbcModule.create()");
    }

    @Test
    void twoNamedConnectionsWithoutAnUnnamedOneStopBuild() {
        assertThatThrownBy(() -> Container.builder()
                        .add(
                                Def.value(DataSource.class, pool.dataSource()),
                                Def.value(EntityManagerFactory.class, factory))
                        .install(
                                JdbcModule.create().named("north"),
                                JdbcModule.create().named("south"))
                        .install(HibernateModule.create())
                        .build())
                .hasMessageContainingAll("north", "south");
    }

    @Test
    void verifyNeedsNoConnectionAndWarnsOfNothing() {
        app.verify();

        assertThat(pool.driver().connections()).isEmpty();
    }

    @Test
    void aFactoryForJtaIsRefused() {
        factory = closeLater(Theatre.configuration(database)
                .setProperty("hibernate.transaction.coordinator_class", "jta")
                .setProperty("hibernate.dialect", "org.hibernate.dialect.H2Dialect")
                .setProperty("hibernate.boot.allow_jdbc_metadata_access", "false")
                .buildSessionFactory());

        assertThat(messages(catchThrowable(() -> start(JdbcModule.create())))).contains("JTA", "RESOURCE_LOCAL");
    }

    @Test
    void aFactoryThatChoosesAConnectionForEachTenantIsRefused() {
        Configuration configuration = Theatre.configuration(database);
        configuration
                .getProperties()
                .put("hibernate.multi_tenant_connection_provider", new TenantPools(pool.dataSource()));
        factory = closeLater(configuration.buildSessionFactory());

        assertThat(messages(catchThrowable(() -> start(JdbcModule.create()))))
                .contains("MultiTenantConnectionProvider");
    }

    @Test
    void theSessionCommitsTogetherWithCodeThatTakesTheJoiningDataSource() throws SQLException {
        Def<DataSource> plain = Def.value(DataSource.class, pool.dataSource()).named("pool");
        Container joining = closeLater(Container.builder()
                .add(plain, Def.value(EntityManagerFactory.class, factory))
                .install(JdbcModule.of(plain).withDataSource(), HibernateModule.create())
                .build());

        joining.unitOfWork().run(unit -> {
            unit.get(Session.class).persist(new Theatre.Hall(1));
            unit.get(Session.class).flush();
            try (Connection handle = unit.get(DataSource.class).getConnection()) {
                execute(handle, "update hall set capacity = 7");
            }
            assertThat(storedHalls()).isEmpty();
        });

        assertThat(storedCapacity()).isEqualTo(7);
    }

    @Test
    void theConnectionMayBeDecorated() throws SQLException {
        start(
                JdbcModule.create(),
                binder -> binder.decorate(Connection.class, (connection, deps) -> forwardingTo(connection)));

        jdbc(insertHall(1));
        session.persist(new Theatre.Hall(2));
        assertThat(visibleHalls()).containsExactly(1, 2);
        request.succeed();

        assertThat(storedHalls()).containsExactly(1, 2);
    }

    @Test
    void theConnectionMayBeOverriddenWithThatOfAnotherPool() {
        Pool other = newPool(database.url());
        Def<DataSource> otherPool =
                Def.value(DataSource.class, other.dataSource()).named("other");
        start(JdbcModule.create(), binder -> binder.add(otherPool).override(JdbcModule.of(otherPool)));

        session.persist(new Theatre.Hall(1));
        request.succeed();

        assertThat(storedHalls()).containsExactly(1);
        assertThat(other.driver().count("commit")).isOne();
        assertThat(pool.driver().connections()).isEmpty();
    }

    @Test
    void aConnectionThatIsNotFromJdbcModuleIsRefused() {
        DIModule plain =
                binder -> binder.override(Connection.class, Def.of(Connection.class, deps -> database.connect()));

        assertThat(messages(catchThrowable(() -> start(JdbcModule.create(), plain))))
                .contains("Define the Connection with JdbcModule");
    }

    @Test
    void aFactoryThatWasCreatedThroughJpaWorksInItsStrictMode() {
        EntityManagerFactory strict = closeLater(new PersistenceConfiguration("strict")
                .managedClass(Theatre.Hall.class)
                .managedClass(Theatre.Seat.class)
                .managedClass(Theatre.Poster.class)
                .property("jakarta.persistence.nonJtaDataSource", pool.dataSource())
                .property("hibernate.cache.use_second_level_cache", false)
                .property("hibernate.jpa.compliance", true)
                .property("hibernate.transaction.auto_close_session", true)
                .createEntityManagerFactory());
        start(JdbcModule.create(), binder -> binder.add(Def.value(EntityManagerFactory.class, strict)));
        assertThat(session.getEntityManagerFactory()).isSameAs(strict);
        SessionImplementor own = session.unwrap(SessionImplementor.class);

        session.getTransaction().begin();
        session.persist(new Theatre.Hall(1));
        session.getTransaction().commit();
        request.succeed();
        session.persist(new Theatre.Hall(2));
        SQLException refusal = refuseNextCommit();

        assertThat(chain(assertDoomed())).contains(refusal);
        assertThat(storedHalls()).containsExactly(1);
        assertThat(own.isOpenOrWaitingForAutoClose()).isFalse();
    }

    @Test
    void aFactoryThatMapsTenantsToSchemasIsRefused() {
        Configuration configuration = Theatre.configuration(database);
        TenantSchemaMapper<String> mapper = tenant -> tenant;
        configuration.getProperties().put("hibernate.multi_tenant.schema_mapper", mapper);
        factory = closeLater(configuration.buildSessionFactory());

        assertThat(messages(catchThrowable(() -> start(JdbcModule.create())))).contains("TenantSchemaMapper");
    }

    @Test
    void aFactoryWithANaturalIdCacheIsRefused() {
        factory = closeLater(Theatre.cachingConfiguration(database, "naturalIds")
                .addAnnotatedClass(Ticket.class)
                .buildSessionFactory());

        assertThat(messages(catchThrowable(() -> start(JdbcModule.create())))).contains("Ticket has @NaturalIdCache");
    }

    @Test
    void theFactorysResolverGivesTheSessionItsTenant() {
        Configuration configuration = Theatre.configuration(database);
        configuration.setCurrentTenantIdentifierResolver(new CurrentTenantIdentifierResolver<String>() {
            @Override
            public String resolveCurrentTenantIdentifier() {
                return "globe";
            }

            @Override
            public boolean validateExistingCurrentSessions() {
                return false;
            }
        });
        factory = closeLater(configuration.addAnnotatedClass(Booking.class).buildSessionFactory());
        database.execute(
                "create table booking (id int, theatre varchar(20))",
                "insert into booking values (1, 'globe'), (2, 'rose')");
        closeLater(() -> database.execute("drop table booking"));
        start(JdbcModule.create());

        assertThat(session.createQuery("select id from Booking", Integer.class).list())
                .containsExactly(1);
    }

    @Entity(name = "Booking")
    static class Booking {
        @Id
        int id;

        @TenantId
        String theatre;
    }

    @Entity
    @NaturalIdCache
    static class Ticket {
        @Id
        int id;

        @NaturalId
        String code;
    }

    private static Connection forwardingTo(Connection connection) {
        return (Connection) Proxy.newProxyInstance(
                ModuleTest.class.getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    try {
                        return method.invoke(connection, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @SuppressWarnings("serial")
    private static final class TenantPools extends AbstractDataSourceBasedMultiTenantConnectionProviderImpl<String> {
        private final DataSource pool;

        TenantPools(DataSource pool) {
            this.pool = pool;
        }

        @Override
        protected DataSource selectAnyDataSource() {
            return pool;
        }

        @Override
        protected DataSource selectDataSource(String tenant) {
            return pool;
        }
    }
}
