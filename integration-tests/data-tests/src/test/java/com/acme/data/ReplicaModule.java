package com.acme.data;

import static com.acme.data.DatabaseModule.createPool;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.jdbc.JdbcModule;
import javax.sql.DataSource;

public final class ReplicaModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Key<DataSource> replica = Key.of(DataSource.class).named("replica-pool");
        binder.add(Def.of(replica, deps -> createPool(deps.get("replica-url", String.class))));
        binder.install(JdbcModule.of(replica).named("replica").readOnly());
    }
}
