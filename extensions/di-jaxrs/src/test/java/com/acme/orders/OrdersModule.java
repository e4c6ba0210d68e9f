package com.acme.orders;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.Rest;
import jakarta.servlet.ServletContext;
import java.sql.Connection;
import javax.sql.DataSource;

public class OrdersModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(Rest.module(OrdersResource.class, SqlMapper.class));
        binder.add(Def.of(
                        Connection.class,
                        deps -> ((DataSource) deps.get(ServletContext.class).getAttribute("database")).getConnection())
                .in(Scope.REQUEST)
                .onInit(opened -> opened.setAutoCommit(false))
                .onSuccess(Connection::commit));
    }
}
