package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.graph.Clock;
import io.github.scopedi.benchmarks.graph.Config;
import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.OrderRepo;
import io.github.scopedi.benchmarks.graph.Pool;
import io.github.scopedi.benchmarks.graph.Service;
import io.github.scopedi.benchmarks.graph.UserRepo;

/** Uses plain {@code new} and try-with-resources, which is the least that any contender can cost. */
class ByHand extends Contender {
    private final Config config = new Config();
    private final Pool pool = new Pool();
    private final Clock clock = new Clock();

    Conn connect() {
        return new Conn(pool);
    }

    Handler handler(Conn conn) {
        return new Handler(new Service(new UserRepo(conn), new OrderRepo(conn, clock), config));
    }

    @Override
    Handler cycle() {
        try (Conn conn = connect()) {
            return handler(conn);
        }
    }

    @Override
    Pool byHandle() {
        return pool;
    }
}
