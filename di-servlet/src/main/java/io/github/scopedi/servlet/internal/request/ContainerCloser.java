package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.internal.errors.Problems;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Closes the containers of a web application. The objects are closed with the application's class loader as the context
 * class loader. Their exceptions are reported, and are not thrown to the server.
 *
 * <p>A request's container <i>lingers</i> if the request has ended while a sub-container is still open. A container
 * that lingers for too long is closed by force. The monitor guards the list of lingering containers, which a request
 * that ends cleanly never touches.
 */
public final class ContainerCloser {
    private static final Duration SWEEP_PERIOD = Duration.ofMillis(100);

    /**
     * How long a stopping application waits for containers that are still closing. Shutting down an executor may take
     * ten seconds.
     */
    private static final Duration STOP_LIMIT = Duration.ofSeconds(15);

    private final ClassLoader loader;
    private volatile @Nullable Consumer<DIException> onError;
    private volatile Duration linger = Duration.ofSeconds(60);

    private final List<Lingering> lingering = new ArrayList<>();
    private final Sweeper sweeper;
    private final ClosingThreads threads;
    private boolean stopped;

    public ContainerCloser(ClassLoader loader) {
        this.loader = loader;
        this.threads = new ClosingThreads(loader);
        this.sweeper = new Sweeper("scoped-di-linger", loader, SWEEP_PERIOD, this::sweep);
    }

    public void onError(Consumer<DIException> handler) {
        onError = handler;
    }

    public void linger(Duration limit) {
        linger = limit;
    }

    /** Closes the container of a request that has ended, or lets the container linger. */
    void delete(Container container, String method, String uri) {
        run(container, Container::delete, method, uri);
        if (!container.isClosed() && !keep(new Lingering(container, method, uri))) {
            force(container, Problems.stoppedWhileOpen(method, uri), method, uri);
        }
    }

    /** Deletes a session's container, which closes now or with the last request that holds it. */
    public void delete(Container session) {
        run(session, Container::delete, null, null);
    }

    /** Closes the container of the application or of a session, together with its sub-containers. */
    public void close(Container container) {
        close(container, null, null);
    }

    void close(Container container, @Nullable String method, @Nullable String uri) {
        run(container, Container::deleteWithSubContainers, method, uri);
    }

    /** Closes a container that some work is still using. The container therefore counts as failed. */
    void force(Container container, DIException reason, String method, String uri) {
        if (!container.isClosed()) {
            container.fail(reason);
            Problems.warn(reason);
            close(container, method, uri);
        }
    }

    /**
     * Runs a task that closes a container on one of the server's threads, or on a new thread if {@code workers} is
     * null.
     */
    void handOver(@Nullable Executor workers, Runnable closing) {
        try {
            if (workers != null) {
                workers.execute(closing);
            } else {
                threads.start(closing);
            }
        } catch (RejectedExecutionException | OutOfMemoryError noThread) {
            closing.run(); // the server is stopping or overloaded, and the container has to close anyway
        }
    }

    /**
     * Runs an action that closes a container for each item, so that an action that hangs does not hold up the others.
     */
    public <T> void forEach(Collection<T> items, Consumer<? super T> action) {
        threads.forEach(items, action);
    }

    /** Runs a step of a container's closing with the application's class loader, and reports what the step throws. */
    void run(Container container, Consumer<Container> closing, @Nullable String method, @Nullable String uri) {
        Thread thread = Thread.currentThread();
        ClassLoader outer = thread.getContextClassLoader();
        if (outer != loader) {
            thread.setContextClassLoader(loader);
        }
        try {
            closing.accept(container);
        } catch (DIException e) {
            report(e, container, method, uri);
        } catch (RuntimeException | Error e) {
            report(Problems.closeFailed(e), container, method, uri);
        } finally {
            if (thread.getContextClassLoader() != outer) {
                thread.setContextClassLoader(outer);
            }
        }
    }

    private void report(DIException failure, Container container, @Nullable String method, @Nullable String uri) {
        Consumer<DIException> handler = onError;
        if (handler == null) {
            Problems.logCloseFailure(failure, container.scope(), method, uri);
            return;
        }
        try {
            handler.accept(failure);
        } catch (RuntimeException | Error e) {
            Problems.logCloseFailure(failure, container.scope(), method, uri);
            Problems.logHandlerFailure(e);
        }
    }

    private synchronized boolean keep(Lingering entry) {
        if (stopped) {
            return false;
        }
        lingering.add(entry);
        sweeper.request();
        return true;
    }

    synchronized boolean hasLingering() {
        lingering.removeIf(entry -> entry.container.isClosed());
        return !lingering.isEmpty();
    }

    /**
     * An entry stays in the list until its container has begun to close, so the next sweep repeats a failed attempt.
     */
    private boolean sweep() {
        Duration limit = linger;
        forEach(
                olderThan(TimeUnit.NANOSECONDS.convert(limit)),
                entry -> force(entry, Problems.lingeredTooLong(entry.method, entry.uri, limit)));
        return hasLingering();
    }

    private void force(Lingering entry, DIException reason) {
        force(entry.container, reason, entry.method, entry.uri);
    }

    private synchronized List<Lingering> olderThan(long nanos) {
        long now = System.nanoTime();
        return lingering.stream().takeWhile(entry -> now - entry.since >= nanos).toList();
    }

    /** Closes the containers that still linger. From now on, a container that would linger is closed at once. */
    void stopLingering() {
        synchronized (this) {
            stopped = true;
        }
        sweeper.stop();
        forEach(olderThan(0), entry -> force(entry, Problems.stoppedWhileOpen(entry.method, entry.uri)));
        synchronized (this) {
            lingering.clear();
        }
    }

    /**
     * Waits for the actions that {@link #forEach} has left running, and logs a warning if one of them seems to hang.
     */
    public void awaitSlowClosers() {
        if (!threads.awaitAll(STOP_LIMIT)) {
            Problems.warnOfHangingCloser(STOP_LIMIT);
        }
    }

    private static final class Lingering {
        final Container container;
        final String method;
        final String uri;
        final long since = System.nanoTime();

        Lingering(Container container, String method, String uri) {
            this.container = container;
            this.method = method;
            this.uri = uri;
        }
    }
}
