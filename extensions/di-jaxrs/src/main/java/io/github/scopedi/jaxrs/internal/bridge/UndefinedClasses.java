package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.jaxrs.internal.model.JaxrsAnnotations;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.spi.InjectionPoint;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/** Finds the dependencies that would stay unset if the JAX-RS implementation created a class without the container. */
public final class UndefinedClasses {
    private final Container application;
    private final JaxrsImplementation implementation;
    private final Map<Class<?>, List<InjectionPoint>> members = new ConcurrentHashMap<>();

    UndefinedClasses(Container application, JaxrsImplementation implementation) {
        this.application = application;
        this.implementation = implementation;
    }

    boolean needsContainer(Class<?> type) {
        return !needingContainer(type, InjectionPoint::ofClass).isEmpty();
    }

    /** Throws the given problem if a class has a dependency that only the container could provide. */
    public void requireIndependent(Class<?> type, BiFunction<Class<?>, InjectionPoint, DIException> problem) {
        List<InjectionPoint> points = needingContainer(type, InjectionPoint::ofClass);
        if (!points.isEmpty()) {
            throw problem.apply(type, points.get(0));
        }
    }

    /** Throws if an object that the application has created has a null field that only the container could inject. */
    public void requireInjected(Object object) {
        for (InjectionPoint point : membersNeedingContainer(object.getClass())) {
            if (point.isNullFieldIn(object)) {
                throw RestProblems.notDefined(object.getClass(), point);
            }
        }
    }

    List<InjectionPoint> membersNeedingContainer(Class<?> type) {
        return members.computeIfAbsent(type, unused -> needingContainer(type, InjectionPoint::ofMembers));
    }

    private List<InjectionPoint> needingContainer(
            Class<?> type, BiFunction<Container, Class<?>, List<InjectionPoint>> reader) {
        return JaxrsClasses.belongsToImplementation(type)
                ? List.of()
                : reader.apply(application, type).stream()
                        .filter(point -> !JaxrsAnnotations.isAnnotated(point.element())
                                && !point.isSkippedIfMissing()
                                && !implementation.injects(point))
                        .toList();
    }
}
