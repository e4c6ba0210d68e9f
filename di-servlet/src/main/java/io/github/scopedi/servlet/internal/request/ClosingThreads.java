package io.github.scopedi.servlet.internal.request;

import java.time.Duration;
import java.util.Collection;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Closes many containers in such a way that a closer or a commit that hangs delays only its own container. One
 * worker thread closes the containers in turn. Whenever that worker spends too long on one container, a new worker
 * takes over the remaining containers.
 */
final class ClosingThreads {
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final ClassLoader loader;
    private final Set<Thread> workers = ConcurrentHashMap.newKeySet();

    ClosingThreads(ClassLoader loader) {
        this.loader = loader;
    }

    /** Runs the action for each item. Returns once each action has ended, or has been left running as too slow. */
    <T> void forEach(Collection<T> items, Consumer<? super T> action) {
        Queue<T> remaining = new ConcurrentLinkedQueue<>(items);
        while (!remaining.isEmpty()) {
            AtomicInteger finished = new AtomicInteger();
            Runnable work = () -> {
                for (T item = remaining.poll(); item != null; item = remaining.poll()) {
                    action.accept(item);
                    finished.incrementAndGet();
                }
            };
            Thread worker;
            try {
                worker = start(work);
            } catch (OutOfMemoryError noThread) {
                work.run(); // the containers have to close even if the system allows no further thread
                return;
            }
            int seen;
            do {
                seen = finished.get();
            } while (!LibraryThreads.join(worker, PATIENCE_NANOS) && finished.get() != seen);
        }
    }

    /** Runs some work on a new thread, for which {@link #awaitAll} waits. */
    Thread start(Runnable work) {
        Thread worker = LibraryThreads.start("scoped-di-closing", loader, work);
        workers.removeIf(earlier -> !earlier.isAlive());
        workers.add(worker);
        return worker;
    }

    /**
     * Waits for the slow actions that {@link #forEach} has left running, and returns whether they all ended in time.
     */
    boolean awaitAll(Duration limit) {
        long nanos = TimeUnit.NANOSECONDS.convert(limit);
        long start = System.nanoTime();
        workers.removeIf(worker -> LibraryThreads.join(worker, nanos - (System.nanoTime() - start)));
        return workers.isEmpty();
    }
}
