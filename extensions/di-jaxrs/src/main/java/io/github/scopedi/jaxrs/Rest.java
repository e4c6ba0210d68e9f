package io.github.scopedi.jaxrs;

import io.github.scopedi.DIModule;
import io.github.scopedi.jaxrs.internal.bridge.RestModule;
import java.util.List;

/**
 * Names the JAX-RS classes that the container creates. {@link DIFeature} registers them with Jersey or RESTEasy.
 *
 * <pre>{@code
 * binder.install(Rest.module(OrdersResource.class, AuthFilter.class));
 * }</pre>
 */
public final class Rest {
    private Rest() {}

    /**
     * Returns a module that wires each of the classes that has no definition. Unless a class has a scope annotation, it gets
     * as many objects as JAX-RS would give it:
     *
     * <ul>
     *   <li>A root resource has one object for each request.
     *   <li>A sub-resource has a new object each time that it is located, so each step of a path has its own.
     *   <li>A provider has one object. A filter or interceptor that a {@code DynamicFeature} registers has one object for
     *       each resource method to which it is bound, and runs for no other method.
     *   <li>A {@code ConstraintValidator} has one object for each constraint.
     * </ul>
     *
     * <p>Members with {@code @Context}, {@code @PathParam} and the like are injected before {@code @PostConstruct} runs.
     *
     * <p>The module installs {@code DI.servletModule()}, and lets any object of a request depend on {@code UriInfo},
     * {@code HttpHeaders}, {@code SecurityContext} and {@code ContainerRequestContext}. An application may install any number
     * of these modules.
     */
    public static DIModule module(Class<?>... resourcesAndProviders) {
        List<Class<?>> types = List.of(resourcesAndProviders);
        return binder -> {
            binder.install(RestModule.INSTANCE);
            types.forEach(type -> RestModule.list(type, binder));
        };
    }
}
