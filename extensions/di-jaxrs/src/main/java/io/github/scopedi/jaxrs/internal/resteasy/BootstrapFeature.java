package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Platform;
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
 * Installs the hooks before RESTEasy creates any of the application's providers, which may precede {@code DIFeature}. RESTEasy
 * finds this class through a service file, so it also runs in applications that do not use the container, or that have no
 * Servlet API. The class has no {@code @Provider}, because a scan by Jersey would find it.
 */
@ConstrainedTo(RuntimeType.SERVER)
public final class BootstrapFeature implements Feature {
    /** Called by RESTEasy. */
    public BootstrapFeature() {}

    @Override
    public boolean configure(FeatureContext context) {
        if (!Platform.hasServletApi()) {
            return false;
        }
        Platform.readModulesOf(context.getClass());
        ResteasyDeployment starting = ResteasyContext.getContextData(ResteasyDeployment.class);
        ServletContext web = ResteasyContext.getContextData(ServletContext.class);
        // If a provider builds a client meanwhile, this method runs again, and finds the dispatcher already replaced.
        if (starting == null || web == null || starting.getDispatcher().getClass() != SynchronousDispatcher.class) {
            return false;
        }
        ObservingDispatcher dispatcher = ObservingDispatcher.replaceIn(starting);
        if (RestModule.isIn(web)) {
            ResteasyImplementation.of(dispatcher, starting);
        }
        return true;
    }
}
