package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.jaxrs.internal.model.InjectionTarget;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.spi.InjectionPoint;
import org.jspecify.annotations.Nullable;

/** The operations that differ between Jersey and RESTEasy. Each running JAX-RS application has one such object. */
public interface JaxrsImplementation {
    /** Returns the request that the implementation is serving on this thread, or null. This method never throws. */
    @Nullable
    RestRequest currentRequest();

    /** Returns whether this object can be forgotten once another JAX-RS application has started with the same container. */
    boolean isObsolete();

    /** Returns whether the implementation would inject a field or method in an object that it creates itself. */
    boolean injects(InjectionTarget target);

    /** Returns whether the implementation's own injector would serve a field or parameter that has {@code @Inject}. */
    boolean injects(InjectionPoint point);

    /** Returns the implementation's value for a member of an object that all requests share. */
    @Nullable
    Object sharedValueFor(JaxrsMember member);

    /** Returns the application's own exception inside the wrappers that the implementation has put around it. */
    Throwable unwrap(Throwable thrown);

    /** Returns what to throw so that the exception mappers get an exception unchanged. */
    RuntimeException forMappers(Throwable thrown);
}
