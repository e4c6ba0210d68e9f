package io.github.scopedi.migration;

import com.acme.books.Line;
import com.acme.books.ListPrices;
import com.acme.books.Member;
import com.acme.books.PricedLine;
import com.acme.books.Prices;
import com.acme.books.ShopServlet;
import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Provides;
import io.github.scopedi.jaxrs.Rest;
import io.github.scopedi.registry.TypeRegistry;
import io.github.scopedi.servlet.DI;

/** The bookshop's module after the move. */
final class Bookshop implements DIModule {
    @Override
    public void configure(Binder binder) {
        binder.allowNarrowerProviders();
        binder.autowire(TypeRegistry.ofPackages("com.acme.books"));
        binder.bind(Prices.class, ListPrices.class);
        binder.add(Def.value("100").named("cents.per.letter"));
        binder.add(Def.assisted(Line.Factory.class, PricedLine.class));
        binder.provide(new Features());
        binder.install(new InjectorModule());
        binder.install(Rest.module(TypeRegistry.ofPackages("com.acme.books.api")));
        binder.install(DI.web().serve("/*", ShopServlet.class));
    }

    @Provides
    @Member
    Prices memberPrices(Prices list) {
        return title -> list.centsFor(title) / 2;
    }
}
