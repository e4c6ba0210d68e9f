package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.internal.errors.Problems;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Closes a web application's containers: with its class loader, with failures kept from the caller, and by force if a
 * sub-container keeps one open for too long. A thread exists only while some container lingers.
 *
 * <p>This object's monitor guards the list of those, which a request that ends cleanly never touches.
 */
public final class Closer {
    private static final Duration SWEEP_PERIOD = Duration.ofMillis(100);

    private final ClassLoader loader;
    private volatile @Nullable Consumer<DIException> onError;
    private volatile Duration linger = Duration.ofSeconds(60);

    private final List<Lingering> lingering = new ArrayList<>();
    private final Sweeper sweeper;
    private boolean stopped;

    public Closer(ClassLoader loader) {
        this.loader = loader;
        this.sweeper = new Sweeper("scoped-di-linger", loader, SWEEP_PERIOD, this::sweep);
    }

    public void onError(Consumer<DIException> handler) {
        onError = handler;
    }

    public void linger(Duration limit) {
        linger = limit;
    }

    /** Deletes the container of an ended request softly. */
    void delete(Container container, String method, String uri) {
        guarded(container, Container::delete, method, uri);
        if (!container.isClosed() && !keep(new Lingering(container, method, uri))) {
            force(container, Problems.stoppedWhileOpen(method, uri), method, uri);
        }
    }

    /** Deletes a session's container, which closes now or with the last request that holds it. */
    public void delete(Container session) {
        guarded(session, Container::delete, null, null);
    }

    /** Closes the application's container, or a session's. */
    public void close(Container container) {
        close(container, null, null);
    }

    void close(Container container, @Nullable String method, @Nullable String uri) {
        guarded(container, Container::deleteWithSubContainers, method, uri);
    }

    /** Closes a container under the work that uses it, which therefore counts as failed. */
    void force(Container container, DIException reason, String method, String uri) {
        if (!container.isClosed()) {
            Problems.warn(reason);
            container.fail(reason);
            close(container, method, uri);
        }
    }

    private void guarded(
            Container container, Consumer<Container> closing, @Nullable String method, @Nullable String uri) {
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

    private boolean sweep() {
        Duration limit = linger;
        for (Lingering entry : takeOlderThan(TimeUnit.NANOSECONDS.convert(limit))) {
            force(entry.container, Problems.lingeredTooLong(entry.method, entry.uri, limit), entry.method, entry.uri);
        }
        return hasLingering();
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
        synchronized (this) {
            stopped = true;
        }
        for (Lingering entry : takeOlderThan(0)) {
            force(entry.container, Problems.stoppedWhileOpen(entry.method, entry.uri), entry.method, entry.uri);
        }
        sweeper.stop();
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
