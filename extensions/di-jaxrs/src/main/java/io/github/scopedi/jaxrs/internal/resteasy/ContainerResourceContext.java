package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import jakarta.ws.rs.container.ResourceContext;

/** Wraps RESTEasy's {@code ResourceContext}, which refuses a class that has no constructor that RESTEasy could call. */
final class ContainerResourceContext implements ResourceContext {
    private final Deployment deployment;
    private final ResourceContext original;

    ContainerResourceContext(Deployment deployment, ResourceContext original) {
        this.deployment = deployment;
        this.original = original;
    }

    @Override
    public <T> T getResource(Class<T> type) {
        ManagedClass managed = deployment.managed(type);
        return managed != null ? type.cast(managed.create()) : original.getResource(type);
    }

    @Override
    public <T> T initResource(T resource) {
        return deployment.initResource(resource) ? resource : original.initResource(resource);
    }
}
