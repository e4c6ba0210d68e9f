package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.jaxrs.internal.model.Roles;
import io.github.scopedi.jaxrs.internal.reflect.Forwarding;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.spi.ServletIntegration;
import io.github.scopedi.spi.Containers;
import io.github.scopedi.spi.InjectionPoint;
import io.github.scopedi.spi.Resolution;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.InterceptorContext;
import java.lang.reflect.InvocationHandler;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An application's container at the service of one engine. It makes every class of the engine's that it defines. */
public final class Deployment {
    private final Container application;
    private final Engine engine;
    private final MemberFiller filler;
    private final Map<Class<?>, Optional<Resolution>> resolutions = new ConcurrentHashMap<>();
    private final Map<Class<?>, Object> singletons = new ConcurrentHashMap<>();
    private final Map<Class<?>, Boolean> keptOnce = new ConcurrentHashMap<>();
    private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

    /** Throws unless the web application has a filter, and a container with {@code Rest.module}. */
    public Deployment(@Nullable ServletContext context, Engine engine) {
        if (context == null || !ServletIntegration.hasFilter(context)) {
            throw context == null ? RestProblems.noServletContext() : RestProblems.noFilter();
        }
        if (!RestModule.isIn(context)) {
            throw context.getAttribute(DI.APPLICATION_ATTRIBUTE) == null
                    ? RestProblems.containerTooLate()
                    : RestProblems.noRestModule();
        }
        this.application = DI.application(context);
        this.engine = engine;
        this.filler = application.get(RestModule.FILLER);
        filler.attach(engine);
    }

    /**
     * Registers the classes of {@code Rest.module}: the providers itself, and each root resource through the caller.
     *
     * @param isRegistered whether the application has a class, or an object of it, in hand already
     */
    public void register(FeatureContext context, Predicate<Class<?>> isRegistered, Consumer<Class<?>> addResource) {
        for (Class<?> type : RestModule.listedIn(application)) {
            if (!makes(type)) {
                throw RestProblems.noImplementation(type);
            }
            if (Feature.class.isAssignableFrom(type)) {
                configure(type, context, isRegistered.test(type));
            } else if (Roles.isProvider(type) && !isRegistered.test(type)) {
                context.register(type);
            }
            if (Roles.isRootResource(type) && !isRegistered.test(type)) {
                addResource.accept(type);
            }
        }
    }

    /** Jersey makes and injects a feature with no way to step in, so it is never shown one of the container's. */
    private void configure(Class<?> feature, FeatureContext context, boolean isRegistered) {
        if (isRegistered) {
            requireEngineCanMake(feature, RestProblems::featureListedTwice);
        } else {
            ((Feature) provider(feature)).configure(context);
        }
    }

    /** Returns the classes that the engine may ask for with no notice: those that were listed, and all that have resource methods. */
    public List<Class<?>> locatable() {
        Stream<Class<?>> defined = application.definitions().stream()
                .flatMap(definition -> definition.types().stream())
                .<Class<?>>mapMulti((type, found) -> {
                    if (type instanceof Class<?> plain && Roles.isResource(plain)) {
                        found.accept(plain);
                    }
                });
        return Stream.concat(RestModule.listedIn(application).stream(), defined)
                .distinct()
                .filter(this::makes)
                .toList();
    }

    public boolean makes(Class<?> type) {
        return resolutionOf(type).isPresent();
    }

    private Optional<Resolution> resolutionOf(Class<?> type) {
        return resolutions.computeIfAbsent(
                type,
                unused -> application.defines(Key.of(type))
                        ? Optional.of(Resolution.of(application, Key.of(type)))
                        : Optional.empty());
    }

    /** Throws unless one of the two can make a class that the engine is to serve, and those that it locates. */
    public void check(Class<?> type) {
        if (!checked.contains(type)) {
            Set<Class<?>> met = new HashSet<>();
            check(type, met);
            checked.addAll(met); // only now, or a request beside this one would be served unchecked
        }
    }

    private void check(Class<?> type, Set<Class<?>> met) {
        if (checked.contains(type) || !met.add(type)) {
            return;
        }
        if (!makes(type)) {
            requireEngineCanMake(type, RestProblems::forgotten);
        } else if (isKeptOnce(type)) {
            provider(type);
        }
        Roles.locatedBy(type).forEach(located -> check(located, met));
    }

    private void requireEngineCanMake(Class<?> type, BiFunction<Class<?>, InjectionPoint, DIException> problem) {
        if (!Roles.isOfAnEngine(type)) {
            for (InjectionPoint point : InjectionPoint.ofClass(application, type)) {
                if (needsContainer(point)) {
                    throw problem.apply(type, point);
                }
            }
        }
    }

    /** Throws if an object that somebody else made has a field left that only the container would have filled. */
    public void checkMadeElsewhere(Object object) {
        if (!Roles.isOfAnEngine(object.getClass())) {
            for (InjectionPoint point : InjectionPoint.ofMembers(application, object.getClass())) {
                if (point.isNullFieldIn(object) && needsContainer(point)) {
                    throw RestProblems.forgotten(object.getClass(), point);
                }
            }
        }
    }

    private boolean needsContainer(InjectionPoint point) {
        return !EngineMember.isMarked(point.element()) && !point.isSkippedIfMissing() && !engine.injects(point);
    }

    /** Returns whether the engine gets one object of it for all requests. */
    private boolean isKeptOnce(Class<?> type) {
        Resolution resolution = resolutionOf(type).orElseThrow();
        return keptOnce.computeIfAbsent(
                type, unused -> Roles.isProvider(type) || (resolution.isShared() && isOfApplication(resolution)));
    }

    private boolean isOfApplication(Resolution resolution) {
        return resolution.scope() == null || Containers.reaches(application, resolution.scope());
    }

    /** Returns the one object that the engine is to keep: the application's own, or a stand-in. */
    private Object provider(Class<?> type) {
        Object known = singletons.get(type);
        if (known == null) {
            Object own = isOfApplication(resolutionOf(type).orElseThrow()) ? filled(type, application) : null;
            known = Roles.isCalledOnlyInRequests(type) ? standIn(type, own) : own;
            if (known == null) {
                throw RestProblems.providerOfRequest(type);
            }
            singletons.put(type, known);
        }
        return known;
    }

    /**
     * It enters the request's container for each call, as an engine runs filters and mappers on whichever thread answers.
     *
     * @param own null if each request has one
     */
    private Object standIn(Class<?> type, @Nullable Object own) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            Container request = requestOf(arguments[0]);
            Container.Entered entered = request.enter();
            try {
                return Forwarding.call(method, own != null ? own : ofRequest(type, request), arguments);
            } finally {
                entered.close();
            }
        };
        return Forwarding.implement(
                type.getClassLoader(), handler, Roles.contractsOf(type).toArray(Class<?>[]::new));
    }

    /** The argument is asked first: RESTEasy filters the head of an event stream on a thread that knows no request. */
    private Container requestOf(@Nullable Object argument) {
        if (argument instanceof ContainerRequestContext context) {
            return ServletIntegration.containerFromAttribute(context.getProperty(DI.REQUEST_ATTRIBUTE));
        }
        return argument instanceof InterceptorContext context
                ? ServletIntegration.containerFromAttribute(context.getProperty(DI.REQUEST_ATTRIBUTE))
                : engine.currentRequest();
    }

    /** Returns the object of a class as the engine asks for one: a provider as it starts, or a resource for the current request. */
    public Object objectOf(Class<?> type) {
        return isKeptOnce(type) ? provider(type) : ofRequest(type, engine.currentRequest());
    }

    /** Returns whether an object is one that the engine keeps, or the latest that it has got for the current request. */
    public boolean hasGiven(Object object, @Nullable Container request) {
        return (request != null && request.get(RestModule.EXCHANGE).isLatest(object))
                || singletons.values().stream().anyMatch(kept -> kept == object);
    }

    private Object ofRequest(Class<?> type, Container request) {
        try {
            Exchange exchange = request.get(RestModule.EXCHANGE);
            exchange.catchUp();
            return exchange.noteGiven(filled(type, request));
        } catch (Throwable e) {
            Throwable own = e instanceof DIException failure
                            && failure.kind() == DIException.Kind.BUILD_FAILED
                            && e.getCause() != null
                    ? e.getCause()
                    : e;
            Exchange.threw(request, own, true); // here too, as Jersey's ResourceContext swallows it
            throw engine.forMappers(own);
        }
    }

    /** The container has the members filled of what it constructs. What a lambda or the like gives is filled here. */
    private Object filled(Class<?> type, Container container) {
        Resolution resolution = resolutionOf(type).orElseThrow();
        Object object = container.get(type);
        if (!resolution.isConstructedByContainer()) {
            boolean outlivesRequest = resolution.isShared() && !Scope.REQUEST.equals(resolution.scope());
            try {
                filler.fill(object, outlivesRequest ? application : container);
            } catch (DIException | Error e) {
                throw e;
            } catch (Throwable e) {
                throw RestProblems.fillingFailed(type, e);
            }
        }
        return object;
    }
}
