package io.github.scopedi.migration;

import com.acme.books.Deliveries;
import com.acme.books.Logins;
import com.acme.books.StoredDeliveries;
import com.acme.books.StoredLogins;
import com.google.inject.persist.PersistFilter;
import com.google.inject.persist.jpa.JpaPersistModule;
import com.google.inject.persist.jpa.JpaPersistOptions;
import com.google.inject.servlet.ServletModule;
import java.util.Map;
import javax.sql.DataSource;

/** The bookshop's database before the move. */
final class GuiceDatabase extends ServletModule {
    private final DataSource pool;

    GuiceDatabase(DataSource pool) {
        this.pool = pool;
    }

    @Override
    protected void configureServlets() {
        install(new JpaPersistModule("books", JpaPersistOptions.builder().build())
                .properties(Map.of("jakarta.persistence.nonJtaDataSource", pool)));
        filter("/*").through(PersistFilter.class);
        bind(Logins.class).to(StoredLogins.class);
        bind(Deliveries.class).to(StoredDeliveries.class);
    }
}
