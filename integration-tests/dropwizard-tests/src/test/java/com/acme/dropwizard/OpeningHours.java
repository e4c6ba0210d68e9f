package com.acme.dropwizard;

import io.dropwizard.lifecycle.Managed;
import io.github.scopedi.UnitOfWork;
import jakarta.inject.Singleton;
import java.sql.SQLException;

/** A managed object that uses the database both when it starts and when it stops. */
@Singleton
public record OpeningHours(UnitOfWork unitOfWork, Journal journal) implements Managed {
    @Override
    public void start() throws SQLException {
        unitOfWork.run(unit -> unit.get(Orders.class).add("opened"));
        journal.note("managed started");
    }

    @Override
    public void stop() throws SQLException {
        unitOfWork.run(unit -> unit.get(Orders.class).add("closed"));
        journal.note("managed stopped");
    }
}
