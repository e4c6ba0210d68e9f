package com.acme.dropwizard;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.jaxrs.Rest;

final class ShopModule implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.install(Rest.module(OrdersResource.class));
        binder.add(Def.wired(OpeningHours.class), Def.wired(Orders.class), Def.wired(Journal.class));
    }
}
