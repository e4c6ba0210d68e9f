package io.github.scopedi.jaxrs.internal.model;

import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.NameBinding;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.MessageBodyWriter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.WriterInterceptor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells from its annotations and interfaces what a class is in JAX-RS. Nothing is cached, so callers keep the results. */
public final class JaxrsClasses {
    /** The contracts that a {@link DynamicFeature} can bind to a resource method. */
    private static final Set<Class<?>> FILTER_CONTRACTS = Set.of(
            ContainerRequestFilter.class,
            ContainerResponseFilter.class,
            ReaderInterceptor.class,
            WriterInterceptor.class);

    private static final Set<Class<?>> OTHER_CONTRACTS = Set.of(
            ExceptionMapper.class,
            MessageBodyReader.class,
            MessageBodyWriter.class,
            ContextResolver.class,
            ParamConverterProvider.class,
            DynamicFeature.class,
            Feature.class);

    /** The interfaces whose objects cannot be shared, because each object is configured with one annotation. */
    private static final Set<String> CONFIGURED_BY_ANNOTATION =
            Set.of("jakarta.validation.ConstraintValidator", "org.jboss.resteasy.spi.StringParameterUnmarshaller");

    private JaxrsClasses() {}

    public static boolean isRootResource(Class<?> type) {
        return supertypes(type).anyMatch(supertype -> supertype.isAnnotationPresent(Path.class));
    }

    /** Returns whether a class is a root resource or a sub-resource. */
    public static boolean isResource(Class<?> type) {
        return methodsOf(type).anyMatch(JaxrsClasses::isResourceMethodOrLocator);
    }

    public static boolean isProvider(Class<?> type) {
        return !contractsOf(type).isEmpty()
                || (type.isAnnotationPresent(jakarta.ws.rs.ext.Provider.class) && !isResource(type));
    }

    /**
     * Returns whether each object of a class is configured with one annotation, as a {@code ConstraintValidator} is.
     */
    public static boolean isConfiguredByAnnotation(Class<?> type) {
        return supertypes(type).anyMatch(supertype -> CONFIGURED_BY_ANNOTATION.contains(supertype.getName()));
    }

    /** Returns whether the JAX-RS implementation would create and inject objects of a class. */
    public static boolean isComponent(Class<?> type) {
        return isProvider(type) || isResource(type) || isConfiguredByAnnotation(type);
    }

    public static boolean isFilterContract(Class<?> contract) {
        return FILTER_CONTRACTS.contains(contract);
    }

    /** Returns whether a class is only a filter or an interceptor, and has no annotation that says where it applies. */
    public static boolean isUnboundFilter(Class<?> type) {
        return hasOnly(type, JaxrsClasses::isFilterContract)
                && !type.isAnnotationPresent(PreMatching.class)
                && Stream.of(type.getAnnotations())
                        .noneMatch(annotation -> annotation.annotationType().isAnnotationPresent(NameBinding.class));
    }

    /** Returns whether a class is a filter, an interceptor or an exception mapper, and nothing else. */
    public static boolean isCalledOnlyInRequests(Class<?> type) {
        return hasOnly(type, contract -> isFilterContract(contract) || contract == ExceptionMapper.class);
    }

    /** Returns whether a class is a provider that takes no part in configuring the application. */
    public static boolean isPlainProvider(Class<?> type) {
        return hasOnly(type, contract -> contract != Feature.class && isStandardContract(contract));
    }

    private static boolean hasOnly(Class<?> type, Predicate<Class<?>> kind) {
        List<Class<?>> contracts = contractsOf(type);
        return !contracts.isEmpty() && contracts.stream().allMatch(kind) && !isResource(type);
    }

    /** Returns the interfaces through which an implementation calls a provider, including the implementation's own. */
    public static List<Class<?>> contractsOf(Class<?> type) {
        return supertypes(type)
                .filter(Class::isInterface)
                .filter(contract -> isStandardContract(contract)
                        || isJerseyContract(contract)
                        // RESTEasy does not annotate its contracts, so any of its interfaces counts. A resource is
                        // excepted, because it would become a singleton as a provider.
                        || (belongsToImplementation(contract) && !isResource(type)))
                .toList();
    }

    private static boolean isStandardContract(Class<?> contract) {
        return isFilterContract(contract) || OTHER_CONTRACTS.contains(contract);
    }

    private static boolean isJerseyContract(Class<?> contract) {
        return Stream.of(contract.getAnnotations())
                .anyMatch(annotation ->
                        annotation.annotationType().getName().equals("org.glassfish.jersey.spi.Contract"));
    }

    public static boolean belongsToImplementation(Class<?> type) {
        return Stream.of("org.glassfish.jersey.", "org.glassfish.hk2.", "org.jboss.resteasy.")
                .anyMatch(type.getName()::startsWith);
    }

    /** Returns the classes that a resource's locators name in a return type such as {@code Class<Item>}. */
    public static List<Class<?>> classesLocatedBy(Class<?> resource) {
        return locatorsOf(resource)
                .<Class<?>>mapMulti((locator, found) -> {
                    if (locator.getGenericReturnType() instanceof ParameterizedType result
                            && result.getRawType() == Class.class
                            && result.getActualTypeArguments()[0] instanceof Class<?> located) {
                        found.accept(located);
                    }
                })
                .toList();
    }

    /** Returns the sub-resources of a resource, as far as the return types of its locators reveal them. */
    public static Stream<Class<?>> subResourcesOf(Class<?> resource) {
        return Stream.concat(
                classesLocatedBy(resource).stream(), locatorsOf(resource).map(Method::getReturnType));
    }

    private static Stream<Method> locatorsOf(Class<?> resource) {
        return methodsOf(resource).filter(method -> method.isAnnotationPresent(Path.class) && !hasHttpMethod(method));
    }

    /** Returns the resource methods of a class, including those that inherit their annotations. */
    public static Stream<Method> resourceMethodsOf(Class<?> resource) {
        Set<String> annotated = methodsOf(resource)
                .filter(JaxrsClasses::hasHttpMethod)
                .map(Method::getName)
                .collect(Collectors.toSet());
        return annotated.isEmpty()
                ? Stream.empty()
                : Stream.of(resource.getMethods())
                        .filter(method -> !method.isBridge() && annotated.contains(method.getName()));
    }

    static boolean isResourceMethodOrLocator(Method method) {
        return method.isAnnotationPresent(Path.class) || hasHttpMethod(method);
    }

    private static boolean hasHttpMethod(Method method) {
        return Stream.of(method.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().isAnnotationPresent(HttpMethod.class));
    }

    /**
     * Returns no methods for a class that refers to a missing class, because no implementation could read them either.
     */
    private static Stream<Method> methodsOf(Class<?> type) {
        try {
            return supertypes(type).flatMap(supertype -> Stream.of(supertype.getDeclaredMethods())).toList().stream();
        } catch (NoClassDefFoundError e) {
            return Stream.empty();
        }
    }

    /** Returns a class, its superclasses from the nearest upwards, and their interfaces, without the types of the JDK. */
    public static Stream<Class<?>> supertypes(@Nullable Class<?> type) {
        if (type == null || type.getName().startsWith("java.")) {
            return Stream.empty();
        }
        Stream<Class<?>> direct =
                Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
        return Stream.concat(Stream.of(type), direct.flatMap(JaxrsClasses::supertypes))
                .distinct();
    }
}
