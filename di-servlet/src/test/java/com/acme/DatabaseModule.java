package com.acme;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.sql.Connection;
import org.h2.jdbcx.JdbcConnectionPool;

public final class DatabaseModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Def<JdbcConnectionPool> pool = Def.of(
                        JdbcConnectionPool.class,
                        deps -> JdbcConnectionPool.create(deps.get("jdbc-url", String.class), "", ""))
                .closeWith(JdbcConnectionPool::dispose);

        Def<Connection> connection = Def.of(
                        Connection.class, deps -> deps.get(pool).getConnection())
                .named("connection")
                .in(Scope.REQUEST)
                .onInit(borrowed -> borrowed.setAutoCommit(false))
                .onSuccess(Connection::commit)
                .closeWith(borrowed -> {
                    try (borrowed) {
                        borrowed.rollback();
                    }
                });

        binder.add(pool, connection);
    }
}
