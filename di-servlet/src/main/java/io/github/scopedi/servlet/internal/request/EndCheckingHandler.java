package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.server.Forwarding;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes calls on to a request or response, and throws once the request has ended. A dynamic proxy covers every method,
 * also the methods of a Servlet API that is newer than the library.
 */
final class EndCheckingHandler<T> implements InvocationHandler {
    private final RequestLifecycle lifecycle;
    private final Supplier<T> target;
    private final Consumer<T> targetSetter;

    EndCheckingHandler(RequestLifecycle lifecycle, Supplier<T> target, Consumer<T> targetSetter) {
        this.lifecycle = lifecycle;
        this.target = target;
        this.targetSetter = targetSetter;
    }

    T as(Class<T> type) {
        return type.cast(
                Proxy.newProxyInstance(EndCheckingHandler.class.getClassLoader(), new Class<?>[] {type}, this));
    }

    boolean belongsTo(RequestLifecycle request) {
        return lifecycle == request;
    }

    T target() {
        requireNotEnded();
        return target.get();
    }

    void setTarget(T next) {
        targetSetter.accept(next);
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
        try {
            return Forwarding.call(method, target(), arguments);
        } finally {
            requireNotEnded(); // if the request ended during the call, the result may belong to the next request
        }
    }

    private void requireNotEnded() {
        if (lifecycle.hasEnded()) {
            throw Problems.requestEnded();
        }
    }
}
