package com.acme.orders;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.jdbc.JdbcModule;
import jakarta.servlet.ServletContext;
import javax.sql.DataSource;

public class OrdersModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(Rest.module(OrdersResource.class, SqlMapper.class));
        binder.add(Def.of(DataSource.class, deps ->
                (DataSource) deps.get(ServletContext.class).getAttribute("database")));
        binder.install(JdbcModule.create());
    }
}
