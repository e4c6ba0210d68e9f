package io.github.scopedi.monitor;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * An immutable description of a container that had not finished closing when {@link Monitor#openContainers()} was called.
 * Applications must not implement this interface.
 */
public interface OpenContainer {
    /** Returns the container's scope. */
    Scope scope();

    /** Returns the container's {@linkplain Container#label() label}. */
    Optional<String> label();

    /** Returns how long the container had been open. */
    Duration age();

    /** Returns the name of the thread that had {@linkplain Container#enter entered} the container last, and had not left. */
    Optional<String> thread();

    /** Returns the objects that the container still had to close, oldest first. */
    List<Held> held();
}
