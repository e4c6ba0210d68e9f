package io.github.scopedi.internal.wiring;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of an annotation to the container. The annotations of other libraries are recognised by name, so that
 * none of those libraries has to be on the class path.
 */
enum AnnotationKind {
    INJECT,
    ASSISTED_INJECT,
    ASSISTED,
    NAMED,
    IF_MISSING,
    PROVIDES,
    PRIORITY,
    POST_CONSTRUCT,
    PRE_DESTROY,
    SINGLETON,
    REQUEST_SCOPED,
    SESSION_SCOPED,
    /** Declares that a class has no scope, as CDI's {@code @Dependent} does. */
    UNSCOPED,

    /** Gives a class a lifetime in another framework, although the annotation is not marked as a {@link #SCOPE}. */
    LIFETIME,

    /** Defines an object in another framework, in a way that this container does not support. */
    OTHER_PROVIDES,

    /** Makes another framework inject the member, as {@code @Autowired} does. */
    OTHER_INJECT,

    /** Makes another framework intercept or call the method, as {@code @Cacheable} and {@code @Scheduled} do. */
    INTERCEPTED,

    /** Makes another framework run the method in a transaction. */
    TRANSACTIONAL,

    /** Restricts who may call a method, as {@code @RolesAllowed} does. Only a JAX-RS implementation enforces that here. */
    ACCESS_RULE,
    /** Is a JAX-RS {@code @Path}, or marks an annotation such as {@code @GET}. */
    RESOURCE_MARK,
    /** Marks a class that the Kotlin compiler generated. */
    KOTLIN,

    // The next three are meta-annotations: they are placed on other annotations.
    QUALIFIER,
    SCOPE,
    INTERCEPTOR_BINDING,

    NONE;

    static AnnotationKind of(Annotation annotation) {
        return of(annotation.annotationType());
    }

    static AnnotationKind of(Class<?> annotationType) {
        String name = annotationType.getName();
        return switch (name) {
            case "jakarta.inject.Inject", "javax.inject.Inject", "com.google.inject.Inject" -> INJECT;
            case "jakarta.inject.Named", "javax.inject.Named", "com.google.inject.name.Named" -> NAMED;
            case "jakarta.inject.Qualifier", "javax.inject.Qualifier", "com.google.inject.BindingAnnotation" ->
                QUALIFIER;
            case "jakarta.inject.Scope",
                    "javax.inject.Scope",
                    "com.google.inject.ScopeAnnotation",
                    "jakarta.enterprise.context.NormalScope",
                    "javax.enterprise.context.NormalScope" -> SCOPE;
            case "jakarta.inject.Singleton",
                    "javax.inject.Singleton",
                    "com.google.inject.Singleton",
                    "jakarta.enterprise.context.ApplicationScoped",
                    "javax.enterprise.context.ApplicationScoped" -> SINGLETON;
            case "io.github.scopedi.RequestScoped",
                    "com.google.inject.servlet.RequestScoped",
                    "org.glassfish.jersey.process.internal.RequestScoped",
                    "jakarta.enterprise.context.RequestScoped",
                    "javax.enterprise.context.RequestScoped" -> REQUEST_SCOPED;
            case "io.github.scopedi.SessionScoped",
                    "com.google.inject.servlet.SessionScoped",
                    "jakarta.enterprise.context.SessionScoped",
                    "javax.enterprise.context.SessionScoped" -> SESSION_SCOPED;
            case "jakarta.enterprise.context.Dependent", "javax.enterprise.context.Dependent" -> UNSCOPED;
            case "io.github.scopedi.Provides", "com.google.inject.Provides" -> PROVIDES;
            case "io.github.scopedi.Assisted",
                    "com.google.inject.assistedinject.Assisted",
                    "dagger.assisted.Assisted" -> ASSISTED;
            case "com.google.inject.assistedinject.AssistedInject", "dagger.assisted.AssistedInject" -> ASSISTED_INJECT;
            case "io.github.scopedi.IfMissing" -> IF_MISSING;
            case "jakarta.annotation.Priority", "javax.annotation.Priority" -> PRIORITY;
            case "jakarta.annotation.PostConstruct", "javax.annotation.PostConstruct" -> POST_CONSTRUCT;
            case "jakarta.annotation.PreDestroy", "javax.annotation.PreDestroy" -> PRE_DESTROY;
            case "jakarta.interceptor.InterceptorBinding", "javax.interceptor.InterceptorBinding" ->
                INTERCEPTOR_BINDING;
            case "kotlin.Metadata" -> KOTLIN;
            default -> name.startsWith("java.") ? NONE : withoutCounterpart(name.replace("javax.", "jakarta."));
        };
    }

    /** Classifies the annotations of other frameworks that the container does not support, and only warns about. */
    private static AnnotationKind withoutCounterpart(String name) {
        String simpleName = name.substring(name.lastIndexOf('.') + 1);
        return switch (name.substring(0, name.length() - simpleName.length())
                .replace("org.springframework.", "spring.")) {
            case "jakarta.annotation." -> ifAmong(simpleName, OTHER_INJECT, "Resource");
            case "jakarta.annotation.security." -> ifAmong(simpleName, ACCESS_RULE, "RolesAllowed", "DenyAll");
            case "jakarta.ws.rs." -> ifAmong(simpleName, RESOURCE_MARK, "Path", "HttpMethod");
            case "jakarta.persistence." -> ifAmong(simpleName, OTHER_INJECT, "PersistenceContext", "PersistenceUnit");
            case "jakarta.ejb." ->
                switch (simpleName) {
                    case "EJB" -> OTHER_INJECT;
                    case "Singleton", "Stateless", "Stateful" -> LIFETIME;
                    case "TransactionAttribute" -> TRANSACTIONAL;
                    default -> ifAmong(simpleName, INTERCEPTED, "Asynchronous", "Schedule");
                };
            case "jakarta.enterprise.inject." -> ifAmong(simpleName, OTHER_PROVIDES, "Produces");
            case "jakarta.enterprise.event." -> ifAmong(simpleName, INTERCEPTED, "Observes", "ObservesAsync");
            case "jakarta.interceptor." -> ifAmong(simpleName, INTERCEPTED, "Interceptors", "AroundInvoke");
            case "com.google.inject.multibindings." ->
                ifAmong(simpleName, OTHER_PROVIDES, "ProvidesIntoSet", "ProvidesIntoMap", "ProvidesIntoOptional");
            case "com.google.inject.throwingproviders." -> ifAmong(simpleName, OTHER_PROVIDES, "CheckedProvides");
            case "dagger." -> ifAmong(simpleName, OTHER_PROVIDES, "Provides", "Binds");
            case "spring.beans.factory.annotation." -> OTHER_INJECT;
            case "spring.context.annotation." ->
                simpleName.equals("Bean") ? OTHER_PROVIDES : ifAmong(simpleName, LIFETIME, "Scope");
            case "spring.stereotype.", "spring.web.context.annotation." -> LIFETIME;
            case "spring.cache.annotation.",
                    "spring.context.event.",
                    "spring.retry.annotation.",
                    "spring.scheduling.annotation.",
                    "spring.security.access.annotation.",
                    "spring.security.access.prepost.",
                    "spring.transaction.event." -> INTERCEPTED;
            default -> ifAmong(simpleName, TRANSACTIONAL, "Transactional");
        };
    }

    private static AnnotationKind ifAmong(String simpleName, AnnotationKind kindIfAmong, String... names) {
        return Arrays.asList(names).contains(simpleName) ? kindIfAmong : NONE;
    }

    /** Returns the first annotation of this kind, or null if there is none. */
    @Nullable
    Annotation among(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (of(annotation) == this) {
                return annotation;
            }
        }
        return null;
    }

    boolean isOn(AnnotatedElement element) {
        return among(element.getDeclaredAnnotations()) != null;
    }
}
