package io.github.scopedi.jaxrs.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Key;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.jaxrs.internal.reflect.Forwarding;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Resolution;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives the engine's members their objects, for one application. A {@code @Context} member gets the container's object if that
 * defines its type, and every other gets the engine's.
 */
final class MemberFiller {
    private final Map<Class<?>, List<EngineMember>> members = new ConcurrentHashMap<>();
    private final Map<EngineMember, Object> forAllRequests = new ConcurrentHashMap<>();
    private volatile @Nullable Engine engine;

    /** Turns to an engine that is starting. A container may outlive one, and serve the next. */
    void attach(Engine started) {
        engine = started;
        forAllRequests.clear();
    }

    /** Fills the fields and setters. In a request that no engine has yet, those that need one are left for later. */
    void fill(Object object, Resolver deps) throws Throwable {
        Exchange exchange = exchangeOf(deps);
        for (EngineMember member : members.computeIfAbsent(object.getClass(), EngineMember::allOf)) {
            if (exchange == null || exchange.hasBegun() || isDefined(member, deps)) {
                fill(
                        object,
                        member,
                        deps,
                        exchange != null && exchange.hasBegun()
                                ? exchange.call().engine()
                                : engine);
            } else {
                exchange.postpone(
                        () -> fill(object, member, deps, exchange.call().engine()));
            }
        }
    }

    private void fill(Object object, EngineMember member, Resolver deps, @Nullable Engine known) throws Throwable {
        if (member.isMarked()) {
            member.set(object, objectFor(member, deps));
        } else if (known != null && known.fills(member)) {
            member.set(object, known.objectFor(member, exchangeOf(deps) != null));
        }
    }

    @Nullable
    Object objectFor(EngineMember member, Resolver deps) {
        if (isDefined(member, deps)) {
            Scope scope = Resolution.of(deps.container(), Key.of(member.type)).scope();
            return scope == null || Containers.reaches(deps.container(), scope) || !member.type.isInterface()
                    ? deps.get(member.type)
                    : standIn(member, () -> started(member).currentRequest().get(member.type));
        }
        Exchange exchange = exchangeOf(deps);
        if (exchange != null) {
            return checked(member, exchange.call().engine().objectFor(member, true));
        }
        if (!member.isContext()) {
            throw RestProblems.parameterOfSharedObject(member, deps.container().scope());
        }
        if (engine != null || !member.type.isInterface()) {
            Object found = forAllRequests(member); // now, so that one which the engine lacks stops the deployment
            if (!member.type.isInterface()) {
                return found;
            }
        }
        return standIn(member, () -> forAllRequests(member));
    }

    private static boolean isDefined(EngineMember member, Resolver deps) {
        return member.isContext()
                && member.genericType == member.type
                && deps.container().defines(Key.of(member.type));
    }

    /** Returns null for an object that outlives requests. */
    private static @Nullable Exchange exchangeOf(Resolver deps) {
        return Containers.reaches(deps.container(), Scope.REQUEST)
                ? deps.container().get(RestModule.EXCHANGE)
                : null;
    }

    private static Object standIn(EngineMember member, Supplier<Object> target) {
        return Forwarding.proxy(member.declaringClass().getClassLoader(), target, member.type);
    }

    private Object forAllRequests(EngineMember member) {
        Object known = forAllRequests.get(member);
        if (known == null) {
            known = requireNonNull(checked(member, started(member).objectFor(member, false)));
            forAllRequests.put(member, known);
        }
        return known;
    }

    private Engine started(EngineMember member) {
        Engine known = engine;
        if (known == null) {
            throw RestProblems.engineNotStarted(member);
        }
        return known;
    }

    private static @Nullable Object checked(EngineMember member, @Nullable Object object) {
        if (object == null && member.isContext()) {
            throw RestProblems.unknownContext(member);
        }
        return object;
    }
}
