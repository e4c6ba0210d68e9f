package io.github.scopedi.jaxrs.internal.model;

import jakarta.inject.Provider;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import jakarta.ws.rs.ext.Providers;
import jakarta.ws.rs.sse.Sse;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which fields, parameters and constructors ask for something that a JAX-RS implementation provides. */
public final class JaxrsAnnotations {
    /** The implementations' own annotations are matched by name, because only one implementation is on the class path. */
    private static final Pattern INJECTING = Pattern.compile("jakarta\\.ws\\.rs\\.(core\\.Context|\\w+Param)"
            + "|org\\.jboss\\.resteasy\\.annotations\\.(Form|Query|jaxrs\\.\\w+Param)"
            + "|org\\.glassfish\\.jersey\\.(server\\.Uri|media\\.multipart\\.FormDataParam)");

    /** The annotations that do not change which object an injection point asks for. */
    private static final Pattern NEUTRAL = Pattern.compile("Inject|Autowired|Nullable|No[nt][Nn]ull");

    private static final Set<Class<?>> CONTEXT_TYPES = Set.of(
            Application.class,
            Configuration.class,
            ContainerRequestContext.class,
            HttpHeaders.class,
            Providers.class,
            Request.class,
            ResourceContext.class,
            ResourceInfo.class,
            SecurityContext.class,
            Sse.class,
            UriInfo.class,
            HttpServletRequest.class,
            HttpServletResponse.class,
            ServletConfig.class,
            ServletContext.class);

    private JaxrsAnnotations() {}

    /** Returns whether an element has {@code @Context} or a parameter annotation such as {@code @QueryParam}. */
    public static boolean isAnnotated(AnnotatedElement element) {
        for (Annotation annotation : annotatedElementOf(element).getAnnotations()) {
            if (INJECTING.matcher(annotation.annotationType().getName()).matches()) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether a class has a field, a setter or a constructor that takes a parameter of the request. */
    public static boolean hasParameterMembers(Class<?> type) {
        try {
            return Stream.<AnnotatedElement>concat(
                            InjectionTarget.allOf(type).stream().map(target -> target.site),
                            Stream.of(type.getDeclaredConstructors())
                                    .flatMap(constructor -> Stream.of(constructor.getParameters())))
                    .anyMatch(element -> isAnnotated(element) && !element.isAnnotationPresent(Context.class));
        } catch (NoClassDefFoundError e) {
            return false; // no implementation could read the class either
        }
    }

    /** Returns the element that has a member's JAX-RS annotations. For the parameter of a setter, that is the setter. */
    static AnnotatedElement annotatedElementOf(AnnotatedElement element) {
        return element instanceof Parameter parameter
                        && parameter.getDeclaringExecutable() instanceof Method setter
                        && isAnnotated(setter)
                ? setter
                : element;
    }

    /**
     * Returns whether an injection point of a resource or provider asks for a context type, or for a {@link Provider} of
     * one, without {@code @Context} and without a qualifier.
     */
    public static boolean asksForContextByType(AnnotatedElement point) {
        Member member = point instanceof Parameter parameter ? parameter.getDeclaringExecutable() : (Member) point;
        Type type = point instanceof Parameter parameter
                ? parameter.getParameterizedType()
                : ((Field) point).getGenericType();
        return Objects.requireNonNullElse(providedBy(type), type) instanceof Class<?> wanted
                && isContextType(wanted)
                && hasOnlyNeutralAnnotations(point)
                && (!(member instanceof Method setter) || hasOnlyNeutralAnnotations(setter))
                && JaxrsClasses.isComponent(member.getDeclaringClass());
    }

    /**
     * The implementation's client classes are no contexts. They are ordinary dependencies, which {@code build()}
     * checks.
     */
    private static boolean isContextType(Class<?> type) {
        return CONTEXT_TYPES.contains(type)
                || (JaxrsClasses.belongsToImplementation(type)
                        && !type.getName().contains(".client."));
    }

    private static boolean hasOnlyNeutralAnnotations(AnnotatedElement element) {
        return Stream.of(element.getAnnotations())
                .allMatch(annotation -> NEUTRAL.matcher(
                                annotation.annotationType().getSimpleName())
                        .matches());
    }

    /** Returns the {@code T} of a {@code Provider<T>}, or null for any other type. */
    public static @Nullable Type providedBy(Type type) {
        return type instanceof ParameterizedType generic && generic.getRawType() == Provider.class
                ? generic.getActualTypeArguments()[0]
                : null;
    }
}
