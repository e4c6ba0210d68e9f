package io.github.scopedi.internal.runtime;

import static io.github.scopedi.internal.runtime.SpiSupport.unwrap;

import io.github.scopedi.Container;
import io.github.scopedi.ContainerListener;
import io.github.scopedi.internal.support.Log;

/** Gives the monitor the access to containers that the public API does not offer. */
public final class MonitorSupport {
    /**
     * Marks the listener of a monitor. That listener receives each event first, because the application's listeners may
     * call the monitor. The monitor needs only the creations of the widest scope. So if there is no other listener, a
     * request does not read the clock for each of its objects.
     */
    public interface MonitorListener extends ContainerListener {}

    private MonitorSupport() {}

    public static Log logOf(Container container) {
        return unwrap(container).log();
    }

    /**
     * Returns whether a container is of the scope that {@code application.subContainer()} opens, and is not a child.
     */
    public static boolean isRequestOf(Container application, Container container) {
        ScopeConfig requests = unwrap(application).config.narrower;
        ScopeContainer real = unwrap(container);
        return requests != null && real.config.level == requests.level && real.startup == null;
    }

    /**
     * Returns whether the application's own code has to close a container, rather than the filter or a unit of work.
     */
    public static boolean isOpenedByHand(Container container) {
        return unwrap(container).isOpenedByHand();
    }
}
