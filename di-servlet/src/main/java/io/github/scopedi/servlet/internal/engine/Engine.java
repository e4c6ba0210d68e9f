package io.github.scopedi.servlet.internal.engine;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the Servlet API leaves to each engine: which passes belong to one request, and when that is really over. */
public interface Engine {
    /** Any other engine: a request ends with its dispatch or its async cycle. */
    Engine UNKNOWN = (request, key, observer) -> null;

    /** Returns what is equal for all passes of one request, whatever wraps it and whatever became of its attributes. */
    default Object keyOf(ServletRequest request) {
        ServletRequest own = innermost(request);
        return List.of(own, String.valueOf(own.getRequestId())); // the object may serve again, and ids may repeat
    }

    /**
     * Arranges for the observer to hear of the request's end.
     *
     * @return null if it will not
     */
    @Nullable
    End awaitEnd(HttpServletRequest request, Object key, Observer observer);

    /** Returns whether the engine may yet end this request without a word, so that {@link End#wasMissed} must be asked. */
    default boolean mayDrop(HttpServletRequest request) {
        return false;
    }

    /** Returns whether a wrapper is one that the engine made for a dispatch, and that no application casts to. */
    default boolean isOwnWrapper(Object wrapper) {
        return false;
    }

    /** Returns whether the request goes to a servlet of the engine that would serve a wrapped one less well. */
    default boolean needsBareRequest(HttpServletRequest request) {
        return false;
    }

    /** Returns the request that the running filter or servlet has got, or null if the server does not keep track. */
    default @Nullable ServletRequest requestInFilterChain(ServletRequest request) {
        return null;
    }

    /** Returns the response that the running filter or servlet has got, or null if the server does not keep track. */
    default @Nullable ServletResponse responseInFilterChain(ServletRequest request) {
        return null;
    }

    /** Returns whether it has begun to end a session that may still take attributes, and will never unbind those. */
    default boolean isEnding(HttpSession session) {
        return false;
    }

    /** Returns the context of the async cycle that is going on, or null. */
    static @Nullable AsyncContext asyncContextOf(ServletRequest request) {
        try {
            return request.isAsyncStarted() ? request.getAsyncContext() : null;
        } catch (IllegalStateException e) {
            return null; // Jetty calls a protocol upgrade async, yet has no context for it. Its own hold covers that.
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
