package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import java.util.concurrent.TimeUnit;

/**
 * An async cycle that an error page has started. Undertow 2.3 marks such a cycle as complete when the error page
 * returns, calls no listener, and ignores the worker's own {@code complete()} and the time-out. Only this wrapper sees
 * the worker finish. Undertow does run a dispatch that the worker asks for, so the cycle then lasts until that dispatch
 * begins.
 */
final class UndertowErrorPageCycle implements AsyncContext {
    private final AsyncContext delegate;
    private final ServletRequest filtersRequest;
    private final Runnable onFinish;
    private final long startNanos = System.nanoTime();
    private volatile boolean finished;
    private volatile boolean awaitsDispatch;

    UndertowErrorPageCycle(AsyncContext delegate, ServletRequest filtersRequest, Runnable onFinish) {
        this.delegate = delegate;
        this.filtersRequest = filtersRequest;
        this.onFinish = onFinish;
    }

    boolean wraps(Object context) {
        return delegate == context;
    }

    /** Returns whether the application has called {@code complete}, or the dispatch that it has asked for has begun. */
    boolean isFinished() {
        return finished;
    }

    boolean awaitsDispatch() {
        return awaitsDispatch;
    }

    boolean hasTimedOut() {
        long millis = delegate.getTimeout();
        return !finished && millis > 0 && System.nanoTime() - startNanos >= TimeUnit.MILLISECONDS.toNanos(millis);
    }

    void dispatchBegins() {
        finished = true;
        awaitsDispatch = false;
        onFinish.run();
    }

    @Override
    public void complete() {
        try {
            delegate.complete();
        } finally {
            finished = true;
            onFinish.run();
        }
    }

    @Override
    public void dispatch() {
        awaitDispatchAfter(delegate::dispatch);
    }

    @Override
    public void dispatch(String path) {
        awaitDispatchAfter(() -> delegate.dispatch(path));
    }

    @Override
    public void dispatch(ServletContext context, String path) {
        awaitDispatchAfter(() -> delegate.dispatch(context, path));
    }

    /**
     * Sets {@link #awaitsDispatch} before the call, because Undertow may begin the dispatch before the call returns.
     */
    private void awaitDispatchAfter(Runnable call) {
        if (finished || awaitsDispatch) {
            call.run();
            return;
        }
        awaitsDispatch = true;
        try {
            call.run();
        } catch (RuntimeException refused) {
            awaitsDispatch = false;
            throw refused;
        }
    }

    /**
     * Returns the filter's wrapper instead of the unwrapped request, so that {@code getAsyncContext} leads back to this
     * object.
     */
    @Override
    public ServletRequest getRequest() {
        ServletRequest given = delegate.getRequest();
        return filtersRequest instanceof ServletRequestWrapper wrapper && wrapper.getRequest() == given
                ? filtersRequest
                : given;
    }

    @Override
    public ServletResponse getResponse() {
        return delegate.getResponse();
    }

    @Override
    public boolean hasOriginalRequestAndResponse() {
        return delegate.hasOriginalRequestAndResponse();
    }

    @Override
    public void start(Runnable task) {
        delegate.start(task);
    }

    @Override
    public void addListener(AsyncListener listener) {
        delegate.addListener(listener);
    }

    @Override
    public void addListener(AsyncListener listener, ServletRequest request, ServletResponse response) {
        delegate.addListener(listener, request, response);
    }

    @Override
    public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
        return delegate.createListener(type);
    }

    @Override
    public void setTimeout(long millis) {
        delegate.setTimeout(millis);
    }

    @Override
    public long getTimeout() {
        return delegate.getTimeout();
    }
}
