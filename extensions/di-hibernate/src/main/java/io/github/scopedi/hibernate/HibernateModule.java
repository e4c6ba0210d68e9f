package io.github.scopedi.hibernate;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.jdbc.spi.SharedTransaction;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Tags;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.SQLException;
import org.hibernate.Session;
import org.hibernate.engine.spi.SessionFactoryImplementor;

/**
 * Defines a request-scoped {@code Session}, which is also the {@code EntityManager}. The session works in the
 * transaction of the unnamed {@code Connection} of {@code di-jdbc}, so Hibernate and plain JDBC commit together.
 *
 * <pre>{@code
 * binder.install(JdbcModule.create(), HibernateModule.create());
 * binder.add(Def.of(EntityManagerFactory.class, deps -> Persistence.createEntityManagerFactory(
 *         "shop", Map.of("jakarta.persistence.nonJtaDataSource", deps.get(DataSource.class)))));
 * }</pre>
 *
 * <ul>
 *   <li>Injecting the session borrows no connection.
 *   <li>Every {@link Container#succeed()} flushes the session and commits, whatever the session's flush mode is.
 *   <li>Lazy loading works until the request ends. After that, the session and its queries throw an
 *       {@link IllegalStateException}.
 *   <li>The session's {@code close()}, and its transaction's {@code begin()} and {@code commit()}, do nothing.
 *   <li>After the transaction's {@code rollback()} or {@code setRollbackOnly()}, {@code succeed()} fails. It also fails
 *       after an exception for which Hibernate marks the transaction for rollback, even if you catch that exception.
 *   <li>{@link Container#setRollbackOnly()} undoes the work without failing the request. It also clears the session, so
 *       you have to reload any entity that the page needs.
 *   <li>{@code doWork} and {@code runWithConnection} give you the request's {@code Connection}.
 *   <li>The second-level cache gets only committed data. For that reason, {@code @NaturalIdCache} is refused.
 * </ul>
 *
 * <p>Like every Hibernate session, this session is for one thread at a time. Give each parallel task a
 * {@link io.github.scopedi.UnitOfWork}, which has a session of its own. The module needs Hibernate ORM 7.4, and does
 * not support JTA.
 */
public final class HibernateModule implements DIModule {
    private static final HibernateModule INSTANCE = new HibernateModule();

    private HibernateModule() {}

    /**
     * Returns the module. The container must define the unnamed {@code Connection} with {@code JdbcModule}, and an
     * {@code EntityManagerFactory} or a {@code SessionFactory} for the same database. If either definition is missing,
     * {@code build()} fails.
     */
    public static HibernateModule create() {
        return INSTANCE;
    }

    @Override
    public void configure(Binder binder) {
        binder.add(Def.of(Session.class, HibernateModule::openSession)
                .as(EntityManager.class)
                .in(Scope.REQUEST)
                .keepOpen()
                .tagged(Tags.PARTICIPANT));
        binder.onStart(started -> requireDefinitions(started.container()));
    }

    private static void requireDefinitions(Container container) {
        if (!container.defines(Key.of(EntityManagerFactory.class))) {
            throw Errors.noFactory();
        }
        if (!container.defines(Key.of(Connection.class))) {
            throw Errors.noConnection();
        }
        // Asking for a provider creates nothing, but throws if several definitions fit.
        container.provider(EntityManagerFactory.class);
        container.provider(Connection.class);
    }

    private static Session openSession(Resolver deps) throws Exception {
        SessionFactoryImplementor factory = SupportedFactories.unwrap(deps.get(EntityManagerFactory.class));
        Connection connection = deps.get(Connection.class);
        HibernateSession session =
                deps.manage(new HibernateSession(factory, transactionOf(connection), deps.container()));
        Containers.enlist(deps, session);
        return SessionProxy.create(session, connection);
    }

    private static SharedTransaction transactionOf(Connection connection) {
        try {
            return SharedTransaction.of(connection);
        } catch (SQLException e) {
            throw Errors.foreignConnection(e);
        }
    }
}
