package io.github.scopedi.internal.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a container has to see ended before it closes its objects: a container below it, or a request's hold on it. */
abstract class Occupant extends SubContainers.Member<Occupant> implements EndWaits.Ending {
    Occupant(boolean hidden) {
        super(hidden);
    }

    @Override
    final Occupant self() {
        return this;
    }

    /**
     * Closes it and all below it, unless some thread has begun to.
     *
     * @param cause what the container above failed with, if that one cuts this one short
     */
    abstract @Nullable Failures closeNow(@Nullable Throwable cause, @Nullable Failures earlier);

    /** Hears of a shutdown above it, and adds what that has to wait for. */
    abstract void shutDown(List<Occupant> busy);
}
