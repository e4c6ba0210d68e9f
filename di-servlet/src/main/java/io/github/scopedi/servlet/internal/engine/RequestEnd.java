package io.github.scopedi.servlet.internal.engine;

import java.util.concurrent.Executor;

/** The awaited end of one request. As an executor, it closes the container on a thread that may block. */
public interface RequestEnd extends Executor {
    /** Returns whether the server has finished the request without telling the observer. Any thread may ask. */
    default boolean wasMissed() {
        return false;
    }

    /** Returns whether an exception has reached the server. Ask only during a call to the observer. */
    boolean sawException();
}
