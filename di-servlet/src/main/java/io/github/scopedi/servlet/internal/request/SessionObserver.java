package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Observes the requests of an application that has a session scope. Some sessions send no events to their attributes,
 * so the requests are the only sign that such a session is in use or has ended. Each method takes the request's
 * container.
 */
public interface SessionObserver {
    /** Called before the outermost dispatch enters the rest of the filter chain. */
    void dispatchStarts(Container container, HttpServletRequest request);

    /**
     * Called after the outermost dispatch has returned. The request has the wrappers of later filters, if they are
     * known.
     */
    void dispatchEnds(Container container, HttpServletRequest request);

    /** Called before the injected request starts to delegate to more wrappers. Throws if the request cannot go on. */
    void requestWrapped(Container container, HttpServletRequest before, HttpServletRequest after);

    /** Called after one of {@link SpringSession}'s request attributes has been set or removed. */
    void springSessionChanged(Container container, HttpServletRequest request);

    /** Returns whether some sessions come from a filter, such as Spring Session's, and not from the server. */
    boolean hasExternalSessions();
}
