package com.acme.bank;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jdbc.JdbcModule;
import io.github.scopedi.servlet.DI;
import javax.sql.DataSource;

public final class BankModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(DI.jndi(DataSource.class, "jdbc/bank"));
        binder.install(JdbcModule.create());
        binder.add(Def.wired(Accounts.class));

        binder.install(DI.sessionModule());
        binder.install(DI.elModule());
        binder.add(Def.wired(User.class).named("user"));

        binder.install(DI.web()
                .serve("/login", LoginServlet.class)
                .filter("/account/*", LoginFilter.class)
                .serve("/account/transfers", TransfersServlet.class));
    }
}
