package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.EngineModules;
import io.github.scopedi.jaxrs.internal.bridge.RestModule;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.ConstrainedTo;
import jakarta.ws.rs.RuntimeType;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.SynchronousDispatcher;
import org.jboss.resteasy.spi.ResteasyDeployment;

/**
 * RESTEasy makes an application's providers as it comes to them, perhaps before {@code DIFeature}. A service file has it run this
 * one before them all, among its built-in providers. It has no {@code @Provider}, or a scan by Jersey would find it.
 */
@ConstrainedTo(RuntimeType.SERVER)
public final class EarlyHooks implements Feature {
    /** Called by RESTEasy. */
    public EarlyHooks() {}

    @Override
    public boolean configure(FeatureContext context) {
        EngineModules.read(context.getClass());
        ResteasyDeployment starting = ResteasyContext.getContextData(ResteasyDeployment.class);
        ServletContext web = ResteasyContext.getContextData(ServletContext.class);
        // A client that some provider builds meanwhile has built-in providers too, and a dispatcher that is ours
        // already.
        if (starting == null || web == null || starting.getDispatcher().getClass() != SynchronousDispatcher.class) {
            return false;
        }
        WatchingDispatcher dispatcher = WatchingDispatcher.replaceIn(starting);
        if (RestModule.isIn(web)) {
            ResteasyEngine.of(dispatcher);
        }
        return true;
    }
}
