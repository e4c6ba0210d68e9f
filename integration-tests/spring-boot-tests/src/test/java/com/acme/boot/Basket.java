package com.acme.boot;

import io.github.scopedi.RequestScoped;
import jakarta.inject.Inject;

/** An object of the request's container. It is not final, as Spring makes a proxy for it. */
@RequestScoped
public class Basket implements AutoCloseable {
    private final Warehouse warehouse;

    @Inject
    Basket(Warehouse warehouse) {
        this.warehouse = warehouse;
    }

    public void fill() {
        warehouse.note("basket filled");
    }

    @Override
    public void close() {
        warehouse.note("basket closed");
    }
}
