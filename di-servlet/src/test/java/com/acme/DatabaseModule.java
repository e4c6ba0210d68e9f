package com.acme;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import org.h2.jdbcx.JdbcConnectionPool;

public final class DatabaseModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Def<JdbcConnectionPool> pool = Def.of(
                        JdbcConnectionPool.class,
                        deps -> JdbcConnectionPool.create(deps.get("jdbc-url", String.class), "", ""))
                .closeWith(JdbcConnectionPool::dispose);

        binder.add(pool).install(JdbcModule.of(pool));
    }
}
