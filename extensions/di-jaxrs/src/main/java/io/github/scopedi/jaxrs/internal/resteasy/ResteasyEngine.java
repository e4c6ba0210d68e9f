package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.Engine;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.jaxrs.internal.model.Roles;
import io.github.scopedi.spi.InjectionPoint;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Providers;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jboss.resteasy.core.InjectorFactoryImpl;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.SynchronousDispatcher;
import org.jboss.resteasy.spi.ApplicationException;
import org.jboss.resteasy.spi.HttpRequest;
import org.jboss.resteasy.spi.HttpResponse;
import org.jboss.resteasy.spi.InjectorFactory;
import org.jboss.resteasy.spi.ResteasyDeployment;
import org.jboss.resteasy.spi.ResteasyProviderFactory;
import org.jboss.resteasy.spi.ValueInjector;
import org.jspecify.annotations.Nullable;

/** RESTEasy gets its objects from {@link ContainerInjectors}, and its requests pass a {@link WatchingDispatcher}. */
public final class ResteasyEngine implements Engine {
    final Deployment deployment;

    private final ResteasyProviderFactory providers;
    private final InjectorFactory own;
    private final Map<EngineMember, Optional<ValueInjector>> injectors = new ConcurrentHashMap<>();

    private ResteasyEngine(ResteasyProviderFactory providers) {
        this.providers = providers;
        this.own = providers.getInjectorFactory();
        this.deployment = new Deployment(ResteasyContext.getContextData(ServletContext.class), this);
    }

    /** Returns the dispatcher's, which is hooked in now if it has none. */
    static ResteasyEngine of(WatchingDispatcher dispatcher) {
        ResteasyEngine engine = dispatcher.engine();
        if (engine == null) {
            ResteasyProviderFactory providers = dispatcher.getProviderFactory();
            engine = new ResteasyEngine(providers);
            providers.setInjectorFactory(new ContainerInjectors(engine.deployment, engine.own));
            providers
                    .getResourceBuilder()
                    .registerResourceClassProcessor(new AnyConstructor(engine.deployment), Priorities.USER);
            providers.register(new ResteasyCall.FirstRoundBegins(), Integer.MIN_VALUE);
            providers.register(new ResteasyCall.RoundBegins(), Integer.MIN_VALUE);
            dispatcher.serve(engine);
        }
        return engine;
    }

    public static void install(FeatureContext context) {
        ResteasyDeployment resteasy = ResteasyContext.getContextData(ResteasyDeployment.class);
        ServletContext web = ResteasyContext.getContextData(ServletContext.class);
        if (resteasy == null || web == null) {
            throw RestProblems.noServletContext();
        }
        if (!(resteasy.getDispatcher() instanceof WatchingDispatcher dispatcher)) {
            Class<?> found = resteasy.getDispatcher().getClass();
            throw found == SynchronousDispatcher.class
                    ? RestProblems.serviceFileLost(Providers.class.getName())
                    : RestProblems.otherDispatcher(found);
        }
        ResteasyEngine engine = of(dispatcher);

        boolean hasStarted = web.getAttribute(ResteasyDeployment.class.getName()) == resteasy;
        engine.deployment.register(context, type -> isRegistered(type, resteasy), type -> {
            if (hasStarted) {
                resteasy.getRegistry().addPerRequestResource(type);
            } else {
                // With the application's own, so that they see all providers. Whether a scan counts is not known here.
                resteasy.getScannedResourceClasses().remove(type.getName());
                resteasy.getActualResourceClasses().add(type);
            }
        });
    }

    private static boolean isRegistered(Class<?> type, ResteasyDeployment resteasy) {
        Application application = ResteasyContext.getContextData(Application.class);
        return (application != null
                        && application.getClasses() != null
                        && application.getClasses().contains(type))
                || Stream.concat(resteasy.getResourceClasses().stream(), resteasy.getProviderClasses().stream())
                        .map(String::strip)
                        .anyMatch(type.getName()::equals)
                || Stream.concat(resteasy.getResources().stream(), resteasy.getProviders().stream())
                        .anyMatch(type::isInstance)
                || (!Roles.isRootResource(type) && resteasy.getProviderFactory().isRegistered(type));
    }

    @Override
    public Container currentRequest() {
        return ResteasyContext.getRequiredContextData(ResteasyCall.class).container;
    }

    @Override
    public boolean fills(EngineMember member) {
        return injectorOf(member).isPresent();
    }

    @Override
    public @Nullable Object objectFor(EngineMember member, boolean ofRequest) {
        return injectorOf(member)
                .map(injector -> ofRequest
                        ? injector.inject(
                                ResteasyContext.getRequiredContextData(HttpRequest.class),
                                ResteasyContext.getRequiredContextData(HttpResponse.class),
                                false)
                        : injector.inject(false))
                .orElse(null);
    }

    private Optional<ValueInjector> injectorOf(EngineMember member) {
        return injectors.computeIfAbsent(
                member,
                unused -> Optional.ofNullable(own.createParameterExtractor(
                        member.declaringClass(),
                        member.site,
                        member.name(),
                        member.type,
                        member.genericType,
                        member.annotations(),
                        false,
                        providers)));
    }

    /** Its own ignores {@code @Inject}. One that the application has set, such as CDI's, is trusted. */
    @Override
    public boolean injects(InjectionPoint point) {
        return own.getClass() != InjectorFactoryImpl.class;
    }

    @Override
    public RuntimeException forMappers(Throwable thrown) {
        return new ApplicationException(thrown);
    }
}
