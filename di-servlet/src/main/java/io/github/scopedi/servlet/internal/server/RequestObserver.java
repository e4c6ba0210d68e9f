package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletRequest;

/** Observes what the server does with one request outside the filter. */
public interface RequestObserver {
    /**
     * Called when the server has ended the request. This method may be called more than once.
     *
     * @param asyncToo true if the server will call no more async listeners
     */
    void serverEnded(boolean asyncToo);

    /**
     * Called when the server begins a call to the application. Returns whether the observer wants {@link #callEnded}
     * for that call.
     */
    boolean callBegins();

    /** Called when the server's call to the application has returned through all filters and async listeners. */
    void callEnded(ServletRequest request);
}
