package io.github.scopedi.servlet.site;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;

/** A ledger for the application, and a probe for each request. */
public final class ProbeModule implements DIModule {
    public static final Def<Probe> PROBE = Def.of(
                    Probe.class, deps -> deps.get(Ledger.class).newProbe())
            .named("probe")
            .in(Scope.REQUEST)
            .onFailure(Probe::fail);

    @Override
    public void configure(Binder binder) {
        binder.add(Def.of(Ledger.class, deps -> new Ledger()), PROBE);
    }
}
