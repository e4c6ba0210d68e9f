package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Fails a suspended request whose time-out has expired, so that a {@code TimeoutHandler} cannot commit half-done work. The
 * request has not timed out if the handler only sets a new time-out.
 *
 * <p>The timer's thread races with the worker that resumes the request. If the worker's response has begun, the timer
 * fails nothing. Otherwise the worker finds {@link #expired} set, and fails the container before it can commit.
 */
public final class TimeoutGuard {
    private final Container container;
    private volatile boolean expired;
    private volatile boolean responding;
    private volatile @Nullable Thread handlerThread;

    public TimeoutGuard(Container container) {
        this.container = container;
    }

    /** Runs the handler of an expired time-out. */
    public void handle(Runnable handler) {
        if (responding) {
            handler.run();
            return;
        }
        expired = true;
        handlerThread = Thread.currentThread();
        Container.Entered entered = container.enter();
        try {
            handler.run();
        } finally {
            entered.close();
            handlerThread = null;
            if (expired && !responding) {
                fail();
            }
        }
    }

    public void timeoutExtended() {
        expired = false;
    }

    /** Notes that the response has begun. This method must be called before the response filters run. */
    public void responseBegins() {
        responding = true;
        if (expired || handlerThread == Thread.currentThread()) {
            fail();
        }
    }

    private void fail() {
        container.fail(new TimeoutException("The AsyncResponse was not resumed before its time-out."));
    }
}
