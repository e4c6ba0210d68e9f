package io.github.scopedi.example;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import jakarta.servlet.http.HttpServletRequest;

/** The objects of one request. Those that reach the database share that request's connection, and so its transaction. */
final class LedgerModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.add(
                Def.wired(Sql.class).in(Scope.REQUEST),
                Def.wired(AccountRepository.class).in(Scope.REQUEST),
                Def.wired(TransferRepository.class).in(Scope.REQUEST),
                Def.wired(LedgerService.class).in(Scope.REQUEST),
                Def.of(String.class, deps -> CorrelationFilter.idOf(deps.get(HttpServletRequest.class)))
                        .named("correlation-id")
                        .in(Scope.REQUEST));
    }
}
