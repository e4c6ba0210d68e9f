package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the response, the async context and the input stream of one request, so that its {@link Commit} is told of
 * their use. The same object of the server always gets the same wrapper, because applications compare these objects.
 */
public final class RequestGuard implements GuardedAsyncContext.Wrappers {
    private final Commit commit;
    private @Nullable GuardedResponse response;
    private @Nullable GuardedAsyncContext async;
    private @Nullable GuardedInput input;

    public RequestGuard(
            GuardedRequest owner,
            ResponseChannel.Factory channels,
            HttpServletRequest request,
            HttpServletResponse response) {
        this.commit = new Commit(owner, channels, request, response);
    }

    public Commit commit() {
        return commit;
    }

    /** Returns the response that a dispatch passes on instead of the given response. */
    public HttpServletResponse wrap(HttpServletResponse given, DispatcherType type) {
        if (type == DispatcherType.ERROR) {
            commit.errorPageBegins();
        }
        return wrap(given);
    }

    @Override
    public synchronized HttpServletResponse wrap(HttpServletResponse given) {
        if (commit.isHandlingError()) {
            return given;
        }
        if (response == null || response.getResponse() != given) {
            HttpServletResponse guarded = GuardedResponse.addTo(given, commit);
            if (guarded == given) {
                return given;
            }
            response = (GuardedResponse) guarded;
        }
        return response;
    }

    @Override
    public AsyncContext wrap(AsyncContext original, ServletRequest filtersRequest) {
        // This call stays outside the guard's monitor. A thread that resets the response holds the monitor of Commit,
        // and calls the wrappers of other filters.
        commit.useAsyncContext(original);
        synchronized (this) {
            if (async == null || !async.wraps(original)) {
                async = new GuardedAsyncContext(original, filtersRequest, commit, this);
            }
            return commit.isHandlingError() ? original : async;
        }
    }

    /** Returns the input stream that the application gets instead of the server's. */
    public synchronized ServletInputStream wrap(ServletInputStream original) {
        if (input == null || !input.wraps(original)) {
            input = new GuardedInput(original, commit);
        }
        return input;
    }
}
