package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import jakarta.ws.rs.container.ResourceContext;
import org.glassfish.jersey.server.ExtendedResourceContext;
import org.glassfish.jersey.server.model.ResourceModel;
import org.jspecify.annotations.Nullable;

/** Wraps Jersey's {@code ResourceContext}, so that {@code initResource} also injects the container's objects. */
final class InjectingResourceContext implements ExtendedResourceContext {
    private final ExtendedResourceContext original;
    private final Deployment deployment;

    private InjectingResourceContext(ExtendedResourceContext original, Deployment deployment) {
        this.original = original;
        this.deployment = deployment;
    }

    static void install(JerseyImplementation jersey) {
        ResourceContext context = new InjectingResourceContext(
                jersey.locator.getService(ExtendedResourceContext.class), jersey.deployment);
        SupplierDescriptor.addService(
                jersey.locator, context, Integer.MAX_VALUE, ResourceContext.class, ExtendedResourceContext.class);
    }

    @Override
    public <T> T initResource(T resource) {
        return deployment.initResource(resource) ? resource : original.initResource(resource);
    }

    @Override
    public <T> @Nullable T getResource(Class<T> type) {
        return original.getResource(type);
    }

    @Override
    public ResourceModel getResourceModel() {
        return original.getResourceModel();
    }
}
