package io.github.scopedi.jaxrs.internal.model;

import jakarta.ws.rs.core.Context;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among several constructors as a JAX-RS implementation does. The specification asks for the public constructor with
 * the most parameters, all of which are annotated, and each implementation departs from that in one way.
 */
public enum ConstructorRule {
    /** If only one constructor has an annotated parameter, Jersey takes that constructor, even if it is not public. */
    JERSEY,

    /** For a sub-resource, RESTEasy considers only the constructors whose parameters all have {@code @Context}. */
    RESTEASY;

    /** Returns the constructor to call, or null if the annotations do not decide. */
    public @Nullable Constructor<?> choose(Class<?> type) {
        Constructor<?>[] declared = type.getDeclaredConstructors();
        List<Constructor<?>> annotated = declared.length < 2
                ? List.of()
                : Stream.of(declared)
                        .filter(constructor -> !constructor.isSynthetic()
                                && Stream.of(constructor.getParameters()).anyMatch(JaxrsAnnotations::isAnnotated))
                        .toList();
        if (annotated.isEmpty()) {
            return null;
        }
        Predicate<Parameter> fits = takesOnlyContexts(type)
                ? parameter -> parameter.isAnnotationPresent(Context.class)
                : JaxrsAnnotations::isAnnotated;
        List<Constructor<?>> candidates = this == JERSEY && annotated.size() == 1
                ? annotated
                : annotated.stream()
                        .filter(constructor -> Modifier.isPublic(constructor.getModifiers()))
                        .toList();
        Constructor<?> chosen = longest(candidates, fits);
        // Jersey also injects the other parameters of such a constructor, as the container does.
        return chosen != null ? chosen : longest(candidates, fits.or(ConstructorRule::looksLikeDependency));
    }

    private boolean takesOnlyContexts(Class<?> type) {
        return JaxrsClasses.isProvider(type)
                || (this == RESTEASY
                        && !JaxrsClasses.isRootResource(type)
                        && Stream.of(type.getConstructors())
                                .anyMatch(constructor -> Stream.of(constructor.getParameters())
                                        .allMatch(parameter -> parameter.isAnnotationPresent(Context.class))));
    }

    private static @Nullable Constructor<?> longest(List<Constructor<?>> candidates, Predicate<Parameter> fits) {
        return candidates.stream()
                .filter(constructor -> Stream.of(constructor.getParameters()).allMatch(fits))
                .reduce((first, second) -> first.getParameterCount() > second.getParameterCount() ? first : second)
                .orElse(null);
    }

    private static boolean looksLikeDependency(Parameter parameter) {
        return !JaxrsAnnotations.isAnnotated(parameter)
                && !parameter.getType().getPackageName().startsWith("java.");
    }
}
