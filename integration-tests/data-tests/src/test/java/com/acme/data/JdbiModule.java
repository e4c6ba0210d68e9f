package com.acme.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import jakarta.inject.Provider;
import java.sql.Connection;
import org.jdbi.v3.core.ConnectionFactory;
import org.jdbi.v3.core.Jdbi;

public final class JdbiModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.allowNarrowerProviders();
        binder.add(Def.of(Jdbi.class, deps -> Jdbi.create(new Lent(deps.provider(Connection.class)))));
    }

    private record Lent(Provider<Connection> ofRequest) implements ConnectionFactory {
        @Override
        public Connection openConnection() {
            return ofRequest.get();
        }

        @Override
        public void closeConnection(Connection connection) {} // its container does
    }
}
