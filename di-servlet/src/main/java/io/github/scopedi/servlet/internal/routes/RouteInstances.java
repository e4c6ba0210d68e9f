package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Resolution;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.annotation.ServletSecurity;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Provides the objects of one servlet or filter class to its proxies: either one shared object, or a new object for
 * each request.
 */
final class RouteInstances {
    private final Container application;
    private final ManagedInstance.Role role;
    final Class<?> type;
    private final String nameInRequest;
    private final boolean shared;

    /** The class of the objects, as far as that class is known before an object exists. */
    final Class<?> objectClass;

    private final Lock lock = new ReentrantLock();
    private volatile @Nullable ManagedInstance sharedInstance;
    private int startedProxies;

    RouteInstances(Container application, ManagedInstance.Role role, Class<?> type) {
        Resolution resolution = Resolution.of(application, Key.of(type));
        Scope scope = resolution.scope();
        boolean ofApplication = scope != null && Containers.reaches(application, scope);
        if (scope != null && !ofApplication && !scope.equals(Scope.REQUEST)) {
            throw RouteProblems.wrongScope(type, scope, "a singleton, request-scoped or unshared");
        }
        this.application = application;
        this.role = role;
        this.type = type;
        this.nameInRequest = ManagedInstance.nameOf(role, type);
        this.shared = ofApplication && resolution.isShared();
        this.objectClass = type.isAssignableFrom(resolution.objectClass()) ? resolution.objectClass() : type;
    }

    /** Called when the server starts a proxy. The first call initialises a shared object. */
    void start(Object config) throws ServletException {
        lock.lock();
        try {
            if (shared) {
                if (sharedInstance == null) {
                    // The container manages the instance, so destroy runs before the dependencies close even if the
                    // container closes before the server stops.
                    sharedInstance = application.manage(checked(new ManagedInstance(role, application.get(type))));
                }
                requireNonNull(sharedInstance).started(config);
            }
            startedProxies++;
        } finally {
            lock.unlock();
        }
    }

    /** Called when the server stops a proxy. The last call destroys a shared object. */
    void stop() {
        lock.lock();
        try {
            ManagedInstance known = sharedInstance;
            if (--startedProxies == 0 && known != null) {
                known.close();
            }
        } finally {
            lock.unlock();
        }
    }

    Object objectFor(ServletRequest request, Object config) throws ServletException {
        return shared
                ? requireNonNull(sharedInstance).object()
                : checked((ManagedInstance) DI.get(request, nameInRequest)).started(config);
    }

    /** Throws if a factory has returned a subclass whose security constraint the server has never been told of. */
    private ManagedInstance checked(ManagedInstance service) {
        Class<?> real = service.object().getClass();
        if (real != objectClass
                && role == ManagedInstance.Role.SERVLET
                && !Objects.equals(
                        real.getAnnotation(ServletSecurity.class), objectClass.getAnnotation(ServletSecurity.class))
                && real.isAnnotationPresent(ServletSecurity.class)) {
            throw RouteProblems.constraintUnseen(real, type);
        }
        return service;
    }
}
