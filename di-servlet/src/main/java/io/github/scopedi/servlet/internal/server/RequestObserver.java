package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletRequest;

/** Hears what the server does with one request, outside the filter. */
public interface RequestObserver {
    /**
     * The server has ended the request. The server may say so more than once.
     *
     * @param asyncToo whether no async listener is still to be called
     */
    void serverEnded(boolean asyncToo);

    /** The server begins a call to the application. Returns whether the observer wants to hear when that call ends. */
    boolean callBegins();

    /** That call has returned, through all filters and async listeners. */
    void callEnded(ServletRequest request);
}
