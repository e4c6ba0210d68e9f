package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.spi.Containers;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.FeatureContext;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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

    private final Set<Class<?>> candidates;
    private final Set<Class<?>> bound = new HashSet<>();
    private final FeatureContext recorder;

    private DynamicBindings(Collection<Class<?>> candidates, Configuration global) {
        this.candidates = Set.copyOf(candidates);
        Object configuration = Proxies.of(
                Configuration.class,
                List.of(Configuration.class),
                (proxy, method, arguments) ->
                        method.getName().equals("isRegistered") && candidates.contains(arguments[0])
                                ? false
                                : Proxies.call(method, global, arguments));
        this.recorder = (FeatureContext) Proxies.of(
                FeatureContext.class, List.of(FeatureContext.class), (proxy, method, arguments) -> {
                    if (method.getName().equals("register")) {
                        record(arguments[0]);
                    }
                    return method.getName().equals("getConfiguration") ? configuration : proxy;
                });
    }

    /**
     * Returns those of the candidates that a feature registers for some method, as a class or as an object.
     *
     * @param registered the classes that the application has registered, among which are its root resources
     */
    public static Set<Class<?>> find(
            Deployment deployment,
            Collection<Class<?>> candidates,
            Iterable<DynamicFeature> features,
            Stream<Class<?>> registered,
            Configuration configuration) {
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
        DynamicBindings bindings = new DynamicBindings(candidates, configuration);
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
        return bindings.bound;
    }

    private static void addWithSubResources(Class<?> type, Set<Class<?>> resources) {
        if (resources.add(type)) {
            JaxrsClasses.subResourcesOf(type).forEach(located -> addWithSubResources(located, resources));
        }
    }

    private void ask(DynamicFeature feature, ResourceInfo method) {
        try {
            feature.configure(method, recorder);
        } catch (RuntimeException ignored) {
            // If the method is really served, the feature throws again when the implementation calls it.
        }
    }

    private void record(Object component) {
        Class<?> type = component instanceof Class<?> given ? given : component.getClass();
        if (candidates.contains(type)) {
            bound.add(type);
        }
    }
}
