package io.github.scopedi.benchmarks.graph;

import jakarta.inject.Inject;

@PerRequest
public final class Service {
    public final UserRepo userRepo;
    public final OrderRepo orderRepo;
    public final Config config;

    @Inject
    public Service(UserRepo userRepo, OrderRepo orderRepo, Config config) {
        this.userRepo = userRepo;
        this.orderRepo = orderRepo;
        this.config = config;
    }
}
