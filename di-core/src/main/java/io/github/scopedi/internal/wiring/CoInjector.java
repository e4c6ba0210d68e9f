package io.github.scopedi.internal.wiring;

import io.github.scopedi.Resolver;
import java.lang.reflect.AnnotatedElement;
import org.jspecify.annotations.Nullable;

/**
 * Another framework that has members of its own in the container's objects, as a JAX-RS engine has those with
 * {@code @QueryParam}. A module that implements it is asked, in its builder and that one's children.
 */
public interface CoInjector {
    /** Returns whether a field or parameter that the container would fill is that framework's to answer for. */
    boolean claims(AnnotatedElement point);

    /** Returns the object of a point that it claims. */
    @Nullable
    Object objectFor(AnnotatedElement point, Resolver deps);

    /** Returns whether {@link #fill} has anything to do for a class. It is asked once for each definition. */
    boolean hasMembersIn(Class<?> type);

    /** Fills its own members of a new object, after the container's and before {@code @PostConstruct}. */
    void fill(Object object, Resolver deps) throws Throwable;
}
