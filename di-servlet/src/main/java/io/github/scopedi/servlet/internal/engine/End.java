package io.github.scopedi.servlet.internal.engine;

import java.util.concurrent.Executor;

/** The awaited end of one request. It runs the closing of the container on a thread that may block. */
public interface End extends Executor {
    /** Returns whether the engine is done with the request, though it has not said so. Any thread may ask. */
    default boolean wasMissed() {
        return false;
    }

    /** Returns whether an exception has got as far as the engine. It is asked only while the observer is being told. */
    boolean sawException();
}
