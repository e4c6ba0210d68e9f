package io.github.scopedi.migration;

import com.acme.books.Commands;
import com.acme.books.Line;
import com.acme.books.ListPrices;
import com.acme.books.Member;
import com.acme.books.PricedLine;
import com.acme.books.Prices;
import com.acme.books.Services;
import com.acme.books.ShopServlet;
import com.google.inject.Provides;
import com.google.inject.assistedinject.FactoryModuleBuilder;
import com.google.inject.name.Names;
import com.google.inject.servlet.ServletModule;
import jakarta.servlet.http.HttpServlet;

/** The bookshop's module before the move. */
final class GuiceBookshop extends ServletModule {
    private final HttpServlet jersey;

    GuiceBookshop(HttpServlet jersey) {
        this.jersey = jersey;
    }

    @Override
    protected void configureServlets() {
        bind(Prices.class).to(ListPrices.class);
        bindConstant().annotatedWith(Names.named("cents.per.letter")).to("100");
        install(new FactoryModuleBuilder()
                .implement(Line.class, PricedLine.class)
                .build(Line.Factory.class));
        install(new Features());
        // The bridge to Jersey sees only explicit bindings.
        bind(Services.class);
        bind(Commands.class);
        serve("/api/*").with(jersey);
        serve("/*").with(ShopServlet.class);
    }

    @Provides
    @Member
    Prices memberPrices(Prices list) {
        return title -> list.centsFor(title) / 2;
    }
}
