package io.github.scopedi.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.bridge.EngineModules;
import io.github.scopedi.jaxrs.internal.bridge.RestModule;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.ServletContext;
import java.util.Set;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.model.ContractProvider;
import org.glassfish.jersey.server.spi.ComponentProvider;
import org.jspecify.annotations.Nullable;

/** Jersey shows it each class that it is to serve. It is found by a service file, and so also meets applications without us. */
public final class JerseyComponents implements ComponentProvider {
    static {
        EngineModules.read(ComponentProvider.class);
    }

    private @Nullable InjectionManager manager;

    /** Called by Jersey. */
    public JerseyComponents() {}

    static boolean isHk2(InjectionManager manager) {
        return manager.getClass().getName().contains("Hk2");
    }

    /** This comes before the features, and the other calls after them. */
    @Override
    public void initialize(InjectionManager given) {
        manager = isHk2(given) ? given : null;
    }

    private <T> @Nullable T find(Class<T> type) {
        return manager == null ? null : manager.getInstance(type);
    }

    @Override
    public boolean bind(Class<?> type, Set<Class<?>> contracts) {
        return bind(type, (ContractProvider) null);
    }

    @Override
    public boolean bind(Class<?> type, @Nullable ContractProvider model) {
        JerseyEngine engine = find(JerseyEngine.class);
        if (engine == null) {
            ServletContext context = find(ServletContext.class);
            if (context != null
                    && RestModule.isIn(context)
                    && RestModule.listedIn(DI.application(context)).contains(type)) {
                throw RestProblems.noFeature(type);
            }
            return false;
        }
        if (!engine.deployment.makes(type)) {
            engine.deployment.check(type);
            return false;
        }
        engine.bind(type);
        for (Class<?> contract : model == null ? Set.<Class<?>>of() : model.getContracts()) {
            engine.bind(type, contract, requireNonNull(model).getPriority(contract));
        }
        return true;
    }

    @Override
    public void done() {
        JerseyEngine engine = find(JerseyEngine.class);
        if (engine != null) {
            engine.noteComponentsBound();
        }
    }
}
