package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.reflect.Forwarding;
import java.lang.reflect.Proxy;
import org.jboss.resteasy.spi.metadata.DefaultResourceConstructor;
import org.jboss.resteasy.spi.metadata.ResourceClass;
import org.jboss.resteasy.spi.metadata.ResourceClassProcessor;
import org.jboss.resteasy.spi.metadata.ResourceConstructor;
import org.jspecify.annotations.Nullable;

/** RESTEasy refuses a resource that has no constructor which it could call. So it is shown one, which is then never called. */
final class AnyConstructor implements ResourceClassProcessor {
    private final Deployment deployment;

    AnyConstructor(Deployment deployment) {
        this.deployment = deployment;
    }

    @Override
    public ResourceClass process(ResourceClass read) {
        return (ResourceClass) Proxy.newProxyInstance(
                ResourceClass.class.getClassLoader(),
                new Class<?>[] {ResourceClass.class},
                (proxy, method, arguments) -> method.getName().equals("getConstructor")
                        ? constructorOf(read)
                        : Forwarding.call(method, read, arguments));
    }

    /** It is asked for only if RESTEasy is to make the class, and so not for an object that the application has made. */
    private @Nullable ResourceConstructor constructorOf(ResourceClass read) throws NoSuchMethodException {
        deployment.check(read.getClazz());
        return deployment.makes(read.getClazz())
                ? new DefaultResourceConstructor(read, Object.class.getConstructor())
                : read.getConstructor();
    }
}
