package com.acme.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.sql.Connection;
import java.sql.Savepoint;
import org.jooq.Configuration;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.Transaction;
import org.jooq.TransactionContext;
import org.jooq.TransactionProvider;
import org.jooq.impl.DefaultConfiguration;
import org.jooq.impl.DefaultConnectionProvider;

public final class JooqModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Configuration shared = new DefaultConfiguration().set(SQLDialect.POSTGRES);

        binder.add(Def.of(DSLContext.class, deps -> {
                    var connection = new DefaultConnectionProvider(deps.get(Connection.class));
                    return shared.derive(connection)
                            .derive(new Savepoints(connection))
                            .dsl();
                })
                .in(Scope.REQUEST));
    }

    /** Makes each of jOOQ's transactions a part of the request's. */
    private record Savepoints(DefaultConnectionProvider connection) implements TransactionProvider {
        private record Begun(Savepoint savepoint) implements Transaction {}

        @Override
        public void begin(TransactionContext context) {
            context.transaction(new Begun(connection.setSavepoint()));
        }

        @Override
        public void commit(TransactionContext context) {
            connection.releaseSavepoint(((Begun) context.transaction()).savepoint());
        }

        @Override
        public void rollback(TransactionContext context) {
            if (context.transaction() instanceof Begun begun) {
                connection.rollback(begun.savepoint());
            }
        }
    }
}
