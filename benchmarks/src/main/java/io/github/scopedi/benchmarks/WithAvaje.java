package io.github.scopedi.benchmarks;

import io.avaje.inject.BeanScope;
import io.github.scopedi.benchmarks.graph.Clock;
import io.github.scopedi.benchmarks.graph.Config;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.PerRequestModule;
import io.github.scopedi.benchmarks.graph.Pool;

/** The generated module of a custom scope, built under the application's scope for each request. */
final class WithAvaje extends Contender {
    private final BeanScope app = BeanScope.builder().build();
    private final Config config = app.get(Config.class);
    private final Pool pool = app.get(Pool.class);
    private final Clock clock = app.get(Clock.class);

    @Override
    Handler cycle() {
        try (BeanScope request = BeanScope.builder()
                .parent(app)
                .modules(new PerRequestModule(config, pool, clock))
                .build()) {
            return request.get(Handler.class);
        }
    }

    @Override
    Pool byHandle() {
        return app.get(Pool.class);
    }
}
