package io.github.scopedi.migration;

import com.acme.books.Deliveries;
import com.acme.books.Logins;
import com.acme.books.StoredDeliveries;
import com.acme.books.StoredLogins;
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
        binder.bind(Logins.class, StoredLogins.class);
        binder.bind(Deliveries.class, StoredDeliveries.class);
    }

    private EntityManagerFactory createFactory() {
        return Persistence.createEntityManagerFactory("books", Map.of("jakarta.persistence.nonJtaDataSource", pool));
    }
}
