package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.spi.Containers;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.glassfish.jersey.model.internal.CommonConfig;
import org.glassfish.jersey.model.internal.ComponentBag;

/**
 * Replaces the classes that dynamic features have registered for a method with the container's objects. Jersey would have
 * HK2 construct such a class without looking for a binding.
 */
final class DynamicFilterReplacer implements DynamicFeature {
    private final JerseyImplementation jersey;
    private final ComponentBinder binder;

    /**
     * The filters by class and method. Jersey may configure a sub-resource's method many times, and the container keeps
     * every object that it has to close, so a new filter each time would be a leak.
     */
    private final Map<List<?>, Object> filters = new ConcurrentHashMap<>();

    private DynamicFilterReplacer(JerseyImplementation jersey, ComponentBinder binder) {
        this.jersey = jersey;
        this.binder = binder;
    }

    /** Jersey calls the features that are only bound in HK2 after the registered ones, by descending rank. */
    static void install(JerseyImplementation jersey, ComponentBinder binder) {
        DynamicFeature replacer = new DynamicFilterReplacer(jersey, binder);
        SupplierDescriptor.addService(jersey.locator, replacer, Integer.MIN_VALUE, DynamicFeature.class);
    }

    @Override
    public void configure(ResourceInfo method, FeatureContext context) {
        ComponentBag bag = ((CommonConfig) context).getComponentBag();
        if (bag.getClasses().isEmpty()) {
            return;
        }
        ComponentBag registered = bag.copy();
        bag.clear(); // Jersey cannot remove a single registration
        for (Object instance : registered.getInstances()) {
            context.register(instance, registered.getModel(instance.getClass()).getContractMap());
        }
        for (Class<?> type : registered.getClasses()) {
            Map<Class<?>, Integer> contracts = registered.getModel(type).getContractMap();
            ManagedClass managed = jersey.deployment.managedForMethod(type);
            if (managed == null) {
                context.register(type, contracts);
            } else {
                List<?> key = Arrays.asList(type, method.getResourceClass(), method.getResourceMethod());
                context.register(
                        filters.computeIfAbsent(key, unused -> create(managed, context.getConfiguration())), contracts);
            }
        }
    }

    private Object create(ManagedClass managed, Configuration ofMethod) {
        if (binder.isGlobalByListing(managed.type)) {
            Containers.warn(jersey.deployment.application, RestProblems.boundTooLate(managed.type));
        }
        Object filter = jersey.createForMethod(managed, ofMethod);
        return managed.isProxied() ? PrioritizedFilter.of(managed.type, filter) : filter;
    }
}
