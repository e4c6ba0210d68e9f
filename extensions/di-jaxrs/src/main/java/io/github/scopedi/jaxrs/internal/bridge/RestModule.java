package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Scope;
import io.github.scopedi.Tag;
import io.github.scopedi.jaxrs.internal.model.JaxrsClasses;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.spi.InjectionHook;
import io.github.scopedi.spi.Tags;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;

/** The definitions that every {@code Rest.module} adds, and those for the classes that it lists. */
public final class RestModule implements DIModule {
    public static final RestModule INSTANCE = new RestModule();

    static final Def<MemberInjector> INJECTOR = Def.of(
                    MemberInjector.class, deps -> new MemberInjector(deps.container()))
            .tagged(Tags.INFRASTRUCTURE);
    static final Def<RestRequest> REQUEST = Def.of(RestRequest.class, deps -> new RestRequest(deps.container()))
            .in(Scope.REQUEST)
            .tagged(Tags.INFRASTRUCTURE);

    /** Marks a definition whose scope this module has chosen, because the class has no scope annotation. */
    static final Tag DEFAULT_SCOPE = new Tag("io.github.scopedi.jaxrs.default-scope");

    /** The contexts on which any object of a request can depend. */
    static final List<Def<?>> CONTEXTS = List.of(
            context(UriInfo.class, request -> request.call().context().getUriInfo()),
            context(HttpHeaders.class, request -> request.call().headers()),
            context(SecurityContext.class, request -> request.activeCall().security()),
            context(
                    ContainerRequestContext.class,
                    request -> request.activeCall().context()));

    /**
     * A class that was given to {@code Rest.module}. The container keeps each of these records as a value definition.
     */
    record Listed(Class<?> type) {}

    /** A listed class that was found in a package. Such a provider is global, as it is after an implementation's scan. */
    record Scanned(Class<?> type) {}

    private RestModule() {}

    /** Returns whether a web application already has a container, and that container has this module. */
    public static boolean isIn(ServletContext context) {
        return context.getAttribute(DI.APPLICATION_ATTRIBUTE) instanceof Container application
                && application.defines(INJECTOR);
    }

    public static void list(Class<?> type, Binder binder) {
        binder.addIfAbsent(
                Def.value(new Listed(type)).named("rest " + type.getName()).tagged(Tags.INFRASTRUCTURE));
        if (!Modifier.isAbstract(type.getModifiers())) {
            Def<?> wired = Def.wired(type);
            binder.addIfAbsent(
                    wired.isShared() ? wired : withDefaultScope(wired, type).tagged(DEFAULT_SCOPE));
        }
    }

    public static void listScanned(Class<?> type, Binder binder) {
        list(type, binder);
        binder.addIfAbsent(Def.value(new Scanned(type)).named(scannedName(type)).tagged(Tags.INFRASTRUCTURE));
    }

    static boolean isScanned(Class<?> type, Container application) {
        return application.defines(Key.of(Scanned.class).named(scannedName(type)));
    }

    private static String scannedName(Class<?> type) {
        return "rest scanned " + type.getName();
    }

    private static Def<?> withDefaultScope(Def<?> wired, Class<?> type) {
        if (JaxrsClasses.isConfiguredByAnnotation(type)) {
            return wired;
        }
        if (JaxrsClasses.isProvider(type)) {
            return wired.in(Scope.APP);
        }
        boolean isSubResource = JaxrsClasses.isResource(type) && !JaxrsClasses.isRootResource(type);
        return isSubResource ? wired.in(Scope.REQUEST).unshared() : wired.in(Scope.REQUEST);
    }

    /** Returns the classes of all the container's modules, in the order given. */
    public static List<Class<?>> listedIn(Container application) {
        return application.all(Listed.class).stream()
                .<Class<?>>map(Listed::type)
                .toList();
    }

    @Override
    public void configure(Binder binder) {
        binder.install(DI.servletModule(), InjectionHook.module(JaxrsInjectionHook.INSTANCE))
                .add(INJECTOR, REQUEST)
                .addIfAbsent(CONTEXTS.toArray(Def<?>[]::new));
    }

    /** Defines a context as a proxy, because a resource is created before the filter that sets the user has run. */
    private static <T> Def<T> context(Class<T> type, Function<RestRequest, T> target) {
        return Def.of(type, deps -> {
                    RestRequest request = deps.get(REQUEST);
                    return type.cast(Proxies.forwarding(type, List.of(type), () -> target.apply(request)));
                })
                .in(Scope.REQUEST);
    }
}
