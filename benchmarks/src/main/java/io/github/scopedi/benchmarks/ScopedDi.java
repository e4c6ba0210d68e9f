package io.github.scopedi.benchmarks;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.ContainerBuilder;
import io.github.scopedi.Def;
import io.github.scopedi.Factory;
import io.github.scopedi.Scope;
import io.github.scopedi.benchmarks.graph.Clock;
import io.github.scopedi.benchmarks.graph.Config;
import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.OrderRepo;
import io.github.scopedi.benchmarks.graph.PerRequest;
import io.github.scopedi.benchmarks.graph.Pool;
import io.github.scopedi.benchmarks.graph.Service;
import io.github.scopedi.benchmarks.graph.UserRepo;
import java.util.List;

/** This library, with factories or with wired classes. */
final class ScopedDi extends Contender {
    private static final Def<Pool> WIRED_POOL = Def.wired(Pool.class).named("pool");
    private static final Def<Handler> WIRED_HANDLER = Def.wired(Handler.class);

    private final Container app;
    private final Def<Handler> handler;
    private final Def<Pool> pool;

    private ScopedDi(Container app, Def<Handler> handler, Def<Pool> pool) {
        this.app = app;
        this.handler = handler;
        this.pool = pool;
    }

    /** Spreads {@code unused} more request definitions between the five that the request uses. */
    static ScopedDi lambdas(int unused) {
        Def<Config> config = Def.of(Config.class, deps -> new Config());
        Def<Pool> pool = Def.of(Pool.class, deps -> new Pool()).named("pool");
        Def<Clock> clock = Def.of(Clock.class, deps -> new Clock());
        Def<Conn> conn = perRequest(Conn.class, deps -> new Conn(deps.get(pool)));
        Def<UserRepo> users = perRequest(UserRepo.class, deps -> new UserRepo(deps.get(conn)));
        Def<OrderRepo> orders = perRequest(OrderRepo.class, deps -> new OrderRepo(deps.get(conn), deps.get(clock)));
        Def<Service> service =
                perRequest(Service.class, deps -> new Service(deps.get(users), deps.get(orders), deps.get(config)));
        Def<Handler> handler = perRequest(Handler.class, deps -> new Handler(deps.get(service)));

        ContainerBuilder builder = Container.builder().add(config, pool, clock);
        for (Def<?> used : List.of(conn, users, orders, service, handler)) {
            for (int i = 0; i < unused / 5; i++) {
                builder.add(perRequest(Object.class, deps -> new Object()).named(used + " " + i));
            }
            builder.add(used);
        }
        return new ScopedDi(builder.build(), handler, pool);
    }

    private static <T> Def<T> perRequest(Class<T> type, Factory<T> factory) {
        return Def.of(type, factory).in(Scope.REQUEST);
    }

    static ScopedDi wired() {
        return new ScopedDi(Container.builder().install(ScopedDi::wire).build(), WIRED_HANDLER, WIRED_POOL);
    }

    static void wire(Binder binder) {
        binder.scopeAnnotation(PerRequest.class, Scope.REQUEST).add(WIRED_POOL, WIRED_HANDLER);
        for (Class<?> type :
                List.of(Config.class, Clock.class, Conn.class, UserRepo.class, OrderRepo.class, Service.class)) {
            binder.add(Def.wired(type));
        }
    }

    @Override
    Handler cycle() {
        try (Container request = app.subContainer()) {
            return request.get(handler);
        }
    }

    @Override
    Pool byHandle() {
        return app.get(pool);
    }

    @Override
    Pool byType() {
        return app.get(Pool.class);
    }

    @Override
    Pool byName() {
        return (Pool) app.get("pool");
    }
}
