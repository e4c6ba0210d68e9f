package io.github.scopedi.migration;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.hibernate.HibernateModule;
import io.github.scopedi.jdbc.JdbcModule;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.Map;
import javax.sql.DataSource;

/** Takes the place of guice-persist's {@code JpaPersistModule}. */
record Database(DataSource pool) implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.value(DataSource.class, pool));
        binder.install(JdbcModule.create(), HibernateModule.create());
        binder.add(Def.of(EntityManagerFactory.class, deps -> createFactory()).eager());
    }

    private EntityManagerFactory createFactory() {
        return Persistence.createEntityManagerFactory("books", Map.of("jakarta.persistence.nonJtaDataSource", pool));
    }
}
