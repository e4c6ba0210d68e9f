package com.acme.data;

import com.zaxxer.hikari.HikariDataSource;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

public final class ConnectionModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Def<HikariDataSource> pool = Def.of(HikariDataSource.class, deps -> {
            HikariDataSource hikari = new HikariDataSource();
            hikari.setJdbcUrl(deps.get("jdbc-url", String.class));
            return hikari;
        });

        Def<Connection> connection = Def.of(
                        Connection.class, deps -> deps.get(pool).getConnection())
                .in(Scope.REQUEST)
                .onInit(borrowed -> borrowed.setAutoCommit(false))
                .onSuccess(ConnectionModule::requireNotAborted)
                .onSuccess(Connection::commit)
                .closeWith(borrowed -> {
                    try (borrowed) {
                        borrowed.rollback();
                    }
                });

        binder.add(pool, connection);
    }

    /** Throws if PostgreSQL would take a commit for a rollback. */
    static void requireNotAborted(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("select 1");
        }
    }
}
