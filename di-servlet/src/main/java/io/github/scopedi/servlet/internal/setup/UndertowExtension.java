package io.github.scopedi.servlet.internal.setup;

import io.github.scopedi.servlet.internal.server.UndertowRequestListener;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.ListenerInfo;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletContext;
import java.util.Set;

/**
 * Adds to an Undertow deployment what a filter is too late to add. Neither part does anything until a {@code DIFilter} starts.
 * Only Undertow loads this class, so no other class may refer to it or to Undertow's types.
 */
public final class UndertowExtension implements ServletExtension {
    /** Called by Undertow. */
    public UndertowExtension() {}

    @Override
    public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
        deployment.addListener(new ListenerInfo(
                UndertowRequestListener.class,
                new ImmediateInstanceFactory<>(UndertowRequestListener.createFor(context))));
        // An embedded Undertow never looks for initializers by itself.
        deployment.addServletContainerInitializer(new ServletContainerInitializerInfo(
                EndOfChainInitializer.class, new ImmediateInstanceFactory<>(new EndOfChainInitializer()), Set.of()));
    }
}
