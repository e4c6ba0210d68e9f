package com.acme.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import jakarta.persistence.EntityManager;
import jakarta.persistence.RollbackException;
import java.sql.Connection;
import javax.sql.DataSource;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

public final class HibernateModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Def<SessionFactory> factory = Def.of(
                        SessionFactory.class,
                        deps -> new HibernatePersistenceConfiguration("theatre")
                                .managedClasses(Hall.class, Seat.class)
                                .property(JdbcSettings.JAKARTA_NON_JTA_DATASOURCE, deps.get(DataSource.class))
                                .createEntityManagerFactory())
                .eager();

        Def<Session> session = Def.of(
                        Session.class,
                        deps -> deps.get(factory)
                                .withOptions()
                                .connection(deps.get(Connection.class))
                                .openSession())
                .as(EntityManager.class)
                .in(Scope.REQUEST)
                .onInit(Session::beginTransaction)
                .onSuccess(HibernateModule::commit)
                .closeWith(open -> {
                    try (open) {
                        if (open.getTransaction().isActive()) {
                            open.getTransaction().rollback();
                        }
                    }
                });

        binder.add(factory, session);
    }

    private static void commit(Session session) {
        if (session.getTransaction().getRollbackOnly()) {
            throw new RollbackException("The transaction is marked for rollback");
        }
        session.doWork(ConnectionModule::requireNotAborted);
        session.getTransaction().commit();
    }
}
