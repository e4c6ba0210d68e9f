package io.github.scopedi.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.util.Objects;

/**
 * Tells a request's life how an async cycle goes. It keeps the life itself, since an engine may have cleared the
 * request's attributes by the time it calls.
 */
final class AsyncWatch implements AsyncListener {
    private final RequestLife life;
    private final AsyncContext context;

    AsyncWatch(RequestLife life, AsyncContext context) {
        this.life = life;
        this.context = context;
    }

    AsyncContext context() {
        return context;
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        // A new cycle drops the listeners of the last one.
        if (life.isNewest(this)) {
            life.watch(event.getAsyncContext());
        }
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        life.fail(Problems.asyncTimedOut());
    }

    @Override
    public void onError(AsyncEvent event) {
        life.fail(Objects.requireNonNullElseGet(event.getThrowable(), Problems::asyncFailed));
        if (life.isNewest(this)) {
            life.engine().afterAsyncError(context);
        }
    }

    @Override
    public void onComplete(AsyncEvent event) {
        life.asyncCompleted(this);
    }
}
