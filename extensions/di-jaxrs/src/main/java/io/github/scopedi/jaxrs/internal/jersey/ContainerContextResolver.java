package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.ContainerContext;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Context;
import java.lang.reflect.Type;
import java.util.function.Function;
import org.glassfish.hk2.api.ActiveDescriptor;
import org.glassfish.hk2.api.Injectee;
import org.glassfish.hk2.api.InjectionResolver;
import org.glassfish.hk2.api.ServiceHandle;
import org.glassfish.hk2.utilities.BuilderHelper;
import org.glassfish.hk2.utilities.reflection.ParameterizedTypeImpl;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.model.Parameter;
import org.glassfish.jersey.server.spi.internal.ValueParamProvider;
import org.jspecify.annotations.Nullable;

/**
 * Provides the container's object for a {@code @Context} that HK2 has no binding for. This class serves the parameters of
 * resource methods, and the members of the classes that HK2 creates.
 */
final class ContainerContextResolver implements InjectionResolver<Context>, ValueParamProvider {
    private final JerseyImplementation jersey;
    private final InjectionResolver<?> original;

    private ContainerContextResolver(JerseyImplementation jersey, InjectionResolver<?> original) {
        this.jersey = jersey;
        this.original = original;
    }

    static void install(JerseyImplementation jersey, InjectionResolver<?> original) {
        ContainerContextResolver resolver = new ContainerContextResolver(jersey, original);
        Type contract = new ParameterizedTypeImpl(InjectionResolver.class, Context.class);
        SupplierDescriptor.addService(jersey.locator, resolver, Integer.MAX_VALUE, contract, ValueParamProvider.class);
    }

    @Override
    public @Nullable Function<ContainerRequest, ?> getValueProvider(Parameter parameter) {
        ContainerContext context = parameter.getSource() == Parameter.Source.CONTEXT
                ? jersey.deployment.contextFor(parameter.getType())
                : null;
        return context == null || isBound(parameter.getRawType()) ? null : request -> context.ofCurrentRequest();
    }

    private boolean isBound(Class<?> type) {
        return jersey.locator.getBestDescriptor(BuilderHelper.createContractFilter(type.getName())) != null;
    }

    @Override
    public PriorityType getPriority() {
        return Priority.NORMAL;
    }

    @Override
    public @Nullable Object resolve(Injectee injectee, ServiceHandle<?> root) {
        Object bound = original.resolve(injectee, root);
        ContainerContext context = bound == null ? jersey.deployment.contextFor(injectee.getRequiredType()) : null;
        if (context == null) {
            return bound;
        }
        return belongsToRequest(injectee) ? context.ofCurrentRequest() : context.shared();
    }

    /** HK2 has no descriptor for a sub-resource that it creates for the first time. */
    private boolean belongsToRequest(Injectee injectee) {
        ActiveDescriptor<?> owner = injectee.getInjecteeDescriptor();
        if (owner != null) {
            return owner.getScopeAnnotation() == org.glassfish.jersey.process.internal.RequestScoped.class;
        }
        Class<?> type = injectee.getInjecteeClass();
        return jersey.currentRequest() != null
                && JaxrsClasses.isResource(type)
                && !type.isAnnotationPresent(Singleton.class);
    }

    @Override
    public boolean isConstructorParameterIndicator() {
        return original.isConstructorParameterIndicator();
    }

    @Override
    public boolean isMethodParameterIndicator() {
        return original.isMethodParameterIndicator();
    }
}
