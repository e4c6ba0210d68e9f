package io.github.scopedi.benchmarks.graph;

import jakarta.inject.Inject;

@PerRequest
public final class OrderRepo {
    public final Conn conn;
    public final Clock clock;

    @Inject
    public OrderRepo(Conn conn, Clock clock) {
        this.conn = conn;
        this.clock = clock;
    }
}
