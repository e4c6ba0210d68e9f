package com.acme.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;

public final class JdbiModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.of(Jdbi.class, deps -> Jdbi.create(deps.get(DataSource.class))));
    }
}
