package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The server's side of one request whose end a {@link RequestObserver} is waiting for. */
public interface RequestEnd {
    /**
     * Returns whether the server has finished the request without telling the observer. Any thread may call this
     * method.
     */
    default boolean wasMissed() {
        return false;
    }

    /** Returns whether an exception has reached the server. Call this method only during a call to the observer. */
    boolean sawException();

    /** Returns whether the current thread can block without holding up other requests. */
    default boolean mayBlockCurrentThread() {
        return true;
    }

    /** Returns the server's threads that may block, or null if they are not known. */
    default @Nullable Executor workers() {
        return null;
    }

    /**
     * Called when the application has called {@code startAsync} on the filter's wrapper. Returns whether the server
     * will not enforce that cycle's time-out, so that {@link #wasMissed} must be polled.
     */
    default boolean cycleStarted(AsyncContext context, ServletRequest filtersRequest) {
        return false;
    }

    /**
     * Called when the server has reported an error or a time-out to the listeners of the current async cycle. Returns
     * whether the server may now drop the request, so that {@link #wasMissed} must be polled.
     */
    default boolean cycleFailed() {
        return false;
    }

    /**
     * Returns the context that the application gets. That is a wrapper only if the server will not report the cycle's
     * end.
     */
    default AsyncContext wrap(AsyncContext context) {
        return context;
    }
}
