package io.github.scopedi.servlet;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Closes a web application's containers: with its class loader, with failures kept from the caller, and by force if a
 * sub-container keeps one open for too long. A thread exists only while some container lingers.
 *
 * <p>This object's monitor guards the list of those, which a request that ends cleanly never touches.
 */
final class Closer {
    private static final long SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long JOIN_MILLIS = TimeUnit.SECONDS.toMillis(5);

    private final ClassLoader loader;
    private volatile Consumer<DIException> onError = Problems::logCloseFailure;
    private volatile Duration linger = Duration.ofSeconds(60);

    private final List<Lingering> lingering = new ArrayList<>();
    private @Nullable Thread sweeper;
    private boolean sweeping;
    private boolean stopped;

    Closer(ClassLoader loader) {
        this.loader = loader;
    }

    void onError(Consumer<DIException> handler) {
        onError = handler;
    }

    void linger(Duration limit) {
        linger = limit;
    }

    /** Deletes the container of an ended request softly. */
    void delete(Container container, String method, String uri) {
        guarded(container, Container::delete);
        if (!container.isClosed() && !keep(new Lingering(container, method, uri))) {
            force(container, Problems.stoppedWhileOpen(method, uri));
        }
    }

    void close(Container container) {
        guarded(container, Container::deleteWithSubContainers);
    }

    /** Closes a container under the work that uses it, which therefore counts as failed. */
    void force(Container container, DIException reason) {
        if (!container.isClosed()) {
            Problems.warn(reason);
            container.fail(reason);
            close(container);
        }
    }

    private void guarded(Container container, Consumer<Container> closing) {
        Thread thread = Thread.currentThread();
        ClassLoader outer = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        try {
            closing.accept(container);
        } catch (DIException e) {
            report(e);
        } catch (RuntimeException | Error e) {
            report(Problems.closeFailed(e));
        } finally {
            thread.setContextClassLoader(outer);
        }
    }

    private void report(DIException failure) {
        try {
            onError.accept(failure);
        } catch (RuntimeException | Error e) {
            Problems.logHandlerFailure(failure, e);
        }
    }

    private synchronized boolean keep(Lingering entry) {
        if (stopped) {
            return false;
        }
        lingering.add(entry);
        if (!sweeping) {
            // Inherits no thread-locals: they would be those of one request.
            Thread thread = new Thread(null, this::sweep, "scoped-di-linger", 0, false);
            thread.setContextClassLoader(loader);
            thread.setDaemon(true);
            thread.start();
            sweeper = thread;
            sweeping = true;
        }
        return true;
    }

    synchronized boolean hasLingering() {
        lingering.removeIf(entry -> entry.container.isClosed());
        return !lingering.isEmpty();
    }

    private void sweep() {
        while (keepsSweeping()) {
            LockSupport.parkNanos(SWEEP_NANOS);
            Duration limit = linger;
            for (Lingering entry : takeOlderThan(TimeUnit.NANOSECONDS.convert(limit))) {
                force(entry.container, Problems.lingeredTooLong(entry.method, entry.uri, limit));
            }
            // A closer may have left the flag set, and parking would then spin.
            Thread.interrupted();
        }
    }

    private synchronized boolean keepsSweeping() {
        sweeping = hasLingering();
        return sweeping;
    }

    private synchronized List<Lingering> takeOlderThan(long nanos) {
        long now = System.nanoTime();
        int count = 0;
        while (count < lingering.size() && now - lingering.get(count).since >= nanos) {
            count++;
        }
        List<Lingering> oldest = lingering.subList(0, count);
        List<Lingering> taken = List.copyOf(oldest);
        oldest.clear();
        return taken;
    }

    /** Closes what still lingers, and waits for the thread to end. */
    void stop() {
        Thread thread;
        synchronized (this) {
            stopped = true;
            thread = sweeper;
        }
        for (Lingering entry : takeOlderThan(0)) {
            force(entry.container, Problems.stoppedWhileOpen(entry.method, entry.uri));
        }
        if (thread != null) {
            LockSupport.unpark(thread);
            try {
                thread.join(JOIN_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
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
