package io.github.scopedi.internal.monitor;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.internal.runtime.MonitorSupport;
import io.github.scopedi.monitor.Creation;
import io.github.scopedi.monitor.OpenContainer;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The listener of a monitor. One tracker may serve several applications, because a test suite may install the same
 * module many times.
 */
public final class Tracker implements MonitorSupport.MonitorListener {
    /** The table starts large, so that the threads of concurrent requests seldom write to the same cache line. */
    private final Map<Container, TrackedContainer> open = new ConcurrentHashMap<>(256);

    /** The longest creation time of each definition, by the definition's name. */
    private final Map<String, Duration> creations = new ConcurrentHashMap<>();

    /** The watcher of each open application, once there is a limit. The lock of this object guards the map. */
    private final Map<TrackedContainer, AgeWatcher> watchers = new HashMap<>();

    private volatile @Nullable Duration limit;

    // The methods of Monitor

    public void warnAfter(Duration age) {
        limit = age;
        open.values().stream().filter(tracked -> tracked.parent == null).forEach(this::watch);
    }

    public void exempt(Container container) {
        TrackedContainer tracked = open.get(container.container());
        TrackedContainer request = tracked == null ? null : tracked.request();
        if (request != null) {
            request.exempt();
        }
    }

    public List<OpenContainer> openContainers() {
        long now = System.nanoTime();
        return open.values().stream()
                .filter(tracked -> tracked.parent != null)
                .sorted(Comparator.comparingLong(tracked -> tracked.openedAt - now))
                .map(tracked -> tracked.snapshotAt(now))
                .toList();
    }

    public List<Creation> slowestCreations() {
        return creations.entrySet().stream()
                .<Creation>map(entry -> new Snapshots.Timed(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing(Creation::took).reversed())
                .toList();
    }

    // Events

    @Override
    public void opened(Container container) {
        TrackedContainer parent = nearestAbove(container);
        TrackedContainer tracked = new TrackedContainer(container, parent, limit != null);
        open.put(container, tracked);
        if (parent == null) {
            watch(tracked);
        }
    }

    /**
     * Returns the nearest tracked ancestor, or null. A hidden container is skipped, because it is not reported to
     * listeners.
     */
    private @Nullable TrackedContainer nearestAbove(Container container) {
        Container parent = container.parent().orElse(null);
        TrackedContainer tracked = parent == null ? null : open.get(parent);
        return parent == null || tracked != null ? tracked : nearestAbove(parent);
    }

    @Override
    public Container.Entered entered(Container container) {
        TrackedContainer tracked = open.get(container);
        return tracked == null ? () -> {} : tracked.enter();
    }

    @Override
    public void created(Container owner, Def<?> definition, Duration took) {
        if (owner.scope().equals(owner.scopes().get(0))) {
            String name = definition.name().orElseGet(definition::toString);
            creations.merge(name, took, (earlier, later) -> later.compareTo(earlier) > 0 ? later : earlier);
        }
    }

    @Override
    public void holding(Container owner, String name) {
        TrackedContainer tracked = open.get(owner);
        if (tracked != null) {
            tracked.hold(name);
        }
    }

    @Override
    public void released(Container owner, String name) {
        TrackedContainer tracked = open.get(owner);
        if (tracked != null) {
            tracked.release(name);
        }
    }

    @Override
    public void closed(Container container, Outcome outcome) {
        TrackedContainer tracked = open.remove(container);
        if (tracked != null) {
            tracked.close();
            AgeWatcher watcher = tracked.parent == null ? takeWatcher(tracked) : null;
            if (watcher != null) {
                watcher.stop();
            }
        }
    }

    // The watchers

    /**
     * Starts or updates the watcher of an open application. A thread that closes the application removes it from
     * {@link #open} before it looks for the watcher. So either no watcher starts here, or the closing thread finds the
     * watcher and stops it.
     */
    private synchronized void watch(TrackedContainer application) {
        Duration age = limit;
        if (age != null && open.containsKey(application.container)) {
            watchers.computeIfAbsent(application, unused -> new AgeWatcher(application, open.values()))
                    .warnAfter(age);
        }
    }

    private synchronized @Nullable AgeWatcher takeWatcher(TrackedContainer application) {
        return watchers.remove(application);
    }
}
