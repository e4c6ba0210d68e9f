package io.github.scopedi.jaxrs.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.spi.Containers;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Finds the filters and interceptors of {@code Rest.module} that a {@link DynamicFeature} binds to resource methods. Those
 * must not be registered for all methods.
 *
 * <p>An implementation has fixed its global providers by the time it calls the features, and calls them for a sub-resource
 * only at its first request. So this class calls the features in advance, with a context that merely records their calls.
 */
public final class DynamicBindings {
    private record MethodInfo(Class<?> getResourceClass, Method getResourceMethod) implements ResourceInfo {
        @Override
        public String toString() {
            return getResourceMethod.toString();
        }
    }

    private final Deployment deployment;
    private final Set<Class<?>> candidates;
    private final Set<Class<?>> bound = new HashSet<>();
    private final List<RepeatingFeature.Lost> lost = new ArrayList<>();
    private final Set<Class<?>> featuresThatActOnce = new LinkedHashSet<>();
    private final Configuration configuration;

    private DynamicBindings(Deployment deployment, Collection<Class<?>> candidates, Configuration global) {
        this.deployment = deployment;
        this.candidates = Set.copyOf(candidates);
        this.configuration = (Configuration) Proxies.of(
                Configuration.class,
                List.of(Configuration.class),
                (proxy, method, arguments) ->
                        method.getName().equals("isRegistered") && candidates.contains(arguments[0])
                                ? false
                                : Proxies.call(method, global, arguments));
    }

    /**
     * Returns those of the candidates that a feature registers for some method, as a class or as the container's object.
     *
     * @param registered the classes that the application has registered, among which are its root resources
     * @param register adds a further feature to the application
     */
    public static Set<Class<?>> find(
            Deployment deployment,
            Collection<Class<?>> candidates,
            Iterable<DynamicFeature> features,
            Stream<Class<?>> registered,
            Configuration configuration,
            Consumer<DynamicFeature> register) {
        List<DynamicFeature> ofApplication = new ArrayList<>();
        features.forEach(ofApplication::add);
        ofApplication.removeIf(feature -> JaxrsClasses.belongsToImplementation(feature.getClass())
                || feature.getClass().getName().startsWith("io.github.scopedi.jaxrs.internal."));
        if (ofApplication.isEmpty()) {
            return Set.of();
        }
        Set<Class<?>> resources = new LinkedHashSet<>();
        Stream.concat(registered, deployment.definedClasses(JaxrsClasses::isResource))
                .forEach(type -> addWithSubResources(type, resources));
        DynamicBindings bindings = new DynamicBindings(deployment, candidates, configuration);
        for (Class<?> resource : resources) {
            JaxrsClasses.resourceMethodsOf(resource)
                    .forEach(method ->
                            ofApplication.forEach(feature -> bindings.ask(feature, new MethodInfo(resource, method))));
        }
        for (Class<?> type : bindings.bound) {
            if (type.isAnnotationPresent(jakarta.ws.rs.ext.Provider.class)) {
                Containers.warn(deployment.application, RestProblems.boundOnlyDynamically(type));
            }
        }
        for (Class<?> feature : bindings.featuresThatActOnce) {
            Containers.warn(deployment.application, RestProblems.featureActsOnce(feature));
        }
        if (!bindings.lost.isEmpty()) {
            register.accept(new RepeatingFeature(bindings.lost));
        }
        return bindings.bound;
    }

    private static void addWithSubResources(Class<?> type, Set<Class<?>> resources) {
        if (resources.add(type)) {
            JaxrsClasses.subResourcesOf(type).forEach(located -> addWithSubResources(located, resources));
        }
    }

    /** A second call shows what the feature will leave out when the implementation calls it. */
    private void ask(DynamicFeature feature, ResourceInfo method) {
        List<FeatureCall> first = FeatureCall.record(feature, method, configuration);
        if (first.isEmpty()) {
            return;
        }
        List<Object> repeated = FeatureCall.record(feature, method, configuration).stream()
                .map(FeatureCall::key)
                .toList();
        for (FeatureCall call : first) {
            noteBinding(call);
            if (!repeated.contains(call.key())) {
                lost.add(new RepeatingFeature.Lost(method, call));
                featuresThatActOnce.add(feature.getClass());
            }
        }
    }

    /** An object that the feature has created itself is a further filter, and says nothing about the listed one. */
    private void noteBinding(FeatureCall call) {
        if (call.key() instanceof Class<?> type
                && candidates.contains(type)
                && (call.subject() instanceof Class<?>
                        || requireNonNull(deployment.managed(type)).mayHaveProvided(call.subject()))) {
            bound.add(type);
        }
    }
}
