package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.jaxrs.internal.model.JaxrsAnnotations;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.spi.ServletIntegration;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.InjectionPoint;
import jakarta.servlet.ServletContext;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects one JAX-RS application to the container, which creates every JAX-RS class that it defines. */
public final class Deployment {
    /** Fetches an object from a request's container. */
    interface Fetch {
        Object run() throws Throwable;
    }

    public final Container application;
    public final UndefinedClasses undefined;

    final JaxrsImplementation implementation;

    private final MemberInjector injector;
    private final Map<Class<?>, Optional<ManagedClass>> managed = new ConcurrentHashMap<>();
    private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

    /** Throws unless the web application has a {@code DIFilter} and a container with {@code Rest.module}. */
    public Deployment(@Nullable ServletContext context, JaxrsImplementation implementation) {
        if (context == null || !ServletIntegration.hasFilter(context)) {
            throw context == null ? RestProblems.noServletContext() : RestProblems.noFilter();
        }
        if (!RestModule.isIn(context)) {
            throw context.getAttribute(DI.APPLICATION_ATTRIBUTE) == null
                    ? RestProblems.containerTooLate()
                    : RestProblems.noRestModule();
        }
        this.application = DI.application(context);
        this.implementation = implementation;
        this.undefined = new UndefinedClasses(application, implementation);
        this.injector = application.get(RestModule.INJECTOR);
    }

    /**
     * Lets the container's objects use the JAX-RS implementation. Call this method once the implementation is fully
     * constructed.
     */
    public void start() {
        injector.implementations.add(implementation);
    }

    /** Returns the classes of {@code Rest.module}, or throws if one of them has no definition. */
    public List<Class<?>> listedClasses() {
        List<Class<?>> listed = RestModule.listedIn(application);
        for (Class<?> type : listed) {
            if (managed(type) == null) {
                throw RestProblems.abstractClass(type);
            }
        }
        return listed;
    }

    /** Returns whether a listed filter stops being global if a {@code DynamicFeature} binds it to some methods. */
    public boolean isGlobalUnlessBound(Class<?> type) {
        return JaxrsClasses.isUnboundFilter(type) && !RestModule.isScanned(type, application);
    }

    /** Returns the classes that the container's unqualified definitions provide. */
    public Stream<Class<?>> definedClasses(Predicate<Class<?>> kind) {
        return application.definitions().stream()
                .flatMap(definition -> definition.types().stream())
                .<Class<?>>mapMulti((type, found) -> {
                    if (type instanceof Class<?> plain && kind.test(plain) && managed(plain) != null) {
                        found.accept(plain);
                    }
                })
                .distinct();
    }

    /** Returns null if the container does not define the class. */
    public @Nullable ManagedClass managed(Class<?> type) {
        return managed.computeIfAbsent(
                        type,
                        unused -> application.defines(Key.of(type))
                                ? Optional.of(new ManagedClass(this, type, Key.of(type)))
                                : Optional.empty())
                .orElse(null);
    }

    /**
     * Works like {@link #managed} for a class that a {@code DynamicFeature} registers. Such a class needs no definition
     * to get its dependencies, because listing the class would suggest that it applies to every method.
     */
    public @Nullable ManagedClass managedForMethod(Class<?> type) {
        ManagedClass defined = managed(type);
        return defined != null || !undefined.needsContainer(type)
                ? defined
                : new ManagedClass(this, type, Containers.unsharedDefinition(application, type));
    }

    /** Throws unless the container or the implementation can create a class, and the classes that its locators name. */
    public void check(Class<?> type) {
        if (!checked.contains(type)) {
            Set<Class<?>> seen = new HashSet<>();
            check(type, seen);
            // The classes are marked only after the check, or another request's thread could use them unchecked.
            checked.addAll(seen);
        }
    }

    private void check(Class<?> type, Set<Class<?>> seen) {
        if (checked.contains(type) || !seen.add(type)) {
            return;
        }
        ManagedClass defined = managed(type);
        if (defined == null) {
            undefined.requireIndependent(type, RestProblems::notDefined);
        } else {
            defined.createIfShared();
        }
        JaxrsClasses.classesLocatedBy(type).forEach(located -> check(located, seen));
    }

    /** Returns the container's object for a {@code @Context} type, or null if the container does not define the type. */
    public @Nullable ContainerContext contextFor(Type type) {
        Type provided = JaxrsAnnotations.providedBy(type);
        Key<?> key = provided instanceof Class<?> plain && isBuiltInContext(plain)
                ? null
                : injector.keyIn(application, provided != null ? provided : type);
        return key == null ? null : new ContainerContext(this, key, type);
    }

    /** Returns whether the container's definition of a type only forwards to a context of the JAX-RS implementation. */
    public boolean isBuiltInContext(Class<?> type) {
        return injector.isBuiltIn(type);
    }

    /**
     * Implements {@code ResourceContext.initResource} for an object that has dependencies in the container.
     *
     * @return false if the object has no such dependency, so that the JAX-RS implementation is to inject it
     */
    public boolean initResource(Object resource) {
        List<InjectionPoint> points = undefined.membersNeedingContainer(resource.getClass());
        if (points.isEmpty()) {
            return false;
        }
        RestRequest request = implementation.currentRequest();
        Container container = request == null ? application : request.container;
        boolean isInjected = points.stream().anyMatch(point -> point.element() instanceof Field)
                && points.stream().noneMatch(point -> point.isNullFieldIn(resource));
        try {
            injector.injectFields(resource, container);
            if (!isInjected) {
                container.inject(resource);
            }
            injector.injectSetters(resource, container);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw RestProblems.injectionFailed(resource.getClass(), e);
        }
        return true;
    }

    void injectMembers(Object object, Container container) {
        try {
            injector.injectFields(object, container);
            injector.injectSetters(object, container);
        } catch (DIException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw RestProblems.injectionFailed(object.getClass(), e);
        }
    }

    RestRequest requireRequest() {
        RestRequest request = implementation.currentRequest();
        if (request == null) {
            throw RestProblems.noCurrentRequest();
        }
        return request;
    }

    /** Fetches an object. If a constructor throws, the request fails, and the mappers get the constructor's own exception. */
    Object callForRequest(RestRequest request, Fetch fetch) {
        try {
            return fetch.run();
        } catch (Throwable e) {
            Throwable own = implementation.unwrap(
                    e instanceof DIException failure
                                    && failure.kind() == DIException.Kind.BUILD_FAILED
                                    && e.getCause() != null
                            ? e.getCause()
                            : e);
            request.threw(own, true); // Jersey's ResourceContext would swallow the exception
            throw implementation.forMappers(own);
        }
    }
}
