package io.github.scopedi.monitor;

import java.time.Duration;

/** Describes an object whose closer has not finished. Applications must not implement this interface. */
public interface Held {
    /** Returns the object's name, as a {@link io.github.scopedi.ContainerListener} gets it. */
    String name();

    /** Returns how long the container had held the object. */
    Duration age();
}
