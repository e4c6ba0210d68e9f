package io.github.scopedi.benchmarks;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.benchmarks.graph.Clock;
import io.github.scopedi.benchmarks.graph.Config;
import io.github.scopedi.benchmarks.graph.Conn;
import io.github.scopedi.benchmarks.graph.Handler;
import io.github.scopedi.benchmarks.graph.OrderRepo;
import io.github.scopedi.benchmarks.graph.Pool;
import io.github.scopedi.benchmarks.graph.Service;
import io.github.scopedi.benchmarks.graph.UserRepo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.Scope;
import org.springframework.context.support.GenericApplicationContext;

/** Suppliers, Spring's fastest way, in a scope that keeps its beans by thread as Spring's request scope does. */
final class WithSpring extends Contender {
    private static final String SCOPE = "request";

    private record Request(Map<String, Object> beans, List<Runnable> destroyers) {}

    private static final class RequestScope implements Scope {
        private static final ThreadLocal<Request> CURRENT = new ThreadLocal<>();

        private static Request current() {
            return requireNonNull(CURRENT.get());
        }

        @Override
        public Object get(String name, ObjectFactory<?> factory) {
            Map<String, Object> beans = current().beans();
            Object bean = beans.get(name);
            if (bean == null) {
                bean = factory.getObject();
                beans.put(name, bean);
            }
            return bean;
        }

        @Override
        public @Nullable Object remove(String name) {
            return current().beans().remove(name);
        }

        @Override
        public void registerDestructionCallback(String name, Runnable callback) {
            current().destroyers().add(callback);
        }

        @Override
        public @Nullable Object resolveContextualObject(String key) {
            return null;
        }

        @Override
        public @Nullable String getConversationId() {
            return null;
        }
    }

    private final GenericApplicationContext context = new GenericApplicationContext();

    WithSpring() {
        this(new RequestScope());
    }

    WithSpring(Scope requestScope) {
        context.getBeanFactory().registerScope(SCOPE, requestScope);
        context.registerBean("config", Config.class, Config::new);
        context.registerBean("pool", Pool.class, Pool::new);
        context.registerBean("clock", Clock.class, Clock::new);
        perRequest("conn", Conn.class, () -> new Conn(bean("pool", Pool.class)));
        perRequest("users", UserRepo.class, () -> new UserRepo(bean("conn", Conn.class)));
        perRequest(
                "orders", OrderRepo.class, () -> new OrderRepo(bean("conn", Conn.class), bean("clock", Clock.class)));
        perRequest(
                "service",
                Service.class,
                () -> new Service(
                        bean("users", UserRepo.class), bean("orders", OrderRepo.class), bean("config", Config.class)));
        perRequest("handler", Handler.class, () -> new Handler(bean("service", Service.class)));
        context.refresh();
    }

    private <T> void perRequest(String name, Class<T> type, Supplier<T> supplier) {
        context.registerBean(name, type, supplier, definition -> definition.setScope(SCOPE));
    }

    private <T> T bean(String name, Class<T> type) {
        return context.getBean(name, type);
    }

    Handler handler() {
        return bean("handler", Handler.class);
    }

    @Override
    Handler cycle() {
        Request request = new Request(new HashMap<>(), new ArrayList<>());
        RequestScope.CURRENT.set(request);
        try {
            return handler();
        } finally {
            request.destroyers().forEach(Runnable::run);
            RequestScope.CURRENT.remove();
        }
    }

    @Override
    Pool byHandle() {
        return bean("pool", Pool.class);
    }

    @Override
    Pool byType() {
        return context.getBean(Pool.class);
    }
}
