package io.github.scopedi.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.DynamicBindings;
import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.model.JaxrsAnnotations;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.spi.Containers;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.glassfish.hk2.api.DynamicConfiguration;
import org.glassfish.hk2.api.PostConstruct;
import org.glassfish.hk2.api.PreDestroy;
import org.glassfish.hk2.api.ServiceLocator;
import org.glassfish.jersey.internal.inject.CustomAnnotationLiteral;
import org.glassfish.jersey.model.ContractProvider;
import org.glassfish.jersey.server.spi.ComponentProvider;
import org.jspecify.annotations.Nullable;

/** Registers the classes of {@code Rest.module} with Jersey, and has HK2 get their objects from the container. */
final class ComponentBinder {
    private final JerseyImplementation jersey;
    private final Deployment deployment;
    private final ServiceLocator locator;
    private final FeatureContext context;

    /** The features that were registered before {@code DIFeature} ran. HK2 may have created those already. */
    private final Set<Class<?>> earlierFeatures;

    /** The filters that only {@code Rest.module} lists. They apply to every method unless a dynamic feature binds them. */
    private final Set<Class<?>> listedFilters = ConcurrentHashMap.newKeySet();

    private final Set<Class<?>> boundClasses = new HashSet<>();
    private final Map<Class<?>, Runnable> postponedBindings = new LinkedHashMap<>();
    private volatile boolean finished;

    ComponentBinder(JerseyImplementation jersey, FeatureContext context) {
        this.jersey = jersey;
        this.deployment = jersey.deployment;
        this.locator = jersey.locator;
        this.context = context;
        this.earlierFeatures = context.getConfiguration().getClasses().stream()
                .filter(Feature.class::isAssignableFrom)
                .collect(Collectors.toSet());
    }

    void registerListedClasses() {
        List<Class<?>> listed = deployment.listedClasses();
        // Jersey does not offer sub-resources, validators and parameter beans to a ComponentProvider.
        Stream.concat(listed.stream(), deployment.definedClasses(ComponentBinder::mayBeLookedUp))
                .distinct()
                .filter(type -> !JaxrsClasses.isProvider(type))
                .forEach(type -> bindClass(requireNonNull(deployment.managed(type))));
        for (Class<?> type : listed) {
            if (earlierFeatures.contains(type)) {
                deployment.undefined.requireIndependent(type, RestProblems::featureListedTwice);
            } else if (JaxrsClasses.isRootResource(type)
                    || (JaxrsClasses.isProvider(type) && !JaxrsClasses.isPlainProvider(type))) {
                registerIfAbsent(type);
            }
        }
        // Jersey runs an HK2 binder after all features, one of which may register a listed class with a priority.
        context.register(new org.glassfish.hk2.utilities.Binder() {
            @Override
            public void bind(DynamicConfiguration unused) {
                for (Class<?> type : listed) {
                    if (JaxrsClasses.isPlainProvider(type)
                            && registerIfAbsent(type)
                            && deployment.isGlobalUnlessBound(type)) {
                        listedFilters.add(type);
                    }
                }
            }
        });
    }

    private static boolean mayBeLookedUp(Class<?> type) {
        return JaxrsClasses.isResource(type)
                || JaxrsClasses.isConfiguredByAnnotation(type)
                || JaxrsAnnotations.hasParameterMembers(type);
    }

    private boolean registerIfAbsent(Class<?> type) {
        boolean absent = !context.getConfiguration().isRegistered(type);
        if (absent) {
            context.register(type);
        }
        return absent;
    }

    /** Returns null if HK2 creates the class. */
    @Nullable
    ManagedClass managed(Class<?> type) {
        return earlierFeatures.contains(type) ? null : deployment.managed(type);
    }

    /** Returns whether {@code Rest.module} alone has made a filter apply to every method. */
    boolean isGlobalByListing(Class<?> type) {
        return listedFilters.contains(type);
    }

    /** Binds a class that Jersey offers, and returns false if Jersey is to bind the class itself. */
    boolean bind(Class<?> type, @Nullable ContractProvider model) {
        ManagedClass managed = managed(type);
        if (managed == null) {
            if (!earlierFeatures.contains(type)) {
                deployment.check(type);
            }
            return false;
        }
        bindClass(managed);
        if (model != null && listedFilters.contains(type)) {
            postponedBindings.put(type, () -> bindContracts(managed, model));
        } else if (model != null) {
            bindContracts(managed, model);
        }
        return true;
    }

    private void bindClass(ManagedClass managed) {
        if (!boundClasses.add(managed.type)) {
            return;
        }
        if (PostConstruct.class.isAssignableFrom(managed.type) || PreDestroy.class.isAssignableFrom(managed.type)) {
            Containers.warn(deployment.application, RestProblems.hk2Lifecycle(managed.type));
        }
        Supplier<Object> objects =
                JaxrsClasses.isRootResource(managed.type) ? () -> jersey.rootResource(managed) : managed::get;
        SupplierDescriptor.of(managed.type, objects, managed.type).addTo(locator, Integer.MAX_VALUE);
    }

    private void bindContracts(ManagedClass managed, ContractProvider model) {
        Class<?> type = managed.type;
        for (Class<?> contract : model.getContracts()) {
            Supplier<Object> provider = managed.isProxied() && JaxrsClasses.isFilterContract(contract)
                    ? () -> PrioritizedFilter.of(type, managed.get())
                    : managed::get;
            // If the descriptor's class does not implement the contract, Jersey expects a proxy, and looks for the
            // provider's real class among the descriptor's contracts.
            SupplierDescriptor descriptor =
                    SupplierDescriptor.of(managed.isProxied() ? Object.class : type, provider, type, contract);
            descriptor.addQualifierAnnotation(CustomAnnotationLiteral.INSTANCE);
            descriptor.addTo(
                    locator, Math.max(0, model.getPriority(JaxrsClasses.isRootResource(type) ? contract : type)));
        }
    }

    /** Binds the listed filters, once Jersey has bound all the dynamic features. */
    void finish() {
        if (!postponedBindings.isEmpty()) {
            Configuration configuration = context.getConfiguration();
            listedFilters.removeAll(DynamicBindings.find(
                    deployment,
                    postponedBindings.keySet(),
                    locator.getAllServices(DynamicFeature.class),
                    Stream.concat(
                            configuration.getClasses().stream(),
                            configuration.getInstances().stream().map(Object::getClass)),
                    configuration,
                    feature -> SupplierDescriptor.addService(locator, feature, 0, DynamicFeature.class)));
            postponedBindings.keySet().retainAll(listedFilters);
            postponedBindings.values().forEach(Runnable::run);
        }
        finished = true;
    }

    /** Creates the singletons, now that Jersey has bound all that they may need. Jersey has created the filters that it uses. */
    void checkClasses() {
        if (!finished) {
            throw RestProblems.serviceFileLost(ComponentProvider.class.getName());
        }
        context.getConfiguration().getClasses().stream()
                .filter(type -> managed(type) != null && !JaxrsClasses.isUnboundFilter(type))
                .forEach(deployment::check);
    }
}
