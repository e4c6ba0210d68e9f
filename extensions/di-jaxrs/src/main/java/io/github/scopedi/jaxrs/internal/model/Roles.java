package io.github.scopedi.jaxrs.internal.model;

import io.github.scopedi.jaxrs.internal.reflect.Types;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.MessageBodyWriter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.WriterInterceptor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a class is to a JAX-RS engine. */
public final class Roles {
    /** The contracts that an engine calls only within a request, and reads nothing from but the class. */
    private static final Set<Class<?>> OF_A_REQUEST = Set.of(
            ContainerRequestFilter.class,
            ContainerResponseFilter.class,
            ReaderInterceptor.class,
            WriterInterceptor.class,
            ExceptionMapper.class);

    private static final Set<Class<?>> OF_THE_APPLICATION = Set.of(
            MessageBodyReader.class,
            MessageBodyWriter.class,
            ContextResolver.class,
            ParamConverterProvider.class,
            DynamicFeature.class,
            Feature.class);

    private Roles() {}

    public static boolean isRootResource(Class<?> type) {
        return supertypes(type).anyMatch(supertype -> supertype.isAnnotationPresent(Path.class));
    }

    /** Returns whether it is a root resource or a sub-resource. */
    public static boolean isResource(Class<?> type) {
        return methodsOf(type).anyMatch(method -> method.isAnnotationPresent(Path.class) || answersRequests(method));
    }

    public static boolean isProvider(Class<?> type) {
        return type.isAnnotationPresent(Provider.class) || !contractsOf(type).isEmpty();
    }

    /** Returns whether it is just a filter, an interceptor or a mapper, so that any object of its contracts can stand in for it. */
    public static boolean isCalledOnlyInRequests(Class<?> type) {
        List<Class<?>> contracts = contractsOf(type);
        return !contracts.isEmpty() && OF_A_REQUEST.containsAll(contracts) && !isResource(type);
    }

    /** Returns the interfaces by which an engine calls a provider, the engines' own included. */
    public static List<Class<?>> contractsOf(Class<?> type) {
        return supertypes(type)
                .filter(Class::isInterface)
                .filter(contract -> OF_A_REQUEST.contains(contract)
                        || OF_THE_APPLICATION.contains(contract)
                        || isOfAnEngine(contract))
                .toList();
    }

    public static boolean isOfAnEngine(Class<?> type) {
        return Stream.of("org.glassfish.jersey.", "org.glassfish.hk2.", "org.jboss.resteasy.")
                .anyMatch(type.getName()::startsWith);
    }

    /** Returns the classes that its locators declare they leave to the engine to make. */
    public static List<Class<?>> locatedBy(Class<?> resource) {
        return methodsOf(resource)
                .filter(method -> method.isAnnotationPresent(Path.class) && !answersRequests(method))
                .<Class<?>>mapMulti((locator, found) -> {
                    if (locator.getGenericReturnType() instanceof ParameterizedType result
                            && result.getRawType() == Class.class
                            && result.getActualTypeArguments()[0] instanceof Class<?> located) {
                        found.accept(located);
                    }
                })
                .toList();
    }

    private static boolean answersRequests(Method method) {
        return Stream.of(method.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().isAnnotationPresent(HttpMethod.class));
    }

    /** A class that mentions a missing one is no resource, as no engine could read it either. */
    private static Stream<Method> methodsOf(Class<?> type) {
        try {
            return supertypes(type).flatMap(supertype -> Stream.of(supertype.getDeclaredMethods())).toList().stream();
        } catch (NoClassDefFoundError e) {
            return Stream.empty();
        }
    }

    /** Returns the class and all that it extends and implements, less the JDK's. */
    static Stream<Class<?>> supertypes(Class<?> type) {
        return Types.supertypes(type).stream()
                .filter(supertype -> !supertype.getName().startsWith("java."));
    }
}
