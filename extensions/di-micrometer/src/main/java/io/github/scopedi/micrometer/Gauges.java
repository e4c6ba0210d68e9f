package io.github.scopedi.micrometer;

import io.github.scopedi.Container;
import io.github.scopedi.spi.Containers;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Registers the gauges of one module, and removes them again.
 *
 * <p>If a registry already has a gauge with the same name and tags, Micrometer returns that gauge and drops the new
 * one. That happens when the next version of an application starts before the previous version has stopped. The new
 * gauge then <i>waits</i> until the other application has removed its gauge. A waiting gauge is retried when a
 * container opens. Listening for the removal is not an option, because a registry never releases such a listener, and
 * the listener would keep this class loader alive.
 *
 * <p>The registry's monitor guards this object. Two web applications may each have their own copy of this class, so the
 * registry is the only lock that they share.
 */
final class Gauges {
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final MeterRegistry registry;
    private final Set<Supplier<Meter>> added = new HashSet<>();
    private final List<Supplier<Meter>> waiting = new ArrayList<>();
    private final List<Meter> registered = new ArrayList<>();

    private volatile boolean isAnyWaiting;
    private volatile long lastAttempt;

    Gauges(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Registers those gauges that have not been added yet. Each supplier registers one gauge. */
    void add(List<Supplier<Meter>> gauges, Container application, long now) {
        synchronized (registry) {
            gauges.stream().filter(added::add).forEach(waiting::add);
            registerWaiting(application, now);
        }
        if (isAnyWaiting) {
            Containers.warn(
                    application,
                    "The meter registry already has the gauges di.containers.open and di.containers.oldest with the"
                            + " same tags, so they do not count this application until the other application has"
                            + " closed. If both applications are meant to run, give each MetricsModule its own tags.");
        }
    }

    void retryIfDue(Container container, long now) {
        if (isAnyWaiting && now - lastAttempt >= RETRY_NANOS) {
            lastAttempt = now;
            synchronized (registry) {
                registerWaiting(container, now);
            }
        }
    }

    private void registerWaiting(Container container, long now) {
        Set<Meter> present = new HashSet<>(registry.getMeters());
        List<Supplier<Meter>> due = List.copyOf(waiting);
        waiting.clear();
        for (Supplier<Meter> gauge : due) {
            Optional<Meter> meter = RegistryCalls.attempt(container, gauge);
            if (meter.filter(present::contains).isPresent()) {
                waiting.add(gauge);
            } else {
                meter.ifPresent(registered::add);
            }
        }
        lastAttempt = now;
        isAnyWaiting = !waiting.isEmpty();
    }

    /** Removes this module's own gauges, and leaves those of other applications in the registry. */
    void removeAll(Container application) {
        synchronized (registry) {
            registered.forEach(gauge -> RegistryCalls.attempt(application, () -> registry.remove(gauge)));
            registered.clear();
            added.clear();
            waiting.clear();
            isAnyWaiting = false;
        }
    }
}
