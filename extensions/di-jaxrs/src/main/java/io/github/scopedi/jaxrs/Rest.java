package io.github.scopedi.jaxrs;

import io.github.scopedi.DIModule;
import io.github.scopedi.jaxrs.internal.bridge.RestModule;
import java.util.List;

/**
 * Names the JAX-RS classes that the container makes. {@link DIFeature} registers them with the engine.
 *
 * <pre>{@code
 * binder.install(Rest.module(OrdersResource.class, AuthFilter.class));
 * }</pre>
 */
public final class Rest {
    private Rest() {}

    /**
     * Returns a module that wires each class that has no definition: resources and sub-resources once for each request,
     * and providers once, unless a scope annotation says otherwise. The engine fills their {@code @Context},
     * {@code @PathParam} and like members before {@code @PostConstruct} runs.
     *
     * <p>It brings {@code DI.servletModule()}, and lets request objects depend on {@code UriInfo}, {@code HttpHeaders},
     * {@code SecurityContext} and {@code ContainerRequestContext}. An application may install any number of these.
     */
    public static DIModule module(Class<?>... resourcesAndProviders) {
        List<Class<?>> types = List.of(resourcesAndProviders);
        return binder -> {
            binder.install(RestModule.INSTANCE);
            types.forEach(type -> RestModule.list(type, binder));
        };
    }
}
