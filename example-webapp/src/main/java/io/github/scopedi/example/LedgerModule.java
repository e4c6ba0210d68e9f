package io.github.scopedi.example;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIInspectorServlet;

/** The filters and servlets that the container makes, and the classes that they take. */
final class LedgerModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.wired(Accounts.class), Def.wired(JsonBody.class), Def.wired(TransferOrder.class));
        binder.install(DI.web()
                .filter("/*", CorrelationFilter.class)
                .filter("/*", HostFilter.class)
                .filter("/*", RouteFilter.class)
                .serve("/api/accounts/*", AccountServlet.class)
                .serve("/api/transfers", TransferServlet.class)
                .serve("/api/connections", StatusServlet.class)
                .serve("/api/pool", StatusServlet.class)
                .serve("/di", DIInspectorServlet.class)
                .serve("/", PageServlet.class));
    }
}
