package io.github.scopedi.servlet.internal.commit;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Commits in {@code complete()}, and leads to the guarded request and response where the engine's would lead past them. */
final class GuardedAsyncContext implements AsyncContext {
    private final AsyncContext own;
    private final ServletRequest request;
    private final Commit commit;
    private volatile @Nullable HttpServletResponse response;

    /** Takes the filter's wrapper of the engine's request. */
    GuardedAsyncContext(AsyncContext own, ServletRequest request, Commit commit) {
        this.own = own;
        this.request = request;
        this.commit = commit;
    }

    AsyncContext own() {
        return own;
    }

    @Override
    public ServletRequest getRequest() {
        return shown(own.getRequest());
    }

    @Override
    public ServletResponse getResponse() {
        HttpServletResponse known = response;
        return known != null && commit.hasEndedItself() ? known : shown(own.getResponse());
    }

    private ServletRequest shown(ServletRequest given) {
        return request instanceof ServletRequestWrapper wrapper && wrapper.getRequest() == given ? request : given;
    }

    private ServletResponse shown(ServletResponse given) {
        if (!(given instanceof HttpServletResponse http)) {
            return given;
        }
        HttpServletResponse guarded = commit.guard(http);
        response = guarded;
        return guarded;
    }

    @Override
    public void complete() {
        if (commit.beforeComplete()) {
            own.complete();
        }
    }

    @Override
    public void dispatch() {
        if (!commit.hasEndedItself()) {
            own.dispatch();
        }
    }

    @Override
    public void dispatch(String path) {
        if (!commit.hasEndedItself()) {
            own.dispatch(path);
        }
    }

    @Override
    public void dispatch(ServletContext context, String path) {
        if (!commit.hasEndedItself()) {
            own.dispatch(context, path);
        }
    }

    @Override
    public void addListener(AsyncListener listener) {
        own.addListener(new Listener(listener));
    }

    @Override
    public void addListener(AsyncListener listener, ServletRequest supplied, ServletResponse answer) {
        own.addListener(new Listener(listener), supplied, answer);
    }

    @Override
    public boolean hasOriginalRequestAndResponse() {
        return own.hasOriginalRequestAndResponse();
    }

    @Override
    public void start(Runnable task) {
        own.start(task);
    }

    @Override
    public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
        return own.createListener(type);
    }

    @Override
    public void setTimeout(long millis) {
        own.setTimeout(millis);
    }

    @Override
    public long getTimeout() {
        return own.getTimeout();
    }

    /** A listener may answer and complete too, so its events lead here. */
    private final class Listener implements AsyncListener {
        private final AsyncListener listener;

        Listener(AsyncListener listener) {
            this.listener = listener;
        }

        private AsyncEvent guarded(AsyncEvent event, AsyncContext context) {
            return new AsyncEvent(
                    context,
                    shown(event.getSuppliedRequest()),
                    shown(event.getSuppliedResponse()),
                    event.getThrowable());
        }

        @Override
        public void onComplete(AsyncEvent event) throws IOException {
            listener.onComplete(guarded(event, GuardedAsyncContext.this));
        }

        @Override
        public void onTimeout(AsyncEvent event) throws IOException {
            listener.onTimeout(guarded(event, GuardedAsyncContext.this));
        }

        @Override
        public void onError(AsyncEvent event) throws IOException {
            listener.onError(guarded(event, GuardedAsyncContext.this));
        }

        @Override
        public void onStartAsync(AsyncEvent event) throws IOException {
            listener.onStartAsync(guarded(event, commit.show(event.getAsyncContext(), request)));
        }
    }
}
