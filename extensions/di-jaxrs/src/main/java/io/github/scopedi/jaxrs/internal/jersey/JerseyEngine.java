package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.Engine;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.jaxrs.internal.model.Roles;
import io.github.scopedi.jaxrs.internal.reflect.Types;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.spi.ServletIntegration;
import io.github.scopedi.spi.InjectionPoint;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.glassfish.hk2.api.InjectionResolver;
import org.glassfish.hk2.api.PerLookup;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.hk2.utilities.InjecteeImpl;
import org.glassfish.hk2.utilities.ServiceLocatorUtilities;
import org.glassfish.hk2.utilities.reflection.ParameterizedTypeImpl;
import org.glassfish.hk2.utilities.reflection.ReflectionHelper;
import org.glassfish.jersey.InjectionManagerProvider;
import org.glassfish.jersey.internal.inject.CustomAnnotationLiteral;
import org.glassfish.jersey.internal.inject.InjectionManager;
import org.glassfish.jersey.process.internal.RequestScoped;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.spi.ComponentProvider;
import org.jspecify.annotations.Nullable;

/** Jersey asks HK2 for every object, so the container's classes are put there as descriptors that HK2 never disposes of. */
public final class JerseyEngine implements Engine {
    final Deployment deployment;

    private final ServiceLocator locator;
    private final Smuggler smuggler;
    private final Map<Class<?>, Optional<InjectionResolver<?>>> resolvers = new ConcurrentHashMap<>();

    /** HK2 gives real objects rather than proxies to one of the request's scope, and those work on other threads too. */
    private final Descriptor ofRequestScope = new Descriptor(Object.class, RequestScoped.class, Object::new);

    private volatile boolean componentsBound;

    private JerseyEngine(ServiceLocator locator) {
        this.locator = locator;
        this.smuggler = new Smuggler(locator);
        this.deployment = new Deployment(locator.getService(ServletContext.class), this);
    }

    public static void install(FeatureContext context) {
        InjectionManager manager = InjectionManagerProvider.getInjectionManager(context);
        if (!JerseyComponents.isHk2(manager)) {
            throw RestProblems.unknownEngine(manager.getClass().getName());
        }
        JerseyEngine engine = new JerseyEngine(manager.getInstance(ServiceLocator.class));
        ServiceLocatorUtilities.addOneConstant(engine.locator, engine, null, JerseyEngine.class);
        engine.deployment.locatable().forEach(engine::bind);
        context.register(new JerseyEvents(engine));
        context.register(new LateFailures(), 1);
        context.register(engine.smuggler);
        engine.deployment.register(context, context.getConfiguration()::isRegistered, context::register);
    }

    /** Has HK2 ask the container for a class, ahead of any descriptor that Jersey adds for it. */
    void bind(Class<?> type) {
        add(descriptorOf(type), Integer.MAX_VALUE);
    }

    /** Has Jersey find a provider by one of its contracts. */
    void bind(Class<?> type, Class<?> contract, int priority) {
        // Where the implementation lacks the contract, Jersey expects a proxy, and reads the annotations of the other
        // contract.
        Descriptor descriptor = new Descriptor(
                Roles.isCalledOnlyInRequests(type) ? Object.class : type,
                PerLookup.class,
                () -> deployment.objectOf(type));
        descriptor.addContractType(type);
        descriptor.addContractType(contract);
        descriptor.addQualifierAnnotation(CustomAnnotationLiteral.INSTANCE);
        add(descriptor, Math.max(0, priority));
    }

    private Descriptor descriptorOf(Class<?> type) {
        return new Descriptor(type, PerLookup.class, () -> deployment.objectOf(type));
    }

    private void add(Descriptor descriptor, int rank) {
        descriptor.setRanking(rank);
        ServiceLocatorUtilities.addOneDescriptor(locator, descriptor, false);
    }

    void noteComponentsBound() {
        componentsBound = true;
    }

    void requireComponentsBound() {
        if (!componentsBound) {
            throw RestProblems.serviceFileLost(ComponentProvider.class.getName());
        }
    }

    @Override
    public Container currentRequest() {
        return ServletIntegration.containerFromAttribute(
                locator.getService(ContainerRequest.class).getProperty(DI.REQUEST_ATTRIBUTE));
    }

    @Override
    public boolean fills(EngineMember member) {
        return resolverOf(member).isPresent();
    }

    @Override
    public @Nullable Object objectFor(EngineMember member, boolean ofRequest) {
        InjecteeImpl injectee = injecteeOf(member, member.genericType);
        injectee.setInjecteeDescriptor(ofRequest ? ofRequestScope : descriptorOf(Object.class));
        return resolverOf(member)
                .map(resolver -> resolver.resolve(injectee, null))
                .orElse(null);
    }

    private Optional<InjectionResolver<?>> resolverOf(EngineMember member) {
        return Stream.of(member.annotations())
                .map(Annotation::annotationType)
                .filter(kind -> kind != Inject.class)
                .flatMap(kind -> resolvers.computeIfAbsent(kind, this::findResolver).stream())
                .findFirst();
    }

    private Optional<InjectionResolver<?>> findResolver(Class<?> annotation) {
        return Optional.ofNullable(locator.<InjectionResolver<?>>getService(
                new ParameterizedTypeImpl(InjectionResolver.class, annotation)));
    }

    private static InjecteeImpl injecteeOf(EngineMember member, Type type) {
        InjecteeImpl injectee = new InjecteeImpl(type);
        injectee.setParent(member.site);
        injectee.setPosition(member.position);
        injectee.setRequiredQualifiers(Stream.of(member.annotations())
                .filter(ReflectionHelper::isAnnotationAQualifier)
                .collect(Collectors.toSet()));
        return injectee;
    }

    /** Some of Jersey's own services are bound only later. */
    @Override
    public boolean injects(InjectionPoint point) {
        EngineMember member = new EngineMember(point.element());
        Type type = member.type == Provider.class && member.genericType instanceof ParameterizedType provider
                ? provider.getActualTypeArguments()[0]
                : member.genericType;

        return fills(member)
                || (member.site.isAnnotationPresent(Inject.class)
                        && (Roles.isOfAnEngine(Types.raw(type))
                                || locator.getInjecteeDescriptor(injecteeOf(member, type)) != null));
    }

    @Override
    public RuntimeException forMappers(Throwable thrown) {
        return smuggler.pack(thrown);
    }
}
