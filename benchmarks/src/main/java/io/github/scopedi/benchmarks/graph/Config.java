package io.github.scopedi.benchmarks.graph;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;

@Singleton
public final class Config {

    @Inject
    public Config() {}
}
