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

/** What the stand-ins of one class lead to: the application's one object, or each request's own. */
final class Target {
    private final Container application;
    private final InService.Role role;
    final Class<?> type;
    private final String nameInRequest;
    private final boolean shared;

    /** The object's class, as far as it is known before there is one. */
    final Class<?> made;

    private final Lock lock = new ReentrantLock();
    private volatile @Nullable InService one;
    private int standIns;

    Target(Container application, InService.Role role, Class<?> type) {
        Resolution resolution = Resolution.of(application, Key.of(type));
        Scope scope = resolution.scope();
        boolean ofApplication = scope != null && Containers.reaches(application, scope);
        if (scope != null && !ofApplication && !scope.equals(Scope.REQUEST)) {
            throw RouteProblems.wrongScope(type, scope, "a singleton, request-scoped or unshared");
        }
        this.application = application;
        this.role = role;
        this.type = type;
        this.nameInRequest = InService.nameOf(role, type);
        this.shared = ofApplication && resolution.isShared();
        this.made = type.isAssignableFrom(resolution.objectClass()) ? resolution.objectClass() : type;
    }

    /** Hears that the engine starts one of its stand-ins. The first starts a shared object. */
    void start(Object config) throws ServletException {
        lock.lock();
        try {
            if (shared) {
                if (one == null) {
                    // Should the container close first, the object still gets destroy before what it uses is closed.
                    one = application.manage(checked(new InService(role, application.get(type))));
                }
                requireNonNull(one).started(config);
            }
            standIns++;
        } finally {
            lock.unlock();
        }
    }

    /** Hears that the engine stops one of its stand-ins. The last stops a shared object. */
    void stop() {
        lock.lock();
        try {
            InService known = one;
            if (--standIns == 0 && known != null) {
                known.close();
            }
        } finally {
            lock.unlock();
        }
    }

    Object objectFor(ServletRequest request, Object config) throws ServletException {
        return shared
                ? requireNonNull(one).object()
                : checked((InService) DI.get(request, nameInRequest)).started(config);
    }

    /** A lambda may give a subclass, whose constraint the engine has never been told of. */
    private InService checked(InService service) {
        Class<?> real = service.object().getClass();
        if (real != made
                && role == InService.Role.SERVLET
                && !Objects.equals(real.getAnnotation(ServletSecurity.class), made.getAnnotation(ServletSecurity.class))
                && real.isAnnotationPresent(ServletSecurity.class)) {
            throw RouteProblems.constraintUnseen(real, type);
        }
        return service;
    }
}
