package io.github.scopedi.servlet.internal.engine;

/** How an engine sends one response, where that goes beyond the Servlet API. */
public interface Wire {
    /** That of an engine which holds whatever fits its buffer, and tells async listeners all they need in time. */
    Wire PLAIN = new Wire() {};

    /** Hears what goes out to the client, on any thread. */
    interface Watcher {
        /** Returns false to have an empty 500 sent in the place of a head with this status. */
        boolean admitsHead(int status);

        void writeFailed(Throwable cause);
    }

    /** Returns the size beyond which one write is sent at once, though the buffer has room for it. */
    default int largestHeldWrite() {
        return Integer.MAX_VALUE;
    }

    /** Has a watcher told of what async listeners would hear too late, or never. Only the first call counts. */
    default void watch(Watcher watcher) {}
}
