package io.github.scopedi.jaxrs;

import io.github.scopedi.jaxrs.internal.bridge.EngineModules;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.jersey.JerseyEngine;
import io.github.scopedi.jaxrs.internal.resteasy.ResteasyEngine;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Provider;

/**
 * Registers the classes of {@link Rest#module} with Jersey or RESTEasy, and has the container make them, and any other that
 * the application lists and the container defines. An exception in the engine {@linkplain io.github.scopedi.Container#fail
 * fails} the request's container, mapped or not, unless it is a {@code WebApplicationException} below 400.
 *
 * <pre>{@code
 * public Set<Class<?>> getClasses() {
 *     return Set.of(DIFeature.class);
 * }
 * }</pre>
 *
 * <p>The web application needs a {@link io.github.scopedi.servlet.DIFilter}.
 */
@Provider
@ConstrainedTo(RuntimeType.SERVER)
public final class DIFeature implements Feature {
    /** Called by the engine. */
    public DIFeature() {}

    /**
     * Finds the application's container through the {@code ServletContext}, and hooks it into the engine.
     *
     * @throws io.github.scopedi.DIException if the engine is another, there is no {@code DIFilter}, or a class cannot be served;
     *     which stops the deployment
     */
    @Override
    public boolean configure(FeatureContext context) {
        EngineModules.read(context.getClass());
        // By name, so that the classes of an engine that is not there are never loaded.
        String engine = context.getClass().getName();
        if (engine.startsWith("org.glassfish.jersey.")) {
            JerseyEngine.install(context);
        } else if (engine.startsWith("org.jboss.resteasy.")) {
            ResteasyEngine.install(context);
        } else {
            throw RestProblems.unknownEngine(engine);
        }
        return true;
    }
}
