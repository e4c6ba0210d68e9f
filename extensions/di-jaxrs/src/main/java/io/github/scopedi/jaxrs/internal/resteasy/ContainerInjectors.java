package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Type;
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

/** Has RESTEasy ask the container for the classes that it defines, and leaves all others to RESTEasy's own factory. */
@SuppressWarnings("rawtypes") // the interface has them
final class ContainerInjectors implements InjectorFactory {
    private final Deployment deployment;
    private final InjectorFactory own;

    ContainerInjectors(Deployment deployment, InjectorFactory own) {
        this.deployment = deployment;
        this.own = own;
    }

    @Override
    public ConstructorInjector createConstructor(Class<?> type, ResteasyProviderFactory providers) {
        return constructorOf(type, () -> own.createConstructor(type, providers));
    }

    @Override
    public ConstructorInjector createConstructor(ResourceConstructor constructor, ResteasyProviderFactory providers) {
        return constructorOf(
                constructor.getResourceClass().getClazz(), () -> own.createConstructor(constructor, providers));
    }

    /**
     * For a filter or a located class with no constructor that RESTEasy could call, it passes null. It names the class only in its
     * next call, for the property injector, but it accepts a stage until then.
     */
    @Override
    public ConstructorInjector createConstructor(@Nullable Constructor constructor, ResteasyProviderFactory providers) {
        if (constructor != null) {
            return constructorOf(constructor.getDeclaringClass(), () -> own.createConstructor(constructor, providers));
        }
        Unnamed object = new Unnamed();
        ResteasyContext.pushContext(Unnamed.class, object);
        return new Giving(() -> object);
    }

    private static final class Unnamed extends CompletableFuture<Object> {}

    private ConstructorInjector constructorOf(Class<?> type, Supplier<ConstructorInjector> otherwise) {
        deployment.check(type);
        return deployment.makes(type) ? new Giving(() -> deployment.objectOf(type)) : otherwise.get();
    }

    @Override
    public PropertyInjector createPropertyInjector(Class type, ResteasyProviderFactory providers) {
        Unnamed waiting = ResteasyContext.popContextData(Unnamed.class);
        if (waiting != null) {
            waiting.complete(constructorOf(type, () -> {
                        throw RestProblems.noConstructor(type);
                    })
                    .construct(false));
        }
        return new Completing(own.createPropertyInjector(type, providers));
    }

    @Override
    public PropertyInjector createPropertyInjector(ResourceClass read, ResteasyProviderFactory providers) {
        return new Completing(own.createPropertyInjector(read, providers));
    }

    @Override
    public MethodInjector createMethodInjector(ResourceLocator method, ResteasyProviderFactory providers) {
        return own.createMethodInjector(method, providers);
    }

    @Override
    public ValueInjector createParameterExtractor(Parameter parameter, ResteasyProviderFactory providers) {
        return own.createParameterExtractor(parameter, providers);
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
        return own.createParameterExtractor(owner, site, name, type, genericType, annotations, providers);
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
        return own.createParameterExtractor(owner, site, name, type, genericType, annotations, useDefault, providers);
    }

    private static final class Giving implements ConstructorInjector {
        private final Supplier<Object> source;

        Giving(Supplier<Object> source) {
            this.source = source;
        }

        @Override
        public Object construct(boolean unwrapAsync) {
            return source.get();
        }

        @Override
        public Object construct(HttpRequest request, HttpResponse response, boolean unwrapAsync) {
            return source.get();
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

    /** Leaves the container's objects alone, as they are complete, and lets no other go with an {@code @Inject} field unset. */
    private final class Completing implements PropertyInjector {
        private final PropertyInjector injector;

        Completing(PropertyInjector injector) {
            this.injector = injector;
        }

        @Override
        public @Nullable CompletionStage<Void> inject(Object target, boolean unwrapAsync) {
            return isLeftToResteasy(target) ? injector.inject(target, unwrapAsync) : null;
        }

        @Override
        public @Nullable CompletionStage<Void> inject(
                HttpRequest request, HttpResponse response, Object target, boolean unwrapAsync) {
            return isLeftToResteasy(target) ? injector.inject(request, response, target, unwrapAsync) : null;
        }

        private boolean isLeftToResteasy(Object target) {
            ResteasyCall call = ResteasyCall.current();
            if (deployment.hasGiven(target, call == null ? null : call.container)) {
                return false;
            }
            deployment.checkMadeElsewhere(target);
            return true;
        }
    }
}
