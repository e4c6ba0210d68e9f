package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Finds out what the Servlet API leaves to each server: which dispatches belong to one request, and when the request is
 * over.
 */
public interface ServerAdapter {
    /** An unrecognised server, on which a request ends with its dispatch or its async cycle. */
    ServerAdapter UNKNOWN = (request, key, observer) -> null;

    /** Returns a key that is equal for all dispatches of one request, whatever its wrappers and attributes are. */
    default Object keyOf(ServletRequest request) {
        ServletRequest own = innermost(request);
        return List.of(own, RequestIds.PORTABLE.of(own)); // servers reuse the object, and ids may repeat
    }

    /**
     * Arranges for the observer to be told of the request's end.
     *
     * @return null if the observer will not be told of the end
     */
    @Nullable
    RequestEnd awaitEnd(HttpServletRequest request, Object key, RequestObserver observer);

    /**
     * Returns the server's threads that may block, for a request whose {@link RequestEnd} does not know them, or null.
     */
    default @Nullable Executor workers() {
        return null;
    }

    /**
     * Returns whether the server may end this request silently, so that {@link RequestEnd#wasMissed} must be polled.
     */
    default boolean mayDrop(HttpServletRequest request) {
        return false;
    }

    /** Returns whether the server created a wrapper for a dispatch, so that no application casts to the wrapper. */
    default boolean isOwnWrapper(Object wrapper) {
        return false;
    }

    /** Returns whether the request goes to one of the server's servlets that is slower with a wrapped request. */
    default boolean needsUnwrappedRequest(HttpServletRequest request) {
        return false;
    }

    /**
     * Returns the request that the running filter or servlet has received, or null if the server does not keep track.
     */
    default @Nullable ServletRequest requestInFilterChain(ServletRequest request) {
        return null;
    }

    /**
     * Returns the response that the running filter or servlet has received, or null if the server does not keep track.
     */
    default @Nullable ServletResponse responseInFilterChain(ServletRequest request) {
        return null;
    }

    /** Returns whether the server is ending a session that still accepts attributes, but will never unbind them. */
    default boolean isEnding(HttpSession session) {
        return false;
    }

    /** Returns the context of the async cycle that is going on, or null. */
    static @Nullable AsyncContext asyncContextOf(ServletRequest request) {
        try {
            return request.isAsyncStarted() ? request.getAsyncContext() : null;
        } catch (IllegalStateException e) {
            // Jetty reports a protocol upgrade as async, but has no context for it. Jetty ends such a request later.
            return null;
        }
    }

    static ServletRequest innermost(ServletRequest request) {
        ServletRequest layer = request;
        while (layer instanceof ServletRequestWrapper wrapper) {
            layer = wrapper.getRequest();
        }
        return layer;
    }
}
