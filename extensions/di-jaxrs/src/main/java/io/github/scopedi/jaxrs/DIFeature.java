package io.github.scopedi.jaxrs;

import io.github.scopedi.jaxrs.internal.bridge.Platform;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.jersey.JerseyImplementation;
import io.github.scopedi.jaxrs.internal.resteasy.ResteasyImplementation;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;

/**
 * Registers the classes of {@link Rest#module} with Jersey or RESTEasy, and has the container create them. The container also
 * creates any other class that the application lists and that the container defines.
 *
 * <pre>{@code
 * public Set<Class<?>> getClasses() {
 *     return Set.of(DIFeature.class);
 * }
 * }</pre>
 *
 * <p>An exception {@linkplain io.github.scopedi.Container#fail fails} the request's container even if a mapper handles it,
 * unless it is a {@code WebApplicationException} with a status below 400. So does the time-out of an {@code AsyncResponse}.
 *
 * <p>The web application needs a {@link io.github.scopedi.servlet.DIFilter}.
 */
@Provider
@ConstrainedTo(RuntimeType.SERVER)
public final class DIFeature implements Feature {
    /** Called by the JAX-RS implementation. */
    public DIFeature() {}

    /**
     * Finds the application's container through the {@code ServletContext}, and connects it to the JAX-RS implementation.
     *
     * @throws io.github.scopedi.DIException if the implementation is not supported, if the application does not run behind a
     *     {@code DIFilter}, or if a class cannot be served. The exception stops the deployment.
     */
    @Override
    public boolean configure(FeatureContext context) {
        if (!Platform.hasServletApi()) {
            throw RestProblems.noServletContext();
        }
        Platform.readModulesOf(context.getClass());
        // The implementation is recognised by name, so that the classes of an absent implementation are never loaded.
        String name = context.getClass().getName();
        if (name.startsWith("org.glassfish.jersey.")) {
            JerseyImplementation.install(context);
        } else if (name.startsWith("org.jboss.resteasy.")) {
            ResteasyImplementation.install(context);
        } else {
            throw RestProblems.unknownImplementation(name);
        }
        return true;
    }
}
