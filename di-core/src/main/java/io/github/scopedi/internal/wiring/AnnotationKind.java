package io.github.scopedi.internal.wiring;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import org.jspecify.annotations.Nullable;

/**
 * The meaning of an annotation to the container. The annotations of other libraries are recognised by name, so that
 * none of those libraries has to be on the class path.
 *
 * <p>A tool that relocates packages, such as Maven's Shade plugin, rewrites each string that begins with a relocated
 * package. So every name is written out in full here. For the same reason, no name is used as a {@code case} label: the
 * compiler turns a label into the hash code of the original string, which the tool does not update.
 */
enum AnnotationKind {
    INJECT("jakarta.inject.Inject", "javax.inject.Inject", "com.google.inject.Inject"),
    NAMED("jakarta.inject.Named", "javax.inject.Named", "com.google.inject.name.Named"),
    SINGLETON(
            "jakarta.inject.Singleton",
            "javax.inject.Singleton",
            "com.google.inject.Singleton",
            "jakarta.enterprise.context.ApplicationScoped",
            "javax.enterprise.context.ApplicationScoped"),
    REQUEST_SCOPED(
            "io.github.scopedi.RequestScoped",
            "com.google.inject.servlet.RequestScoped",
            "org.glassfish.jersey.process.internal.RequestScoped",
            "jakarta.enterprise.context.RequestScoped",
            "javax.enterprise.context.RequestScoped"),
    SESSION_SCOPED(
            "io.github.scopedi.SessionScoped",
            "com.google.inject.servlet.SessionScoped",
            "jakarta.enterprise.context.SessionScoped",
            "javax.enterprise.context.SessionScoped"),
    /** Declares that a class has no scope, as CDI's {@code @Dependent} does. */
    UNSCOPED("jakarta.enterprise.context.Dependent", "javax.enterprise.context.Dependent"),
    PROVIDES("io.github.scopedi.Provides", "com.google.inject.Provides"),
    ASSISTED("io.github.scopedi.Assisted", "com.google.inject.assistedinject.Assisted", "dagger.assisted.Assisted"),
    ASSISTED_INJECT("com.google.inject.assistedinject.AssistedInject", "dagger.assisted.AssistedInject"),
    IF_MISSING("io.github.scopedi.IfMissing"),
    PRIORITY("jakarta.annotation.Priority", "javax.annotation.Priority"),
    POST_CONSTRUCT("jakarta.annotation.PostConstruct", "javax.annotation.PostConstruct"),
    PRE_DESTROY("jakarta.annotation.PreDestroy", "javax.annotation.PreDestroy"),
    /** Marks a class that the Kotlin compiler generated. */
    KOTLIN("kotlin.Metadata"),

    // The next three are meta-annotations: they are placed on other annotations.
    QUALIFIER("jakarta.inject.Qualifier", "javax.inject.Qualifier", "com.google.inject.BindingAnnotation"),
    SCOPE(
            "jakarta.inject.Scope",
            "javax.inject.Scope",
            "com.google.inject.ScopeAnnotation",
            "jakarta.enterprise.context.NormalScope",
            "javax.enterprise.context.NormalScope"),
    INTERCEPTOR_BINDING("jakarta.interceptor.InterceptorBinding", "javax.interceptor.InterceptorBinding"),

    // The container does not support the remaining annotations. It reads them only to decide whether to warn.

    /** Gives a class a lifetime in another framework, although the annotation is not marked as a {@link #SCOPE}. */
    LIFETIME(
            "jakarta.ejb.Singleton",
            "javax.ejb.Singleton",
            "jakarta.ejb.Stateless",
            "javax.ejb.Stateless",
            "jakarta.ejb.Stateful",
            "javax.ejb.Stateful",
            "org.springframework.context.annotation.Scope",
            "org.springframework.stereotype.",
            "org.springframework.web.context.annotation."),

    /** Defines an object in another framework, in a way that this container does not support. */
    OTHER_PROVIDES(
            "jakarta.enterprise.inject.Produces",
            "javax.enterprise.inject.Produces",
            "com.google.inject.multibindings.ProvidesIntoSet",
            "com.google.inject.multibindings.ProvidesIntoMap",
            "com.google.inject.multibindings.ProvidesIntoOptional",
            "com.google.inject.throwingproviders.CheckedProvides",
            "dagger.Provides",
            "dagger.Binds",
            "org.springframework.context.annotation.Bean"),

    /** Makes another framework inject the member, as {@code @Autowired} does. */
    OTHER_INJECT(
            "jakarta.annotation.Resource",
            "javax.annotation.Resource",
            "jakarta.persistence.PersistenceContext",
            "javax.persistence.PersistenceContext",
            "jakarta.persistence.PersistenceUnit",
            "javax.persistence.PersistenceUnit",
            "jakarta.ejb.EJB",
            "javax.ejb.EJB",
            "org.springframework.beans.factory.annotation."),

    /** Makes another framework intercept or call the method, as {@code @Cacheable} and {@code @Scheduled} do. */
    INTERCEPTED(
            "jakarta.ejb.Asynchronous",
            "javax.ejb.Asynchronous",
            "jakarta.ejb.Schedule",
            "javax.ejb.Schedule",
            "jakarta.enterprise.event.Observes",
            "javax.enterprise.event.Observes",
            "jakarta.enterprise.event.ObservesAsync",
            "javax.enterprise.event.ObservesAsync",
            "jakarta.interceptor.Interceptors",
            "javax.interceptor.Interceptors",
            "jakarta.interceptor.AroundInvoke",
            "javax.interceptor.AroundInvoke",
            "org.springframework.cache.annotation.",
            "org.springframework.context.event.",
            "org.springframework.retry.annotation.",
            "org.springframework.scheduling.annotation.",
            "org.springframework.security.access.annotation.",
            "org.springframework.security.access.prepost.",
            "org.springframework.transaction.event."),

    /**
     * Restricts who may call a method, as {@code @RolesAllowed} does. The container does not enforce the restriction,
     * but a JAX-RS implementation may.
     */
    ACCESS_RULE(
            "jakarta.annotation.security.RolesAllowed",
            "javax.annotation.security.RolesAllowed",
            "jakarta.annotation.security.DenyAll",
            "javax.annotation.security.DenyAll"),

    /** Identifies a JAX-RS resource: {@code @Path}, or the meta-annotation on annotations such as {@code @GET}. */
    RESOURCE_MARK("jakarta.ws.rs.Path", "javax.ws.rs.Path", "jakarta.ws.rs.HttpMethod", "javax.ws.rs.HttpMethod"),

    /** Makes another framework run the method in a transaction. Every annotation named Transactional counts too. */
    TRANSACTIONAL("jakarta.ejb.TransactionAttribute", "javax.ejb.TransactionAttribute"),

    NONE;

    private static final AnnotationKind[] ALL = values();

    /** The names of the annotation types. A name that ends with a dot stands for every annotation of that package. */
    @SuppressWarnings("ImmutableEnumChecker") // The array is private, and nothing writes to it.
    private final String[] names;

    AnnotationKind(String... names) {
        this.names = names;
    }

    static AnnotationKind of(Annotation annotation) {
        return of(annotation.annotationType());
    }

    static AnnotationKind of(Class<?> annotationType) {
        String name = annotationType.getName();
        if (!name.startsWith("java.")) {
            for (AnnotationKind kind : ALL) {
                if (kind.includes(name)) {
                    return kind;
                }
            }
        }
        return NONE;
    }

    private boolean includes(String name) {
        for (String known : names) {
            if (name.startsWith(known)
                    && (name.length() == known.length()
                            || (known.endsWith(".") && name.indexOf('.', known.length()) < 0))) {
                return true;
            }
        }
        return this == TRANSACTIONAL && (name.equals("Transactional") || name.endsWith(".Transactional"));
    }

    /** Returns the first annotation of this kind, or null if there is none. */
    @Nullable
    Annotation among(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            if (includes(annotation.annotationType().getName())) {
                return annotation;
            }
        }
        return null;
    }

    boolean isOn(AnnotatedElement element) {
        return among(element.getDeclaredAnnotations()) != null;
    }
}
