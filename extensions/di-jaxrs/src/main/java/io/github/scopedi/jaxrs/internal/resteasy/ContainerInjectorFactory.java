package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import jakarta.ws.rs.container.ContainerResponseFilter;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.spi.ConstructorInjector;
import org.jboss.resteasy.spi.HttpRequest;
import org.jboss.resteasy.spi.HttpResponse;
import org.jboss.resteasy.spi.InjectorFactory;
import org.jboss.resteasy.spi.MethodInjector;
import org.jboss.resteasy.spi.PropertyInjector;
import org.jboss.resteasy.spi.ResteasyProviderFactory;
import org.jboss.resteasy.spi.ValueInjector;
import org.jboss.resteasy.spi.metadata.Parameter;
import org.jboss.resteasy.spi.metadata.ResourceClass;
import org.jboss.resteasy.spi.metadata.ResourceConstructor;
import org.jboss.resteasy.spi.metadata.ResourceLocator;
import org.jspecify.annotations.Nullable;

/** Has RESTEasy ask the container for the classes that the container defines, and leaves the others to the original factory. */
@SuppressWarnings("rawtypes") // the interface has raw types
final class ContainerInjectorFactory implements InjectorFactory {
    /** A placeholder for an object whose class RESTEasy has not named yet. */
    private static final class PendingObject extends CompletableFuture<Object> {}

    private final ResteasyImplementation resteasy;
    private final Deployment deployment;
    private final InjectorFactory original;

    /**
     * The application's global providers. RESTEasy gives each method a copy if the application has dynamic features.
     */
    private final ResteasyProviderFactory global;

    /** The providers that the container has given to RESTEasy, which must not inject them again. */
    private final Set<Object> longLived =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    ContainerInjectorFactory(
            ResteasyImplementation resteasy, InjectorFactory original, ResteasyProviderFactory global) {
        this.resteasy = resteasy;
        this.deployment = resteasy.deployment;
        this.original = original;
        this.global = global;
    }

    @Override
    public ConstructorInjector createConstructor(ResourceConstructor constructor, ResteasyProviderFactory providers) {
        ManagedClass managed = deployment.managed(constructor.getResourceClass().getClazz());
        return managed != null
                ? injectorOf(managed::createRootResource)
                : original.createConstructor(constructor, providers);
    }

    @Override
    public ConstructorInjector createConstructor(Class<?> type, ResteasyProviderFactory providers) {
        Supplier<Object> objects = objectsOf(type, providers);
        return objects != null ? injectorOf(objects) : original.createConstructor(type, providers);
    }

    /**
     * RESTEasy passes null for a filter or a located class that has no constructor that RESTEasy could call. The class
     * is named only in the next call, which is {@code createPropertyInjector}. RESTEasy accepts a {@code
     * CompletionStage} in place of the object, so this method provides a stage, and the next call completes that stage.
     */
    @Override
    public ConstructorInjector createConstructor(@Nullable Constructor constructor, ResteasyProviderFactory providers) {
        if (constructor == null) {
            PendingObject pending = new PendingObject();
            ResteasyContext.pushContext(PendingObject.class, pending);
            return new SupplyingInjector(() -> pending);
        }
        Supplier<Object> objects = objectsOf(constructor.getDeclaringClass(), providers);
        return objects != null ? injectorOf(objects) : original.createConstructor(constructor, providers);
    }

    /** Returns null if RESTEasy is to create the class. */
    private @Nullable Supplier<Object> objectsOf(Class<?> type, ResteasyProviderFactory providers) {
        boolean isProvider = JaxrsClasses.isProvider(type);
        ManagedClass ofMethod = isProvider && providers != global ? deployment.managedForMethod(type) : null;
        if (ofMethod != null && !JaxrsClasses.isConfiguredByAnnotation(type)) {
            return () -> keep(ofMethod, ofMethod.createForMethod());
        }
        deployment.check(type);
        ManagedClass managed = deployment.managed(type);
        if (managed == null) {
            return null;
        }
        return isProvider ? () -> keep(managed, managed.get()) : managed::create;
    }

    /**
     * Remembers a provider as already injected, and returns the object that RESTEasy is to use.
     *
     * <p>RESTEasy runs the response filters of an event stream on the sender's thread, without the request's context
     * data. So a response filter gets a proxy that finds the request in the filter's argument.
     */
    private Object keep(ManagedClass managed, Object provider) {
        Object kept = provider instanceof ContainerResponseFilter
                        && !managed.isProxied()
                        && JaxrsClasses.isCalledOnlyInRequests(managed.type)
                ? managed.proxy(request -> provider)
                : provider;
        longLived.add(kept);
        return kept;
    }

    private static ConstructorInjector injectorOf(Supplier<Object> objects) {
        return new SupplyingInjector(() -> {
            Object object = objects.get();
            ResteasyCall call = ResteasyCall.current();
            if (call != null) {
                call.lastCreated = object;
            }
            return object;
        });
    }

    @Override
    public PropertyInjector createPropertyInjector(Class type, ResteasyProviderFactory providers) {
        PendingObject pending = ResteasyContext.hasContextData(PendingObject.class)
                ? ResteasyContext.popContextData(PendingObject.class)
                : null;
        if (pending != null) {
            Supplier<Object> objects = objectsOf(type, providers);
            if (objects == null) {
                throw RestProblems.noConstructor(type);
            }
            pending.complete(injectorOf(objects).construct(false));
        }
        return new SkippingInjector(type, () -> original.createPropertyInjector(type, providers));
    }

    @Override
    public PropertyInjector createPropertyInjector(ResourceClass model, ResteasyProviderFactory providers) {
        resteasy.values.addRootResource(model);
        // The original injector is created even for a class of the container, so that a member that RESTEasy cannot
        // convert stops the deployment.
        PropertyInjector injector = original.createPropertyInjector(model, providers);
        return new SkippingInjector(model.getClazz(), () -> injector);
    }

    @Override
    public MethodInjector createMethodInjector(ResourceLocator method, ResteasyProviderFactory providers) {
        return original.createMethodInjector(method, providers);
    }

    @Override
    public ValueInjector createParameterExtractor(Parameter parameter, ResteasyProviderFactory providers) {
        return ContainerValueInjectors.of(
                deployment,
                parameter.getType(),
                parameter.getGenericType(),
                parameter.getAnnotations(),
                providers,
                () -> original.createParameterExtractor(parameter, providers));
    }

    @Override
    public ValueInjector createParameterExtractor(
            Class owner,
            AccessibleObject site,
            String name,
            Class type,
            Type genericType,
            Annotation[] annotations,
            ResteasyProviderFactory providers) {
        return createParameterExtractor(owner, site, name, type, genericType, annotations, true, providers);
    }

    @Override
    public ValueInjector createParameterExtractor(
            Class owner,
            AccessibleObject site,
            String name,
            Class type,
            Type genericType,
            Annotation[] annotations,
            boolean useDefault,
            ResteasyProviderFactory providers) {
        return ContainerValueInjectors.of(
                deployment,
                type,
                genericType,
                annotations,
                providers,
                () -> original.createParameterExtractor(
                        owner, site, name, type, genericType, annotations, useDefault, providers));
    }

    private static final class SupplyingInjector implements ConstructorInjector {
        private final Supplier<Object> objects;

        SupplyingInjector(Supplier<Object> objects) {
            this.objects = objects;
        }

        @Override
        public Object construct(boolean unwrapAsync) {
            return objects.get();
        }

        @Override
        public Object construct(HttpRequest request, HttpResponse response, boolean unwrapAsync) {
            return objects.get();
        }

        @Override
        public Object injectableArguments(boolean unwrapAsync) {
            return new Object[0];
        }

        @Override
        public Object injectableArguments(HttpRequest request, HttpResponse response, boolean unwrapAsync) {
            return new Object[0];
        }
    }

    /**
     * Skips the container's objects, which are already injected. Refuses any other object that has an unset {@code
     * @Inject} field.
     */
    private final class SkippingInjector implements PropertyInjector {
        private final Supplier<PropertyInjector> injector;

        /** RESTEasy's injector may be unable to read a class of the container, so that injector is created only if needed. */
        SkippingInjector(Class<?> type, Supplier<PropertyInjector> creator) {
            PropertyInjector created = deployment.managed(type) == null ? creator.get() : null;
            this.injector = created == null ? creator : () -> created;
        }

        @Override
        public @Nullable CompletionStage<Void> inject(Object target, boolean unwrapAsync) {
            return !longLived.contains(target) && isLeftToResteasy(target)
                    ? injector.get().inject(target, unwrapAsync)
                    : null;
        }

        @Override
        public @Nullable CompletionStage<Void> inject(
                HttpRequest request, HttpResponse response, Object target, boolean unwrapAsync) {
            return isLeftToResteasy(target) ? injector.get().inject(request, response, target, unwrapAsync) : null;
        }

        private boolean isLeftToResteasy(Object target) {
            ResteasyCall call = ResteasyCall.current();
            if (call != null && call.lastCreated == target) {
                return false;
            }
            deployment.undefined.requireInjected(target);
            return true;
        }
    }
}
