package io.github.scopedi.benchmarks;

import dagger.Component;
import dagger.Subcomponent;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.PerRequest;
import io.github.scopedi.benchmarks.graph.Pool;
import jakarta.inject.Singleton;

/** A subcomponent for each request. Dagger closes nothing, so that is done by hand. */
final class WithDagger extends Contender {
    @Singleton
    @Component
    interface App {
        Pool pool();

        Request request();
    }

    @PerRequest
    @Subcomponent
    interface Request {
        Handler handler();
    }

    private final App app = DaggerWithDagger_App.create();

    @Override
    Handler cycle() {
        Handler handler = app.request().handler();
        handler.service.userRepo.conn.close();
        return handler;
    }

    @Override
    Pool byHandle() {
        return app.pool();
    }
}
