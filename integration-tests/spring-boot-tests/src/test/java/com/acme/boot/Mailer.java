package com.acme.boot;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;

/** An object of the application's container, with each callback that Spring knows too. */
@Singleton
public final class Mailer implements AutoCloseable {
    private final Warehouse warehouse;

    @Inject
    Mailer(Warehouse warehouse) {
        this.warehouse = warehouse;
    }

    @PostConstruct
    void start() {
        warehouse.note("mailer started");
    }

    @PreDestroy
    void stop() {
        warehouse.note("mailer stopped");
    }

    @Override
    public void close() {
        warehouse.note("mailer closed");
    }
}
