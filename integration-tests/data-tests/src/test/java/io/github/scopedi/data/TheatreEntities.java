package io.github.scopedi.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.hibernate.HibernateModule;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import javax.sql.DataSource;

/** Puts Hibernate on the theatre's tables. */
final class TheatreEntities implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(HibernateModule.create());
        binder.add(Def.of(
                        EntityManagerFactory.class,
                        deps -> new PersistenceConfiguration("theatre")
                                .managedClass(Hall.class)
                                .managedClass(Seat.class)
                                .property("jakarta.persistence.nonJtaDataSource", deps.get("pool", DataSource.class))
                                .createEntityManagerFactory())
                .eager());
    }
}
