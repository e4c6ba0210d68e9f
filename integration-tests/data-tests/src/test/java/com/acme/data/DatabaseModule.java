package com.acme.data;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import javax.sql.DataSource;

/** The smallest set-up: a pool, and the module. */
public final class DatabaseModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.of(DataSource.class, deps -> createPool(deps.get("jdbc-url", String.class))));
        binder.install(JdbcModule.create());
    }

    public static HikariDataSource createPool(String url) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        return pool;
    }
}
