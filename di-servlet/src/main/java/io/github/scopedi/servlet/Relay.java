package io.github.scopedi.servlet;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Passes calls on to a request or response until it is cut off. As a dynamic proxy it guards every method, also those
 * that a Servlet API newer than ours has added.
 */
final class Relay<T> implements InvocationHandler {
    private volatile T target;
    private volatile boolean cutOff;

    Relay(T target) {
        this.target = target;
    }

    T as(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(Relay.class.getClassLoader(), new Class<?>[] {type}, this));
    }

    T target() {
        requireLive();
        return target;
    }

    /** Turns to another target, and returns the one before it. */
    T turnTo(T next) {
        T previous = target;
        target = next;
        return previous;
    }

    void cutOff() {
        cutOff = true;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
        Object result;
        try {
            result = method.invoke(target(), arguments);
        } catch (InvocationTargetException e) {
            requireLive();
            throw e.getCause() == null ? e : e.getCause();
        }
        // If the request ended during the call, the answer may come from the next one.
        requireLive();
        return result;
    }

    private void requireLive() {
        if (cutOff) {
            throw Problems.requestEnded();
        }
    }
}
