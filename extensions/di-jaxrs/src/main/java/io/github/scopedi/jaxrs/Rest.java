package io.github.scopedi.jaxrs;

import io.github.scopedi.DIModule;
import io.github.scopedi.jaxrs.internal.bridge.PackageSelection;
import io.github.scopedi.jaxrs.internal.bridge.Platform;
import io.github.scopedi.jaxrs.internal.bridge.RestModule;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.jersey.JerseyScan;
import io.github.scopedi.registry.TypeRegistry;
import java.util.List;

/**
 * Names the JAX-RS classes that the container creates. {@link DIFeature} registers them with Jersey or RESTEasy.
 *
 * <pre>{@code
 * binder.install(Rest.module(OrdersResource.class, AuthFilter.class));
 * }</pre>
 */
public final class Rest {
    private Rest() {}

    /**
     * Returns a module that wires each of the classes that has no definition. Unless a class has a scope annotation, it gets
     * as many objects as JAX-RS would give it:
     *
     * <ul>
     *   <li>A root resource has one object for each request.
     *   <li>A sub-resource has a new object each time that it is located, so each step of a path has its own.
     *   <li>A provider has one object. A filter or interceptor that a {@code DynamicFeature} registers has one object for
     *       each resource method to which it is bound, and runs for no other method.
     *   <li>A {@code ConstraintValidator} has one object for each constraint.
     * </ul>
     *
     * <p>Members with {@code @Context}, {@code @PathParam} and the like are injected before {@code @PostConstruct} runs.
     *
     * <p>The module installs {@code DI.servletModule()}, and lets any object of a request depend on {@code UriInfo},
     * {@code HttpHeaders}, {@code SecurityContext} and {@code ContainerRequestContext}. An application may install any number
     * of these modules.
     */
    public static DIModule module(Class<?>... resourcesAndProviders) {
        List<Class<?>> types = List.of(resourcesAndProviders);
        return binder -> {
            binder.install(RestModule.INSTANCE);
            types.forEach(type -> RestModule.list(type, binder));
        };
    }

    /**
     * Returns a {@linkplain #module(Class...) module} of the resources and providers in some packages.
     *
     * <pre>{@code
     * binder.install(Rest.module(AppRegistry.get(), "com.acme.api"));
     * }</pre>
     *
     * <p>The module takes the classes that a JAX-RS implementation's scan takes: the public, concrete classes that have
     * {@code @Path} or {@code @Provider} on the class itself. The module also takes each sub-resource of the registry that
     * a locator returns as a {@code Class}.
     *
     * @param registry a generated registry, or any other list of classes. On Jersey the registry may also come from
     *     {@link TypeRegistry#ofPackages}, and Jersey then scans those packages.
     * @param packages the packages to take, with their sub-packages. If none is given, the whole registry is taken.
     * @throws io.github.scopedi.DIException {@code NOT_FOUND} if a package has no resource or provider; {@code INVALID}
     *     if a resource or provider cannot be loaded, or if packages must be scanned and Jersey is absent
     */
    public static DIModule module(TypeRegistry registry, String... packages) {
        List<Class<?>> types = PackageSelection.classesOf(registry, List.of(packages), Rest::scan);
        return binder -> {
            binder.install(RestModule.INSTANCE);
            types.forEach(type -> RestModule.listScanned(type, binder));
        };
    }

    private static List<Class<?>> scan(String packageName) {
        if (!Platform.hasJersey()) {
            throw RestProblems.cannotScan(packageName);
        }
        return JerseyScan.classesIn(packageName);
    }
}
