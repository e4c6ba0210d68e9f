package io.github.scopedi.benchmarks.graph;

import jakarta.inject.Inject;

@PerRequest
public final class UserRepo {
    public final Conn conn;

    @Inject
    public UserRepo(Conn conn) {
        this.conn = conn;
    }
}
