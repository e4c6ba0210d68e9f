package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.Platform;
import io.github.scopedi.jaxrs.internal.bridge.RestModule;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.ServletContext;
import java.util.Set;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.model.ContractProvider;
import org.glassfish.jersey.server.spi.ComponentProvider;
import org.jspecify.annotations.Nullable;

/**
 * Lets the container take over the classes that Jersey is about to bind. Jersey finds this class through a service
 * file, so the class also runs in applications that do not use the container, or that have no Servlet API.
 */
public final class JerseyComponentProvider implements ComponentProvider {
    static {
        Platform.readModulesOf(ComponentProvider.class);
    }

    private @Nullable InjectionManager manager;

    /** Called by Jersey. */
    public JerseyComponentProvider() {}

    static boolean isHk2(InjectionManager manager) {
        return manager.getClass().getName().contains("Hk2");
    }

    @Override
    public void initialize(InjectionManager given) {
        manager = isHk2(given) && Platform.hasServletApi() ? given : null;
    }

    @Override
    public boolean bind(Class<?> type, Set<Class<?>> contracts) {
        return bind(type, (ContractProvider) null);
    }

    @Override
    public boolean bind(Class<?> type, @Nullable ContractProvider model) {
        if (manager == null) {
            return false;
        }
        ComponentBinder binder = manager.getInstance(ComponentBinder.class);
        if (binder != null) {
            return binder.bind(type, model);
        }
        ServletContext context = manager.getInstance(ServletContext.class);
        if (context != null
                && RestModule.isIn(context)
                && RestModule.listedIn(DI.application(context)).contains(type)) {
            throw RestProblems.noFeature(type);
        }
        return false;
    }

    @Override
    public void done() {
        ComponentBinder binder = manager == null ? null : manager.getInstance(ComponentBinder.class);
        if (binder != null) {
            binder.finish();
        }
    }
}
