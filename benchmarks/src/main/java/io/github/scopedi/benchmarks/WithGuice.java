package io.github.scopedi.benchmarks;

import com.google.inject.Binder;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Stage;
import com.google.inject.name.Names;
import com.google.inject.servlet.RequestScoper;
import com.google.inject.servlet.ServletScopes;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.PerRequest;
import io.github.scopedi.benchmarks.graph.Pool;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.Map;

/** Guice's own request scope, entered without a servlet. Guice closes nothing, so that is done by hand. */
final class WithGuice extends Contender {
    private static final Key<Pool> NAMED_POOL = Key.get(Pool.class, Names.named("pool"));

    private final Injector injector = Guice.createInjector(Stage.PRODUCTION, WithGuice::bind);
    private final Provider<Handler> handlers = injector.getProvider(Handler.class);
    private final Provider<Pool> pool = injector.getProvider(Pool.class);

    static void bind(Binder binder) {
        binder.bindScope(PerRequest.class, ServletScopes.REQUEST);
        binder.bind(Handler.class);
        binder.bind(NAMED_POOL).to(Pool.class).in(Singleton.class);
    }

    @Override
    Handler cycle() {
        RequestScoper.CloseableScope scope =
                ServletScopes.scopeRequest(Map.of()).open();
        try (scope) {
            Handler handler = handlers.get();
            handler.service.userRepo.conn.close();
            return handler;
        }
    }

    @Override
    Pool byHandle() {
        return pool.get();
    }

    @Override
    Pool byType() {
        return injector.getInstance(Pool.class);
    }

    @Override
    Pool byName() {
        return injector.getInstance(NAMED_POOL);
    }
}
