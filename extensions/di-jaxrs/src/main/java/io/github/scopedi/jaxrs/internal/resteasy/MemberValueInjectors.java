package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.model.InjectionTarget;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jboss.resteasy.core.ContextParameterInjector;
import org.jboss.resteasy.spi.InjectorFactory;
import org.jboss.resteasy.spi.ResteasyProviderFactory;
import org.jboss.resteasy.spi.ValueInjector;
import org.jboss.resteasy.spi.metadata.Parameter;
import org.jboss.resteasy.spi.metadata.ResourceBuilder;
import org.jboss.resteasy.spi.metadata.ResourceClass;
import org.jspecify.annotations.Nullable;

/**
 * Gets RESTEasy's own injector for each member of the container's objects. RESTEasy injects a root resource from its resource
 * model, and any other class from the annotations alone. The results differ, for example in {@code @Encoded} on a class.
 */
final class MemberValueInjectors {
    private final InjectorFactory factory;
    private final ResteasyProviderFactory providers;
    private final Map<Class<?>, ResourceClass> rootResources = new ConcurrentHashMap<>();
    private final Map<JaxrsMember, Optional<ValueInjector>> injectors = new ConcurrentHashMap<>();

    MemberValueInjectors(InjectorFactory factory, ResteasyProviderFactory providers) {
        this.factory = factory;
        this.providers = providers;
    }

    void addRootResource(ResourceClass model) {
        rootResources.put(model.getClazz(), model);
    }

    boolean injects(InjectionTarget target) {
        JaxrsMember member = target.members.get(0);
        boolean isProperty = !(target.site instanceof Method setter)
                || (setter.getName().startsWith("set") && setter.getParameterCount() == 1);
        return isProperty
                && !(target.isOverridden && rootResources.containsKey(member.owner))
                && (member.isAnnotated || injectorOf(member) != null);
    }

    /** Returns null if RESTEasy knows none of the member's annotations. */
    @Nullable
    ValueInjector injectorOf(JaxrsMember member) {
        Optional<ValueInjector> known = injectors.get(member);
        if (known == null) {
            // Creating the injector of a parameter bean may call this method again, which computeIfAbsent does not
            // allow.
            known = Optional.ofNullable(create(member));
            injectors.put(member, known);
        }
        return known.orElse(null);
    }

    private @Nullable ValueInjector create(JaxrsMember member) {
        if (member.isContext && !member.isAnnotated) {
            return new ContextParameterInjector(null, member.type, member.genericType, member.annotations(), providers);
        }
        // The container has no object for a context here, but it may have one for a parameter bean.
        InjectorFactory creator = member.isContext ? factory : providers.getInjectorFactory();
        Parameter parameter = parameterOf(member);
        return parameter != null
                ? creator.createParameterExtractor(parameter, providers)
                : creator.createParameterExtractor(
                        member.declaringClass(),
                        member.site,
                        member.name(),
                        member.type,
                        member.genericType,
                        member.annotations(),
                        false,
                        providers);
    }

    private @Nullable Parameter parameterOf(JaxrsMember member) {
        ResourceClass model = rootResources.get(member.owner);
        if (model == null || member.isContext) {
            return null;
        }
        if (member.site instanceof Constructor<?> constructor) {
            ResourceBuilder.ResourceConstructorBuilder builder =
                    new ResourceBuilder().buildRootResource(member.owner).constructor(constructor);
            builder.param(member.position).fromAnnotations();
            return builder.buildConstructor().buildClass().getConstructor().getParams()[member.position];
        }
        return Stream.<Parameter>concat(Stream.of(model.getFields()), Stream.of(model.getSetters()))
                .filter(parameter -> parameter.getAccessibleObject().equals(member.site))
                .findFirst()
                .orElse(null);
    }
}
