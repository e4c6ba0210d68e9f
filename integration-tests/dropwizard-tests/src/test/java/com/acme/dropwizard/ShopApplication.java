package com.acme.dropwizard;

import io.dropwizard.core.Application;
import io.dropwizard.core.setup.Environment;
import io.dropwizard.db.ManagedDataSource;
import io.dropwizard.lifecycle.AutoCloseableManager;
import io.dropwizard.lifecycle.Managed;
import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.DIFeature;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DIFilter;
import java.time.Duration;
import javax.sql.DataSource;

public final class ShopApplication extends Application<ShopConfiguration> {
    @Override
    public void run(ShopConfiguration configuration, Environment environment) {
        ManagedDataSource pool = configuration.database.build(environment.metrics(), "shop");
        Container app = Container.builder()
                .add(Def.value(DataSource.class, pool))
                .install(JdbcModule.create(), new ShopModule())
                .build();

        // Dropwizard stops these in reverse order: your managed objects, then the container, then the pool.
        environment.lifecycle().manage(pool);
        environment.lifecycle().manage(new AutoCloseableManager(() -> app.shutdown(Duration.ofSeconds(20))));
        app.all(Managed.class).forEach(environment.lifecycle()::manage);

        new DIFilter(app).register(environment.getApplicationContext().getServletContext());
        environment.jersey().register(DIFeature.class);
    }
}
