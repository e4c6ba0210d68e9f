package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Ref;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.JaxrsAnnotations;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Resolution;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.ext.InterceptorContext;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A class whose objects the JAX-RS implementation gets from the container. Each method serves one kind of use. */
public final class ManagedClass {
    public final Class<?> type;

    private final Deployment deployment;
    private final Container application;
    private final Ref<?> ref;
    private final Resolution resolution;

    /** Whether the application's container can provide the object, so that no request is needed. */
    private final boolean isOfApplication;

    /** Whether the object is shared only because of the default scope of {@code Rest.module}. */
    private final boolean isSharedByDefault;

    private final boolean isProvider;
    private final boolean isConfiguredByAnnotation;
    private volatile @Nullable Object provider;
    private volatile @Nullable Ref<?> unshared;

    ManagedClass(Deployment deployment, Class<?> type, Ref<?> ref) {
        this.type = type;
        this.deployment = deployment;
        this.application = deployment.application;
        this.ref = ref;
        this.resolution = Resolution.of(application, ref);
        this.isOfApplication = MemberInjector.reaches(application, ref);
        Def<?> definition = resolution.definition();
        this.isSharedByDefault =
                resolution.isShared() && definition != null && definition.tags().contains(RestModule.DEFAULT_SCOPE);
        this.isProvider = JaxrsClasses.isProvider(type);
        this.isConfiguredByAnnotation = JaxrsClasses.isConfiguredByAnnotation(type);
    }

    /** Creates the object now if all requests will share it, so that a mistake stops the deployment. */
    void createIfShared() {
        if (!isConfiguredByAnnotation && isShared()) {
            shared();
        }
    }

    private boolean isShared() {
        return isProvider || (resolution.isShared() && isOfApplication);
    }

    /**
     * Returns whether JAX-RS gets a proxy, because each request has its own object of this filter, interceptor or
     * mapper.
     */
    public boolean isProxied() {
        return isProvider && !isOfApplication;
    }

    /** Returns the object that the definition gives: a provider, a singleton, or an object of the current request. */
    public Object get() {
        return get(deployment.implementation.currentRequest());
    }

    /** Works like {@link #get()} for a caller that already knows the current request. */
    public Object get(@Nullable RestRequest request) {
        if (isConfiguredByAnnotation) {
            return newValidator();
        }
        return isShared() ? shared() : ofRequestIfAny(ref, request);
    }

    /** Returns an object for the current request where the implementation would create a new one each time. */
    public Object create() {
        return isSharedByDefault && !isConfiguredByAnnotation
                ? ofRequestIfAny(unshared(), deployment.implementation.currentRequest())
                : get();
    }

    /** Returns the object of a root resource. If the class is also a provider, each request gets a further object. */
    public Object createRootResource() {
        return isProvider ? create() : get();
    }

    /** Returns a filter or interceptor that a {@code DynamicFeature} has bound to one resource method. */
    public Object createForMethod() {
        return hasObjectForEachMethod() ? fetch(isSharedByDefault ? unshared() : ref, application) : get();
    }

    /** Returns whether {@link #createForMethod} creates a new object, which it does unless the application has set a scope. */
    public boolean hasObjectForEachMethod() {
        return isOfApplication && (isSharedByDefault || !resolution.isShared());
    }

    /** Returns false if a filter that exists at deployment cannot have come from this class's definition. */
    boolean mayHaveProvided(Object filter) {
        return isOfApplication && (!resolution.isShared() || shared() == filter);
    }

    private Ref<?> unshared() {
        Ref<?> known = unshared;
        if (known == null) {
            known = Containers.unsharedDefinition(application, resolution.objectClass());
            unshared = known;
        }
        return known;
    }

    private Object shared() {
        Object known = provider;
        return known != null ? known : createShared();
    }

    private synchronized Object createShared() {
        Object known = provider;
        if (known == null) {
            if (!isOfApplication && !JaxrsClasses.isCalledOnlyInRequests(type)) {
                throw RestProblems.providerOfRequest(type);
            }
            known = isOfApplication ? fetch(ref, application) : proxy(request -> ofRequest(ref, request));
            provider = known;
        }
        return known;
    }

    /** Returns a proxy for a filter, interceptor or mapper that enters the request's container for each call. */
    public Object proxy(Function<RestRequest, Object> target) {
        return Proxies.of(type, JaxrsClasses.contractsOf(type), (proxy, method, arguments) -> {
            RestRequest request = requestOf(arguments[0]);
            Container.Entered entered = request.container.enter();
            try {
                return Proxies.call(method, target.apply(request), arguments);
            } finally {
                entered.close();
            }
        });
    }

    /**
     * Finds the request in the argument of a filter or interceptor if possible. The current thread is less reliable,
     * because RESTEasy filters the headers of an event stream on the thread of whichever request sends the event.
     */
    private RestRequest requestOf(@Nullable Object argument) {
        if (argument instanceof ContainerRequestContext context) {
            return RestRequest.fromAttribute(context.getProperty(DI.REQUEST_ATTRIBUTE));
        }
        return argument instanceof InterceptorContext context
                ? RestRequest.fromAttribute(context.getProperty(DI.REQUEST_ATTRIBUTE))
                : deployment.requireRequest();
    }

    /**
     * Bean Validation initializes a validator with one annotation, and keeps it for all requests. So validators are never
     * shared, and a validator that depends on a request's object is a proxy that initializes a new object for each call.
     */
    private Object newValidator() {
        Ref<?> own = resolution.isShared() && resolution.isConstructedByContainer() ? unshared() : ref;
        if (isOfApplication && !JaxrsAnnotations.hasParameterMembers(type)) {
            return fetch(own, application);
        }
        Map<Method, @Nullable Object[]> initializations = Collections.synchronizedMap(new LinkedHashMap<>());
        return Proxies.of(type, Proxies.publicInterfacesOf(type), (proxy, method, arguments) -> {
            if (method.getReturnType() == void.class) {
                initializations.put(method, arguments);
                return null;
            }
            Object validator = fetch(own, deployment.requireRequest().container);
            for (Map.Entry<Method, @Nullable Object[]> initialization : initializations.entrySet()) {
                Proxies.call(initialization.getKey(), validator, initialization.getValue());
            }
            return Proxies.call(method, validator, arguments);
        });
    }

    /** A thread outside any request may register a callback's class, which works if the class needs no request. */
    private Object ofRequestIfAny(Ref<?> wanted, @Nullable RestRequest request) {
        return request != null
                ? ofRequest(wanted, request)
                : fetch(isSharedByDefault ? unshared() : wanted, application);
    }

    private Object ofRequest(Ref<?> wanted, RestRequest request) {
        return deployment.callForRequest(request, () -> {
            request.runPostponedInjections();
            return fetch(wanted, request.container);
        });
    }

    /**
     * Gets an object, and injects its JAX-RS members if a factory has created it. If the container has called the
     * constructor, {@link JaxrsInjectionHook} has already injected those members.
     */
    private Object fetch(Ref<?> wanted, Container container) {
        Object object = container.get(wanted);
        if (!resolution.isConstructedByContainer()) {
            boolean outlivesRequest = resolution.isShared() && !Scope.REQUEST.equals(resolution.scope());
            deployment.injectMembers(object, outlivesRequest ? application : container);
        }
        return object;
    }
}
