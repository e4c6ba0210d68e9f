package io.github.scopedi.internal.monitor;

import io.github.scopedi.Container;
import io.github.scopedi.internal.errors.MonitoringTexts;
import io.github.scopedi.internal.runtime.MonitorSupport;
import io.github.scopedi.monitor.Held;
import io.github.scopedi.monitor.OpenContainer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The monitor's record of one open container. No method takes a lock. */
final class TrackedContainer {
    /**
     * Decides the race between the watching thread, which logs the warning, and the closing thread. The thread that
     * finishes later logs that the container has closed, so that this message never comes before the warning.
     */
    private enum State {
        OPEN,
        EXEMPT,
        WARNING,
        WARNED,
        CLOSED
    }

    private record Holding(String name, long since) {}

    final Container container;

    /** Null for the container in which the monitor is installed. */
    final @Nullable TrackedContainer parent;

    final long openedAt = System.nanoTime();

    /** Holds the stack trace of the call that opened the container. Null unless a warning may need that stack trace. */
    final @Nullable Throwable opener;

    private final AtomicStack<Thread> threads = new AtomicStack<>();
    private final AtomicStack<Holding> holdings = new AtomicStack<>();
    private final AtomicReference<State> state = new AtomicReference<>(State.OPEN);

    TrackedContainer(Container container, @Nullable TrackedContainer parent, boolean keepsOpener) {
        this.container = container;
        this.parent = parent;
        this.opener = keepsOpener && isRequest() && MonitorSupport.isOpenedByHand(container) ? new Throwable() : null;
    }

    TrackedContainer application() {
        return parent == null ? this : parent.application();
    }

    private boolean isRequest() {
        return parent != null && MonitorSupport.isRequestOf(parent.application().container, container);
    }

    /** Returns the request or unit of work that this container is or lies below, or null if this container is wider. */
    @Nullable
    TrackedContainer request() {
        return isRequest() ? this : parent == null ? null : parent.request();
    }

    // Events

    Container.Entered enter() {
        Thread thread = Thread.currentThread();
        threads.push(thread);
        return () -> threads.remove(thread::equals);
    }

    void hold(String name) {
        holdings.push(new Holding(name, System.nanoTime()));
    }

    void release(String name) {
        holdings.remove(holding -> holding.name().equals(name));
    }

    void close() {
        if (state.getAndSet(State.CLOSED) == State.WARNED) {
            logClosing();
        }
    }

    // The warning

    void exempt() {
        state.compareAndSet(State.OPEN, State.EXEMPT);
    }

    boolean awaitsWarning() {
        return state.get() == State.OPEN && isRequest();
    }

    /** Logs a warning, unless the container has closed or become exempt meanwhile. */
    void warn(String message) {
        if (state.compareAndSet(State.OPEN, State.WARNING)) {
            MonitorSupport.logOf(container).warn(() -> message);
            if (!state.compareAndSet(State.WARNING, State.WARNED)) {
                logClosing();
            }
        }
    }

    private void logClosing() {
        MonitorSupport.logOf(container).info(() -> MonitoringTexts.closedAfterAll(name(), ageAt(System.nanoTime())));
    }

    // Describing the container

    String name() {
        return MonitoringTexts.container(
                container.scope().name(), container.label().orElse(null));
    }

    Duration ageAt(long now) {
        return between(openedAt, now);
    }

    /** Returns the threads that are in the container, in the order in which they have entered. */
    List<Thread> threads() {
        return threads.oldestFirst();
    }

    List<Held> heldAt(long now) {
        return holdings.oldestFirst().stream()
                .<Held>map(holding -> new Snapshots.Timed(holding.name(), between(holding.since(), now)))
                .toList();
    }

    OpenContainer snapshotAt(long now) {
        Optional<String> thread =
                threads().stream().reduce((earlier, later) -> later).map(TrackedContainer::nameOf);
        return new Snapshots.OfContainer(container.scope(), container.label(), ageAt(now), thread, heldAt(now));
    }

    /**
     * Returns the thread's name, or its id if the name is empty. A virtual thread has no name by default, and a thread
     * dump shows its id.
     */
    @SuppressWarnings("deprecation") // Java 17 has no threadId()
    static String nameOf(Thread thread) {
        String name = thread.getName();
        return name.isEmpty() ? "#" + thread.getId() : name;
    }

    /**
     * Returns the elapsed time, which is never negative. Another thread may have opened a container or borrowed a
     * resource since {@code now} was read.
     */
    private static Duration between(long start, long now) {
        return Duration.ofNanos(Math.max(0, now - start));
    }
}
