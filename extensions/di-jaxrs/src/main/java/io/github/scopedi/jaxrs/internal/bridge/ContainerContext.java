package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Key;
import io.github.scopedi.jaxrs.internal.model.JaxrsAnnotations;
import jakarta.inject.Provider;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Provides an object of the container for a {@code @Context} that the JAX-RS implementation injects itself. Such a
 * context is a parameter of a resource method, or a member of a class that the container does not create.
 */
public final class ContainerContext {
    private final Deployment deployment;
    private final Key<?> key;
    private final Type type;

    ContainerContext(Deployment deployment, Key<?> key, Type type) {
        this.deployment = deployment;
        this.key = key;
        this.type = type;
    }

    private boolean isProvider() {
        return JaxrsAnnotations.providedBy(type) != null;
    }

    /** Returns the object of the current request. */
    public Object ofCurrentRequest() {
        RestRequest request = deployment.requireRequest();
        return isProvider()
                ? request.container.provider(key)
                : deployment.callForRequest(request, () -> request.container.get(key));
    }

    /**
     * Returns an object that all requests can share. Returns null if the object belongs to a request and its type is a
     * class, because only an interface can have a proxy.
     */
    public @Nullable Object shared() {
        if (MemberInjector.reaches(deployment.application, key)) {
            return isProvider() ? deployment.application.provider(key) : deployment.application.get(key);
        }
        if (isProvider()) {
            return (Provider<?>) () -> deployment.requireRequest().container.get(key);
        }
        Class<?> raw = (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
        return raw.isInterface()
                ? Proxies.forwarding(
                        raw,
                        List.of(raw),
                        () -> deployment.requireRequest().container.get(key))
                : null;
    }
}
