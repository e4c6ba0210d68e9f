package io.github.scopedi.jaxrs.internal.resteasy;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.bridge.ContainerContext;
import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.ManagedClass;
import io.github.scopedi.jaxrs.internal.bridge.Proxies;
import io.github.scopedi.jaxrs.internal.bridge.TimeoutGuard;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.TimeoutHandler;
import jakarta.ws.rs.core.Context;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.spi.HttpRequest;
import org.jboss.resteasy.spi.HttpResponse;
import org.jboss.resteasy.spi.ResteasyAsynchronousResponse;
import org.jboss.resteasy.spi.ResteasyProviderFactory;
import org.jboss.resteasy.spi.ValueInjector;

/** Wraps or replaces RESTEasy's injectors for the three kinds of parameter that concern the container. */
final class ContainerValueInjectors {
    private ContainerValueInjectors() {}

    /** Returns the injector for a parameter, a field or a setter, which is the original one in most cases. */
    static ValueInjector of(
            Deployment deployment,
            Class<?> type,
            Type genericType,
            Annotation[] annotations,
            ResteasyProviderFactory providers,
            Supplier<ValueInjector> creator) {
        ManagedClass bean = has(annotations, BeanParam.class) ? deployment.managed(type) : null;
        if (bean != null) {
            return new BeanInjector(bean);
        }
        ValueInjector original = creator.get();
        if (original != null
                && type.isAssignableFrom(ResteasyAsynchronousResponse.class)
                && AsyncResponse.class.isAssignableFrom(type)
                && !has(annotations, Context.class)) {
            return new AsyncResponseInjector(original);
        }
        // RESTEasy provides all the built-in contexts itself, except ContainerRequestContext.
        ContainerContext context = has(annotations, Context.class)
                        && (type == ContainerRequestContext.class || !deployment.isBuiltInContext(type))
                ? deployment.contextFor(genericType)
                : null;
        if (context == null) {
            return original;
        }
        return new ContextInjector(
                context,
                original,
                () -> ResteasyContext.hasContextData(type)
                        || providers.getContextInjectors().containsKey(genericType)
                        || providers.getAsyncContextInjectors().containsKey(genericType));
    }

    private static boolean has(Annotation[] annotations, Class<? extends Annotation> kind) {
        return Stream.of(annotations).anyMatch(kind::isInstance);
    }

    /** Gets a parameter bean from the container. RESTEasy would insist on a constructor without parameters. */
    private record BeanInjector(ManagedClass bean) implements ValueInjector {
        @Override
        public Object inject(boolean unwrapAsync) {
            return bean.create();
        }

        @Override
        public Object inject(HttpRequest request, HttpResponse response, boolean unwrapAsync) {
            return bean.create();
        }
    }

    /** Provides the container's object for a {@code @Context} that RESTEasy does not know. */
    private record ContextInjector(ContainerContext context, ValueInjector original, Supplier<Boolean> isKnown)
            implements ValueInjector {
        @Override
        public Object inject(boolean unwrapAsync) {
            Object shared = isKnown.get() ? null : context.shared();
            return shared != null ? shared : original.inject(unwrapAsync);
        }

        @Override
        public Object inject(HttpRequest request, HttpResponse response, boolean unwrapAsync) {
            return isKnown.get() ? original.inject(request, response, unwrapAsync) : context.ofCurrentRequest();
        }
    }

    /** Wraps the {@code AsyncResponse}, because only its {@code TimeoutHandler} learns that a time-out has expired. */
    private record AsyncResponseInjector(ValueInjector original) implements ValueInjector {
        @Override
        public Object inject(boolean unwrapAsync) {
            return original.inject(unwrapAsync);
        }

        @Override
        public Object inject(HttpRequest request, HttpResponse response, boolean unwrapAsync) {
            AsyncResponse suspended = (AsyncResponse) original.inject(request, response, unwrapAsync);
            TimeoutGuard guard = requireNonNull(ResteasyCall.of(request)).timeouts;
            Class<?> type = ResteasyAsynchronousResponse.class;
            return Proxies.of(type, List.of(type), (proxy, method, arguments) -> {
                if (method.getName().equals("setTimeoutHandler") && arguments[0] instanceof TimeoutHandler handler) {
                    suspended.setTimeoutHandler(
                            unused -> guard.handle(() -> handler.handleTimeout((AsyncResponse) proxy)));
                    return null;
                }
                Object result = Proxies.call(method, suspended, arguments);
                if (method.getName().equals("setTimeout") && Objects.equals(result, true)) {
                    guard.timeoutExtended();
                }
                return result;
            });
        }
    }
}
