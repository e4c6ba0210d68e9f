package com.acme.data;

import static com.acme.data.DatabaseModule.createPool;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.jdbc.JdbcModule;
import javax.sql.DataSource;

/** The set-up for code that takes a {@code DataSource}. */
public final class JoiningModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Key<DataSource> pool = Key.of(DataSource.class).named("pool");
        binder.add(Def.of(pool, deps -> createPool(deps.get("jdbc-url", String.class))));
        binder.install(JdbcModule.of(pool).withDataSource());
    }
}
