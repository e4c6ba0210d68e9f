package io.github.scopedi.example;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.monitor.Monitor;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.DIInspectorServlet;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;

/** Defines the routes, and the classes that their servlets inject. */
final class LedgerModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(Def.wired(Accounts.class), Def.wired(Transfers.class), Def.wired(TransferOrder.class));
        binder.add(Def.of(JsonBody.class, deps -> UploadFilter.body(deps.get(HttpServletRequest.class)))
                .in(Scope.REQUEST));
        binder.install(new Monitor().warnAfter(Duration.ofSeconds(30)));
        binder.install(DI.web()
                .filter("/*", HostFilter.class)
                .filter("/*", RouteFilter.class)
                .filter("/api/*", UploadFilter.class)
                .serve("/api/accounts/*", AccountServlet.class)
                .serve("/api/transfers", TransferServlet.class)
                .serve("/api/connections", StatusServlet.class)
                .serve("/api/pool", StatusServlet.class)
                .serve("/di", DIInspectorServlet.class)
                .serve("/", PageServlet.class));
    }
}
