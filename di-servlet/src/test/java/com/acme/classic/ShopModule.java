package com.acme.classic;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import javax.sql.DataSource;

public final class ShopModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(DI.jndi(DataSource.class, "jdbc/shop"))
                .install(JdbcModule.create(), DI.sessionModule(), DI.elModule())
                .add(
                        Def.wired(User.class).named("user"),
                        Def.wired(Orders.class).named("orders"))
                .install(DI.web().listen(LogoutListener.class))
                .allowNarrowerProviders();
    }
}
