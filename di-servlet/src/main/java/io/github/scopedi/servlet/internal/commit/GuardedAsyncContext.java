package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.internal.errors.Problems;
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

/**
 * Commits in {@code complete()}, and returns the filter's request and response where the server would return its own.
 */
final class GuardedAsyncContext implements AsyncContext {
    /** Provides the wrappers of the request that this context belongs to. */
    interface Wrappers {
        HttpServletResponse wrap(HttpServletResponse given);

        /** Returns the context that the application gets instead of the server's. */
        AsyncContext wrap(AsyncContext original, ServletRequest filtersRequest);
    }

    private final AsyncContext delegate;
    private final ServletRequest request;
    private final Commit commit;
    private final Wrappers wrappers;
    private volatile @Nullable HttpServletResponse response;

    /** The {@code request} is the filter's wrapper around the server's request. */
    GuardedAsyncContext(AsyncContext delegate, ServletRequest request, Commit commit, Wrappers wrappers) {
        this.delegate = delegate;
        this.request = request;
        this.commit = commit;
        this.wrappers = wrappers;
    }

    boolean wraps(AsyncContext context) {
        return delegate == context;
    }

    @Override
    public ServletRequest getRequest() {
        return wrapped(delegate.getRequest());
    }

    @Override
    public ServletResponse getResponse() {
        HttpServletResponse known = response;
        return known != null && commit.hasCompletedItself() ? known : wrapped(delegate.getResponse());
    }

    private ServletRequest wrapped(ServletRequest given) {
        return request instanceof ServletRequestWrapper wrapper && wrapper.getRequest() == given ? request : given;
    }

    private ServletResponse wrapped(ServletResponse given) {
        if (!(given instanceof HttpServletResponse http)) {
            return given;
        }
        HttpServletResponse guarded = wrappers.wrap(http);
        response = guarded;
        return guarded;
    }

    @Override
    public void complete() {
        commit.commitAtCompletion();
        endCycle(delegate::complete);
    }

    @Override
    public void dispatch() {
        endCycle(delegate::dispatch);
    }

    @Override
    public void dispatch(String path) {
        endCycle(() -> delegate.dispatch(path));
    }

    @Override
    public void dispatch(ServletContext context, String path) {
        endCycle(() -> delegate.dispatch(context, path));
    }

    /** The application cannot know that the filter has ended its request, so the call must not throw in that case. */
    private void endCycle(Runnable call) {
        try {
            if (!commit.hasCompletedItself()) {
                call.run();
            }
        } catch (IllegalStateException e) {
            if (!commit.mayHaveEndedRequest()) {
                throw e;
            }
        }
    }

    @Override
    public void addListener(AsyncListener listener) {
        delegate.addListener(new Listener(listener));
    }

    @Override
    public void addListener(AsyncListener listener, ServletRequest supplied, ServletResponse suppliedResponse) {
        delegate.addListener(new Listener(listener), supplied, suppliedResponse);
    }

    @Override
    public boolean hasOriginalRequestAndResponse() {
        return delegate.hasOriginalRequestAndResponse();
    }

    @Override
    public void start(Runnable task) {
        delegate.start(task == null || commit.delivery() == null ? task : () -> runForRequest(task));
    }

    /**
     * Runs a task, and fails the request if the task throws. No server tells a listener of a task's exception, so a
     * later {@code complete()} would commit half of the work. Once the filter has ended the request, the exception is
     * not thrown to the server, because Tomcat would apply it to the next request.
     */
    private void runForRequest(Runnable task) {
        Container.Entered entered = commit.enter();
        try (entered) {
            task.run();
        } catch (RuntimeException | Error e) {
            boolean hadEnded = commit.mayHaveEndedRequest();
            commit.fail(e);
            if (hadEnded) {
                Problems.warnOfTaskAfterRefusal(e);
            } else if (!commit.isCutOff()) {
                // If the response was cut off, the logged error about the lost work has this exception as its cause.
                throw e;
            }
        }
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

    /** A listener may also respond and complete, so its events carry the guarded context and response. */
    private final class Listener implements AsyncListener {
        private final AsyncListener listener;

        Listener(AsyncListener listener) {
            this.listener = listener;
        }

        private AsyncEvent guarded(AsyncEvent event, AsyncContext context) {
            return new AsyncEvent(
                    context,
                    wrapped(event.getSuppliedRequest()),
                    wrapped(event.getSuppliedResponse()),
                    event.getThrowable());
        }

        @Override
        public void onComplete(AsyncEvent event) throws IOException {
            Container.Entered entered = commit.enter();
            try (entered) {
                listener.onComplete(guarded(event, GuardedAsyncContext.this));
            }
        }

        @Override
        public void onTimeout(AsyncEvent event) throws IOException {
            Container.Entered entered = commit.enter();
            try (entered) {
                listener.onTimeout(guarded(event, GuardedAsyncContext.this));
            }
        }

        @Override
        public void onError(AsyncEvent event) throws IOException {
            Container.Entered entered = commit.enter();
            try (entered) {
                listener.onError(guarded(event, GuardedAsyncContext.this));
            }
        }

        @Override
        public void onStartAsync(AsyncEvent event) throws IOException {
            Container.Entered entered = commit.enter();
            try (entered) {
                listener.onStartAsync(guarded(event, wrappers.wrap(event.getAsyncContext(), request)));
            }
        }
    }
}
