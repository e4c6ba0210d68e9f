package com.acme.baskets;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;

public final class BasketModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(DI.servletModule());
        binder.add(Def.wired(Basket.class).in(Scope.REQUEST).onSuccess(Basket::store));
    }
}
