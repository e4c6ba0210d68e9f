package io.github.scopedi.jaxrs.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.InjectionTarget;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.Resolution;
import jakarta.inject.Provider;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Injects the JAX-RS members of one container's objects. A context whose type the container defines gets the container's
 * object, and the JAX-RS implementation provides every other value.
 */
final class MemberInjector {
    private record Targets(List<InjectionTarget> fields, List<InjectionTarget> setters) {}

    final RunningImplementations implementations;

    private final Container application;
    private final Map<Class<?>, Targets> targets = new ConcurrentHashMap<>();
    private final Map<AnnotatedElement, JaxrsMember> injectionPoints = new ConcurrentHashMap<>();
    private final Map<Type, Optional<Key<?>>> keys = new ConcurrentHashMap<>();
    private final Map<Class<?>, Boolean> builtIn = new ConcurrentHashMap<>();
    private final Set<JaxrsMember> reportedAsNull = ConcurrentHashMap.newKeySet();

    MemberInjector(Container application) {
        this.application = application;
        this.implementations = new RunningImplementations(application);
    }

    void injectFields(Object object, Resolver deps) throws Throwable {
        injectAll(object, targetsOf(object).fields(), deps);
    }

    void injectSetters(Object object, Resolver deps) throws Throwable {
        injectAll(object, targetsOf(object).setters(), deps);
    }

    private Targets targetsOf(Object object) {
        return targets.computeIfAbsent(object.getClass(), type -> {
            List<InjectionTarget> all = InjectionTarget.allOf(type);
            return new Targets(
                    all.stream().filter(InjectionTarget::isField).toList(),
                    all.stream().filter(target -> !target.isField()).toList());
        });
    }

    /** If JAX-RS does not have the request yet, the targets that need JAX-RS are injected later. */
    private void injectAll(Object object, List<InjectionTarget> all, Resolver deps) throws Throwable {
        RestRequest request = all.isEmpty() ? null : requestOf(deps);
        RestRequest.Call call = request == null ? null : request.callIfBegun();
        for (InjectionTarget target : all) {
            if (request == null || call != null) {
                inject(object, target, deps, request, call != null ? call.implementation() : implementations.current());
            } else if (target.members.stream()
                    .allMatch(member -> member.isContext && keyIn(deps, member.genericType) != null)) {
                inject(object, target, deps, request, null);
            } else {
                request.postpone(() ->
                        inject(object, target, deps, request, request.call().implementation()));
            }
        }
    }

    private void inject(
            Object object,
            InjectionTarget target,
            Resolver deps,
            @Nullable RestRequest request,
            @Nullable JaxrsImplementation implementation)
            throws Throwable {
        boolean wanted = implementation != null
                ? implementation.injects(target)
                : target.isAnnotated() && !target.isFinalField() && !target.isStaticField();
        if (wanted && !target.isSetByConstructor(object)) {
            @Nullable Object[] values = new Object[target.members.size()];
            for (int i = 0; i < values.length; i++) {
                JaxrsMember member = target.members.get(i);
                // All requests share a static field, so the field needs a context that follows the current request.
                values[i] = target.isStaticField() && member.isContext
                        ? valueFor(member, application, null)
                        : valueFor(member, deps, request);
            }
            target.inject(object, values);
        }
    }

    /** Returns the value for an injection point that {@link JaxrsInjectionHook} has claimed. */
    @Nullable
    Object valueFor(AnnotatedElement point, Resolver deps) {
        return valueFor(injectionPoints.computeIfAbsent(point, JaxrsMember::ofInjectionPoint), deps, requestOf(deps));
    }

    /** The request is null for an object that outlives requests. */
    private @Nullable Object valueFor(JaxrsMember member, Resolver deps, @Nullable RestRequest request) {
        JaxrsMember provided = member.provided;
        if (provided != null) {
            return (Provider<@Nullable Object>) () -> {
                RestRequest served = request != null ? request : implementations.currentRequest();
                return valueFor(provided, served == request ? deps : requireNonNull(served).container, served);
            };
        }
        Key<?> key = member.isContext ? keyIn(deps, member.genericType) : null;
        if (key != null) {
            return request != null ? definedValue(member, key, deps, request) : sharedDefinedValue(member, key, deps);
        }
        if (request != null) {
            return checked(member, request.call().valueFor(member), deps);
        }
        if (member.isAnnotated && !member.isContext) {
            throw RestProblems.parameterOfSharedObject(member, deps.container().scope());
        }
        return sharedValue(member, deps);
    }

    private Object definedValue(JaxrsMember member, Key<?> key, Resolver deps, RestRequest request) {
        RestRequest.Call call = request.callIfBegun();
        Object own = call != null && isBuiltIn(member.type) ? call.ownContext(member.type) : null;
        if (own != null && member.isAnnotated) {
            return own;
        }
        if (own instanceof ServletRequest wrapped) {
            // This call tells the container's request about the wrappers that later servlet filters have added.
            DI.container(wrapped);
        }
        return deps.get(key);
    }

    private Object sharedDefinedValue(JaxrsMember member, Key<?> key, Resolver deps) {
        if (!member.type.isInterface() || reaches(deps.container(), key)) {
            return deps.get(key);
        }
        return Proxies.forwarding(member.owner, List.of(member.type), () -> {
            RestRequest request = implementations.currentRequest();
            return request != null
                    ? definedValue(member, key, request.container, request)
                    : deps.provider(key).get();
        });
    }

    private @Nullable Object sharedValue(JaxrsMember member, Resolver deps) {
        boolean isProxied = member.isContext && member.type.isInterface();
        SharedContext context = new SharedContext(member);
        Object value = null;
        if (!isProxied || implementations.current() != null) {
            value = checked(member, context.get(), deps);
            if (value == null || !isProxied) {
                return value;
            }
        }
        return Proxies.forwarding(member.owner, interfacesFor(member, value), () -> {
            Object target = context.get();
            if (target == null) {
                throw RestProblems.unknownContext(member);
            }
            return target;
        });
    }

    /** A singleton's context. The context is fetched again whenever another JAX-RS application calls the singleton. */
    private final class SharedContext {
        private record Fetched(
                JaxrsImplementation from, @Nullable Object value) {}

        private final JaxrsMember member;
        private volatile @Nullable Fetched last;

        SharedContext(JaxrsMember member) {
            this.member = member;
        }

        @Nullable
        Object get() {
            JaxrsImplementation current = implementations.current();
            if (current == null) {
                throw RestProblems.jaxrsNotStarted(member);
            }
            Fetched known = last;
            if (known == null || known.from() != current) {
                known = new Fetched(current, current.sharedValueFor(member));
                last = known;
            }
            return known.value();
        }
    }

    /** A proxy has the interfaces of the implementation's object, so that a context can be cast to its extension. */
    private static List<Class<?>> interfacesFor(JaxrsMember member, @Nullable Object ofImplementation) {
        return ofImplementation == null || !Modifier.isPublic(member.type.getModifiers())
                ? List.of(member.type)
                : Stream.concat(
                                Stream.of(member.type),
                                Proxies.publicInterfacesOf(ofImplementation.getClass()).stream())
                        .distinct()
                        .toList();
    }

    /**
     * Reports a context that nobody provides. With {@code @Context} the result is a warning, because the implementation
     * alone would inject null too. Without the annotation the member is a missing dependency, which is an error.
     */
    private @Nullable Object checked(JaxrsMember member, @Nullable Object value, Resolver deps) {
        if (value == null && member.isContext) {
            if (!member.isAnnotated) {
                throw RestProblems.unknownContext(member);
            }
            if (reportedAsNull.add(member)) {
                Containers.warn(deps.container(), RestProblems.nullContext(member));
            }
        }
        return value;
    }

    /** Returns the key of a type if the container defines that type, or else null. */
    @Nullable
    Key<?> keyIn(Resolver deps, Type type) {
        Key<?> key = keys.computeIfAbsent(type, MemberInjector::keyOf).orElse(null);
        return key != null && deps.container().defines(key) ? key : null;
    }

    private static Optional<Key<?>> keyOf(Type type) {
        try {
            return Optional.of(Key.ofType(type));
        } catch (DIException hasTypeVariable) {
            return Optional.empty();
        }
    }

    /** Returns whether a type is one of the JAX-RS or servlet contexts that the library defines, and is not overridden. */
    boolean isBuiltIn(Class<?> type) {
        return builtIn.computeIfAbsent(
                type,
                unused -> type == HttpServletRequest.class
                        || type == HttpServletResponse.class
                        || (application.defines(Key.of(type))
                                && RestModule.CONTEXTS.stream()
                                        .anyMatch(context -> context
                                                == Resolution.of(application, Key.of(type))
                                                        .definition())));
    }

    static boolean reaches(Container container, Ref<?> ref) {
        Scope scope = Resolution.of(container, ref).scope();
        return scope == null || Containers.reaches(container, scope);
    }

    /** Returns null for an object that outlives requests. */
    private static @Nullable RestRequest requestOf(Resolver deps) {
        Container container = deps.container();
        return Containers.reaches(container, Scope.REQUEST) ? container.get(RestModule.REQUEST) : null;
    }
}
