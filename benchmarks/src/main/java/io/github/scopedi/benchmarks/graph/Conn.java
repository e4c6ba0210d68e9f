package io.github.scopedi.benchmarks.graph;

import jakarta.inject.Inject;

@PerRequest
public final class Conn implements AutoCloseable {
    public final Pool pool;
    public int closings;

    @Inject
    public Conn(Pool pool) {
        this.pool = pool;
    }

    @Override
    public void close() {
        closings++;
    }
}
