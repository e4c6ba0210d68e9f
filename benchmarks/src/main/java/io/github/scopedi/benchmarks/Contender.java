package io.github.scopedi.benchmarks;

import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.Pool;
import io.github.scopedi.benchmarks.graph.Service;
import java.util.List;

/** One way to wire the graph. Each fork of a benchmark loads a single contender, so the calls are direct. */
abstract class Contender {
    static final List<String> NAMES =
            List.of("new", "lambdas", "wired", "crowded", "dagger", "guice", "spring", "avaje");

    static Contender named(String name) {
        return switch (name) {
            case "new" -> new ByHand();
            case "lambdas" -> ScopedDi.lambdas(0);
            case "crowded" -> ScopedDi.lambdas(2000);
            case "wired" -> ScopedDi.wired();
            case "dagger" -> new WithDagger();
            case "guice" -> new WithGuice();
            case "spring" -> new WithSpring();
            case "avaje" -> new WithAvaje();
            default -> throw new IllegalArgumentException("no contender is named " + name + "; there are " + NAMES);
        };
    }

    /** Opens a request scope, gets the handler and closes the scope. */
    abstract Handler cycle();

    /** Gets the pool from the application's container, in the fastest way that the library offers. */
    abstract Pool byHandle();

    // A library that cannot look up by type or name repeats its fastest get.
    Pool byType() {
        return byHandle();
    }

    Pool byName() {
        return byHandle();
    }

    /** Throws unless a cycle does all the work that it is timed for. */
    final void check() {
        Service first = cycle().service;
        Service second = cycle().service;
        Conn conn = first.userRepo.conn;
        require(conn == first.orderRepo.conn, "both repositories share one connection");
        require(conn.closings == 1 && second.userRepo.conn.closings == 1, "the connection is closed once");
        require(
                conn != second.userRepo.conn && second.userRepo.conn == second.orderRepo.conn,
                "each request has its own objects");
        require(
                first.config == second.config
                        && first.orderRepo.clock == second.orderRepo.clock
                        && conn.pool == second.userRepo.conn.pool,
                "requests share the application's objects");
        require(conn.pool == byHandle() && conn.pool == byType() && conn.pool == byName(), "each get finds that pool");
    }

    private void require(boolean holds, String claim) {
        if (!holds) {
            throw new IllegalStateException("with " + getClass().getSimpleName() + " it is not true that " + claim);
        }
    }
}
