package com.acme.books;

import com.google.inject.Inject;
import com.google.inject.Provider;
import com.google.inject.Singleton;
import com.google.inject.name.Named;

/** One for the shop, which serves whoever's request is on the thread. */
@Singleton
public class Till {
    private final Provider<Basket> basket;
    private final Line.Factory lines;

    @Inject
    private jakarta.inject.Provider<Customer> customer;

    @Inject(optional = true)
    @Named("greeting")
    private String greeting = "Thank you";

    @Inject
    Till(Provider<Basket> basket, Line.Factory lines) {
        this.basket = basket;
        this.lines = lines;
    }

    void add(String title, int copies) {
        basket.get().lines.add(lines.create(title, "for " + customer.get().name(), copies));
    }

    String receipt() {
        return greeting + ", " + customer.get().name() + ": "
                + basket.get().lines.stream().map(Line::describe).toList();
    }
}
