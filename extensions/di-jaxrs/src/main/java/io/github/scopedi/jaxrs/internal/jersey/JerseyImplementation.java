package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.JaxrsImplementation;
import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.bridge.RestRequest;
import io.github.scopedi.jaxrs.internal.model.InjectionTarget;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.spi.InjectionPoint;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.glassfish.hk2.api.Injectee;
import org.glassfish.hk2.api.InjectionResolver;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.InjecteeImpl;
import org.glassfish.hk2.utilities.ServiceLocatorUtilities;
import org.glassfish.hk2.utilities.reflection.ParameterizedTypeImpl;
import org.glassfish.hk2.utilities.reflection.ReflectionHelper;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.jspecify.annotations.Nullable;

/** Connects one Jersey application to the container. Jersey gets every object from HK2, so most of the hooks are HK2's. */
public final class JerseyImplementation implements JaxrsImplementation {
    private record BoundFilter(Class<?> type, Configuration ofMethod) {}

    final ServiceLocator locator;
    final Deployment deployment;
    final CurrentCall current;

    private final ExceptionCarrier carrier;
    private final InjectionResolver<?> contextResolver;
    private final Map<Class<?>, Optional<InjectionResolver<?>>> resolvers = new ConcurrentHashMap<>();
    private final Map<JaxrsMember, Supplier<@Nullable Object>> valuesOfRequests = new ConcurrentHashMap<>();

    @SuppressWarnings("ThreadLocalUsage") // the value is set only during one call
    private final ThreadLocal<@Nullable BoundFilter> filterInCreation = new ThreadLocal<>();

    /**
     * The descriptors that tell HK2 the scope of the object that is being injected. HK2 gives a request-scoped object
     * the real contexts, which work on other threads too, and gives proxies to a singleton.
     */
    private final SupplierDescriptor requestScoped =
            new SupplierDescriptor(Object.class, RequestScoped.class, Object::new);

    private final SupplierDescriptor singleton = new SupplierDescriptor(Object.class, Singleton.class, Object::new);

    private JerseyImplementation(ServiceLocator locator) {
        this.locator = locator;
        this.deployment = new Deployment(locator.getService(ServletContext.class), this);
        this.carrier = new ExceptionCarrier(locator);
        this.current = new CurrentCall(locator);
        this.contextResolver = resolverOf(Context.class).orElseThrow();
    }

    /** Does the work of {@code DIFeature}. */
    public static void install(FeatureContext context) {
        InjectionManager manager = InjectionManagerProvider.getInjectionManager(context);
        if (!JerseyComponentProvider.isHk2(manager)) {
            throw RestProblems.unknownImplementation(manager.getClass().getName());
        }
        ServiceLocator locator = manager.getInstance(ServiceLocator.class);
        JerseyImplementation jersey = new JerseyImplementation(locator);
        jersey.deployment.start();
        ComponentBinder binder = new ComponentBinder(jersey, context);
        ServiceLocatorUtilities.addOneConstant(locator, binder, null, ComponentBinder.class);
        FeatureAnalyzer.install(locator, binder);
        ContainerContextResolver.install(jersey, jersey.contextResolver);
        InjectingResourceContext.install(jersey);
        DynamicFilterReplacer.install(jersey, binder);
        context.register(new JerseyListener(jersey, binder));
        context.register(new WriterFailureInterceptor(jersey), 1);
        context.register(jersey.carrier);
        binder.registerListedClasses();
    }

    @Override
    public @Nullable RestRequest currentRequest() {
        JerseyCall call = current.get();
        return call == null ? null : call.request;
    }

    /** Returns the request's object of a root resource, or a new object if a locator asks for the class of an earlier step. */
    Object rootResource(ManagedClass managed) {
        JerseyCall call = current.get();
        if (call == null) {
            return managed.get(null);
        }
        return call.isLocatingAgain(managed.type) ? managed.create() : managed.get(call.request);
    }

    @Override
    public boolean isObsolete() {
        return locator.isShutdown();
    }

    @Override
    public boolean injects(InjectionTarget target) {
        return !target.isOverridden
                && !target.isFinalField()
                && !target.isStaticField()
                && (target.isAnnotated() || resolverOf(target.members.get(0)).isPresent());
    }

    /** Some of Jersey's own services are bound only after the features have run. */
    @Override
    public boolean injects(InjectionPoint point) {
        JaxrsMember member = JaxrsMember.ofInjectionPoint(point.element());
        JaxrsMember wanted = Objects.requireNonNullElse(member.provided, member);
        return resolverOf(member).isPresent()
                || (member.site.isAnnotationPresent(Inject.class)
                        && (JaxrsClasses.belongsToImplementation(wanted.type)
                                || locator.getInjecteeDescriptor(injecteeOf(wanted, singleton)) != null));
    }

    @Override
    public @Nullable Object sharedValueFor(JaxrsMember member) {
        BoundFilter bound = member.type == Configuration.class ? filterInCreation.get() : null;
        return bound != null && member.owner.isAssignableFrom(bound.type())
                ? bound.ofMethod()
                : valuesOf(member, singleton).get();
    }

    /** Creates the filter of one resource method. As in Jersey, its {@code Configuration} is that of the method. */
    Object createForMethod(ManagedClass filter, Configuration ofMethod) {
        if (filter.hasObjectForEachMethod()) {
            filterInCreation.set(new BoundFilter(filter.type, ofMethod));
        }
        try {
            return filter.createForMethod();
        } finally {
            filterInCreation.remove();
        }
    }

    /** Returns the value for a member of an object of the request that Jersey is serving on this thread. */
    @Nullable
    Object valueOfCurrentRequest(JaxrsMember member) {
        return valuesOfRequests
                .computeIfAbsent(member, unused -> valuesOf(member, requestScoped))
                .get();
    }

    /** Returns a context of the request that Jersey is serving on this thread, without a proxy. */
    @Nullable
    Object contextOfCurrentRequest(Class<?> type) {
        InjecteeImpl injectee = new InjecteeImpl(type);
        injectee.setInjecteeDescriptor(requestScoped);
        return contextResolver.resolve(injectee, null);
    }

    private Supplier<@Nullable Object> valuesOf(JaxrsMember member, SupplierDescriptor owner) {
        InjectionResolver<?> resolver =
                member.isContext ? contextResolver : resolverOf(member).orElse(null);
        Injectee injectee = injecteeOf(member, owner);
        return () -> resolver == null ? null : resolver.resolve(injectee, null);
    }

    private Optional<InjectionResolver<?>> resolverOf(JaxrsMember member) {
        return Stream.of(member.annotations())
                .map(Annotation::annotationType)
                .filter(kind -> kind != Inject.class)
                .flatMap(kind -> resolvers.computeIfAbsent(kind, this::resolverOf).stream())
                .findFirst();
    }

    private Optional<InjectionResolver<?>> resolverOf(Class<?> annotation) {
        return Optional.ofNullable(locator.<InjectionResolver<?>>getService(
                new ParameterizedTypeImpl(InjectionResolver.class, annotation)));
    }

    private static Injectee injecteeOf(JaxrsMember member, SupplierDescriptor owner) {
        InjecteeImpl injectee = new InjecteeImpl(member.genericType);
        injectee.setParent(member.site);
        injectee.setPosition(member.position);
        injectee.setInjecteeDescriptor(owner);
        injectee.setRequiredQualifiers(Stream.of(member.annotations())
                .filter(ReflectionHelper::isAnnotationAQualifier)
                .collect(Collectors.toSet()));
        return injectee;
    }

    @Override
    public Throwable unwrap(Throwable thrown) {
        return ExceptionCarrier.unwrap(thrown);
    }

    @Override
    public RuntimeException forMappers(Throwable thrown) {
        return carrier.wrap(thrown);
    }
}
