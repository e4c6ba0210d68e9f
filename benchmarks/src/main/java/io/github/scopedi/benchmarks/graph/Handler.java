package io.github.scopedi.benchmarks.graph;

import jakarta.inject.Inject;

@PerRequest
public final class Handler {
    public final Service service;

    @Inject
    public Handler(Service service) {
        this.service = service;
    }
}
