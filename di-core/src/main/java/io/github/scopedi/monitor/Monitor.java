package io.github.scopedi.monitor;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.internal.monitor.Tracker;
import java.time.Duration;
import java.util.List;

/**
 * Knows which containers are open, for how long, and what they hold. Install a monitor as a module, and then either keep it
 * or inject it. The inspector page of {@code di-servlet} shows what an installed monitor knows.
 *
 * <pre>{@code
 * binder.install(new Monitor().warnAfter(Duration.ofSeconds(30)));
 * }</pre>
 *
 * <p>A monitor is thread-safe. Asking it never blocks a request and never creates an object, and its results contain the
 * names of objects but not the objects.
 */
public final class Monitor implements DIModule {
    private final Tracker tracker = new Tracker();

    /** Creates a monitor that logs nothing until {@link #warnAfter} is called. */
    public Monitor() {}

    /**
     * Logs one warning for each request or unit of work that stays open for longer than {@code age}. The warning gives the
     * container's label, what the container and its sub-containers hold, and the stack of each thread that is working for
     * them. If your own code has opened the container, the warning also gives the stack of that call. When such a container
     * closes after all, that is logged at {@code INFO}.
     *
     * <p>The watched containers are those of the scope that the application's {@code subContainer()} opens. A daemon thread
     * checks them at least once a second, and ends when the application's container has closed.
     *
     * @return this monitor
     * @throws IllegalArgumentException if {@code age} is zero or negative
     */
    public Monitor warnAfter(Duration age) {
        if (requireNonNull(age, "age").isZero() || age.isNegative()) {
            throw new IllegalArgumentException("The age for warnAfter must be positive, but is " + age + ".");
        }
        tracker.warnAfter(age);
        return this;
    }

    /**
     * Switches off the warning of {@link #warnAfter} for a request that is meant to stay open, such as a long poll or an event
     * stream. The request is still listed among the open containers.
     *
     * @param container the container of the request or unit of work, or one of its sub-containers
     */
    public void exempt(Container container) {
        tracker.exempt(requireNonNull(container, "container"));
    }

    /** Returns the containers that have not finished closing, oldest first. The application's own container is left out. */
    public List<OpenContainer> openContainers() {
        return tracker.openContainers();
    }

    /**
     * Returns how long the objects of the application's scope took to create, slowest first. If several objects have the same
     * name, only the slowest of them is listed.
     */
    public List<Creation> slowestCreations() {
        return tracker.slowestCreations();
    }

    @Override
    public void configure(Binder binder) {
        binder.add(Def.value(Monitor.class, this)).listen(tracker);
    }
}
