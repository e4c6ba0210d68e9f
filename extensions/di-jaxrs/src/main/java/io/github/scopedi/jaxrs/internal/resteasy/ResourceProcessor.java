package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Proxies;
import java.lang.reflect.Proxy;
import org.jboss.resteasy.spi.metadata.DefaultResourceConstructor;
import org.jboss.resteasy.spi.metadata.ResourceClass;
import org.jboss.resteasy.spi.metadata.ResourceClassProcessor;
import org.jboss.resteasy.spi.metadata.ResourceConstructor;
import org.jspecify.annotations.Nullable;

/**
 * Sees each resource class that RESTEasy reads. RESTEasy refuses a resource that has no constructor that it could call, so a
 * class of the container is given a constructor that is never called.
 */
final class ResourceProcessor implements ResourceClassProcessor {
    private final ResteasyImplementation resteasy;

    ResourceProcessor(ResteasyImplementation resteasy) {
        this.resteasy = resteasy;
    }

    @Override
    public ResourceClass process(ResourceClass model) {
        resteasy.registration.complete();
        return (ResourceClass) Proxy.newProxyInstance(
                ResourceClass.class.getClassLoader(),
                new Class<?>[] {ResourceClass.class},
                (proxy, method, arguments) -> method.getName().equals("getConstructor")
                        ? constructorOf((ResourceClass) proxy, model)
                        : Proxies.call(method, model, arguments));
    }

    /** RESTEasy asks for the constructor only of a root resource that it is to create, and not for an existing object. */
    private @Nullable ResourceConstructor constructorOf(ResourceClass processed, ResourceClass model)
            throws NoSuchMethodException {
        Class<?> type = model.getClazz();
        resteasy.deployment.check(type);
        if (resteasy.deployment.managed(type) == null) {
            return model.getConstructor();
        }
        return new DefaultResourceConstructor(processed, Object.class.getConstructor());
    }
}
