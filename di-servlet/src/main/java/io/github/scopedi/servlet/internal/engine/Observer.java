package io.github.scopedi.servlet.internal.engine;

import jakarta.servlet.ServletRequest;

/** Hears what an engine does with one request, outside the filter. */
public interface Observer {
    /**
     * The engine has ended the request. It may say so more than once.
     *
     * @param asyncToo whether no async listener is still to be called
     */
    void engineEnded(boolean asyncToo);

    /** The engine begins a call to the application. Returns whether to tell of its end. */
    boolean callBegins();

    /** That call has returned, through all filters and async listeners. */
    void callEnded(ServletRequest request);
}
