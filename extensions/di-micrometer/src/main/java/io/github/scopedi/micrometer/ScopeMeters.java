package io.github.scopedi.micrometer;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener.Outcome;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The open containers of one scope, and the meters that have that scope as a tag. */
final class ScopeMeters {
    private final MeterRegistry registry;
    private final Tags tags;
    private final Map<Outcome, Timer> durations = new EnumMap<>(Outcome.class);

    /**
     * The time at which each open container was opened. The map starts large, so that the threads of concurrent
     * requests seldom write to the same cache line.
     */
    private final Map<Container, Long> openedAt = new ConcurrentHashMap<>(256);

    private final List<Supplier<Meter>> gauges = List.of(this::registerOpen, this::registerOldest);

    /**
     * Registers the timers at once, because a monitoring system misses the first failure unless it has first seen a
     * count of zero.
     */
    ScopeMeters(MeterRegistry registry, Tags tags, Container container) {
        this.registry = registry;
        this.tags = tags;
        for (Outcome outcome : Outcome.values()) {
            Timer.Builder timer = Timer.builder("di.container.duration")
                    .description("The time from the opening of a container to the end of its closing")
                    .tags(tags.and("outcome", outcome.name().toLowerCase(Locale.ROOT)));
            RegistryCalls.attempt(container, () -> timer.register(registry))
                    .ifPresent(registered -> durations.put(outcome, registered));
        }
    }

    /** Returns the calls that register this scope's gauges. */
    List<Supplier<Meter>> gauges() {
        return gauges;
    }

    private Meter registerOpen() {
        return Gauge.builder("di.containers.open", openedAt, Map::size)
                .description("The number of containers that have not finished closing")
                .tags(tags)
                .register(registry);
    }

    private Meter registerOldest() {
        return TimeGauge.builder("di.containers.oldest", this, NANOSECONDS, ScopeMeters::oldestNanos)
                .description("The age of the oldest open container")
                .tags(tags)
                .register(registry);
    }

    private double oldestNanos() {
        long now = registry.config().clock().monotonicTime();
        long oldest = 0;
        for (long start : openedAt.values()) {
            oldest = Math.max(oldest, now - start);
        }
        return (double) oldest;
    }

    void opened(Container container, long now) {
        openedAt.put(container, now);
    }

    /** Returns when the container was opened, or null if the container was not counted here. */
    @Nullable
    Long closed(Container container) {
        return openedAt.remove(container);
    }

    void record(Outcome outcome, long nanos) {
        Timer timer = durations.get(outcome);
        if (timer != null) {
            timer.record(nanos, NANOSECONDS);
        }
    }
}
