package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.spi.InjectionPoint;
import org.jspecify.annotations.Nullable;

/** What the bridge has to ask of a running JAX-RS engine. */
public interface Engine {
    /** Returns the container of the request that the engine is working on, on this thread. */
    Container currentRequest();

    /** Returns whether it knows one of the member's annotations. */
    boolean fills(EngineMember member);

    /**
     * Returns what it would put into a member.
     *
     * @param ofRequest whether the member's object goes with the current request; else it gets what serves them all
     */
    @Nullable
    Object objectFor(EngineMember member, boolean ofRequest);

    /** Returns whether an injector of its own would fill a point in an object that the engine makes. */
    boolean injects(InjectionPoint point);

    /** Returns what to throw so that its mappers get this exception as it is. */
    RuntimeException forMappers(Throwable thrown);
}
