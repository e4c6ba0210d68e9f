package io.github.scopedi.micrometer;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Passes the events of the containers on to the meters. An <i>application</i> is a container in which the module is
 * installed. If one module is installed in several applications, the meters count them together.
 */
final class MetricsListener implements ContainerListener {
    private final MeterRegistry registry;
    private final Tags tags;
    private final Clock clock;
    private final Gauges gauges;
    private final ObjectMeters objects;
    private final Map<Scope, ScopeMeters> scopes = new ConcurrentHashMap<>();

    /** The time at which each open application was opened. The map changes only under this object's monitor. */
    private final Map<Container, Long> applications = new ConcurrentHashMap<>();

    MetricsListener(MeterRegistry registry, Tags tags) {
        this.registry = registry;
        this.tags = tags;
        this.clock = registry.config().clock();
        this.gauges = new Gauges(registry);
        this.objects = new ObjectMeters(registry, tags);
    }

    @Override
    public void opened(Container container) {
        long now = clock.monotonicTime();
        if (isBelowApplication(container)) {
            metersOf(container.scope(), container).opened(container, now);
            gauges.retryIfDue(container, now);
        } else {
            applicationOpened(container, now);
        }
    }

    /**
     * Returns whether any ancestor is an application. Checking the parent is not enough, because the parent may be a
     * hidden container, which is not reported to listeners.
     */
    private boolean isBelowApplication(Container container) {
        Container parent = container.parent().orElse(null);
        return parent != null && (applications.containsKey(parent) || isBelowApplication(parent));
    }

    private synchronized void applicationOpened(Container application, long now) {
        applications.put(application, now);
        gauges.add(
                application.scopes().stream()
                        .flatMap(scope -> metersOf(scope, application).gauges().stream())
                        .toList(),
                application,
                now);
    }

    private ScopeMeters metersOf(Scope scope, Container container) {
        ScopeMeters known = scopes.get(scope);
        return known != null
                ? known
                : scopes.computeIfAbsent(
                        scope, unused -> new ScopeMeters(registry, tags.and("scope", scope.name()), container));
    }

    @Override
    public void created(Container owner, Def<?> definition, Duration took) {
        objects.created(owner, definition, took);
    }

    @Override
    public void creationFailed(Container owner, Def<?> definition, Throwable cause) {
        objects.creationFailed(owner, definition);
    }

    @Override
    public void closeFailed(Container owner, String name, Throwable cause) {
        objects.closeFailed(owner, name);
    }

    @Override
    public void closed(Container container, Outcome outcome) {
        ScopeMeters meters = metersOf(container.scope(), container);
        Long openedAt = meters.closed(container);
        if (hasOwnDefinitions(container)) {
            objects.forgetDefinitions();
        }
        if (openedAt == null) {
            openedAt = applicationClosed(container);
        }
        if (openedAt != null) {
            meters.record(outcome, clock.monotonicTime() - openedAt);
        }
    }

    /** Returns whether {@code build()} or {@code child} has returned the container. A child has its parent's scope. */
    private static boolean hasOwnDefinitions(Container container) {
        Container parent = container.parent().orElse(null);
        return parent == null || parent.scope().equals(container.scope());
    }

    private synchronized @Nullable Long applicationClosed(Container application) {
        Long openedAt = applications.remove(application);
        if (applications.isEmpty()) {
            gauges.removeAll(application);
        }
        return openedAt;
    }

    /**
     * Compares the registry and the tags. A container ignores a listener that equals an earlier listener, so a second
     * module does not count everything twice.
     */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MetricsListener listener
                && registry.equals(listener.registry)
                && tags.equals(listener.tags);
    }

    @Override
    public int hashCode() {
        return Objects.hash(registry, tags);
    }
}
