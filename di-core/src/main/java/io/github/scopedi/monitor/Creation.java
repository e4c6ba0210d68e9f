package io.github.scopedi.monitor;

import java.time.Duration;

/** Says how long an object of the application's scope took to create. Applications must not implement this interface. */
public interface Creation {
    /** Returns the object's name, as a {@link io.github.scopedi.ContainerListener} gets it. */
    String name();

    /** Returns the time for creating and starting the object, without the time for its dependencies. */
    Duration took();
}
