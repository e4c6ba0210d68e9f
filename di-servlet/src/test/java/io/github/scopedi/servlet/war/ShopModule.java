package io.github.scopedi.servlet.war;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import java.util.concurrent.atomic.AtomicInteger;

public final class ShopModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        Reception.define(binder);
        binder.add(
                Def.of(AtomicInteger.class, deps -> new AtomicInteger()).named("made"),
                Def.of(AtomicInteger.class, deps -> new AtomicInteger()).named("closed"),
                Def.wired(Visit.class).in(Scope.REQUEST));
    }
}
