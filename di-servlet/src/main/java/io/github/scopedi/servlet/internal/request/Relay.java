package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.servlet.internal.engine.Forwarding;
import io.github.scopedi.servlet.internal.errors.Problems;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes calls on to a request or response until the request has ended. As a dynamic proxy it guards every method, also those
 * that a Servlet API newer than ours has added.
 */
final class Relay<T> implements InvocationHandler {
    private final Holds holds;
    private final Supplier<T> target;
    private final Consumer<T> turn;

    Relay(Holds holds, Supplier<T> target, Consumer<T> turn) {
        this.holds = holds;
        this.target = target;
        this.turn = turn;
    }

    T as(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(Relay.class.getClassLoader(), new Class<?>[] {type}, this));
    }

    boolean belongsTo(Holds request) {
        return holds == request;
    }

    T target() {
        requireLive();
        return target.get();
    }

    void turnTo(T next) {
        turn.accept(next);
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
        try {
            return Forwarding.call(method, target(), arguments);
        } finally {
            requireLive(); // if the request ended during the call, the answer may come from the next one
        }
    }

    private void requireLive() {
        if (holds.hasEnded()) {
            throw Problems.requestEnded();
        }
    }
}
