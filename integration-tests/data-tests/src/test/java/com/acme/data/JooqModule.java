package com.acme.data;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;

public final class JooqModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.of(DSLContext.class, deps -> DSL.using(deps.get(DataSource.class), SQLDialect.POSTGRES)));
    }
}
