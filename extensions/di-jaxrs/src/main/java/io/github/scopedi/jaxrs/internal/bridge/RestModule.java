package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.Binder;
import io.github.scopedi.Container;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Resolver;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.jaxrs.internal.model.Roles;
import io.github.scopedi.jaxrs.internal.reflect.Forwarding;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.spi.InjectionHook;
import io.github.scopedi.spi.Tags;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What every {@code Rest.module} brings: the request's JAX-RS objects, and the hook by which the engine fills its members. */
public final class RestModule implements DIModule, InjectionHook {
    public static final RestModule INSTANCE = new RestModule();

    static final Def<MemberFiller> FILLER =
            Def.of(MemberFiller.class, deps -> new MemberFiller()).tagged(Tags.INFRASTRUCTURE);
    static final Def<Exchange> EXCHANGE = Def.of(Exchange.class, deps -> new Exchange(deps.container()))
            .in(Scope.REQUEST)
            .tagged(Tags.INFRASTRUCTURE);

    /** A class that was given to {@code Rest.module}. It travels in the container as a value. */
    record Listed(Class<?> type) {}

    private RestModule() {}

    /** Returns whether a web application has a container by now, and that has this module. */
    public static boolean isIn(ServletContext context) {
        return context.getAttribute(DI.APPLICATION_ATTRIBUTE) instanceof Container application
                && application.defines(FILLER);
    }

    public static void list(Class<?> type, Binder binder) {
        binder.addIfAbsent(
                Def.value(new Listed(type)).named("rest " + type.getName()).tagged(Tags.INFRASTRUCTURE));
        if (!Modifier.isAbstract(type.getModifiers())) {
            Def<?> wired = Def.wired(type);
            binder.addIfAbsent(wired.isShared() ? wired : wired.in(Roles.isProvider(type) ? Scope.APP : Scope.REQUEST));
        }
    }

    /** Returns the classes of all the container's modules, in the order given. */
    public static List<Class<?>> listedIn(Container application) {
        return application.all(Listed.class).stream()
                .<Class<?>>map(Listed::type)
                .toList();
    }

    @Override
    public void configure(Binder binder) {
        binder.install(DI.servletModule(), InjectionHook.module(this))
                .add(FILLER, EXCHANGE)
                .addIfAbsent(
                        view(
                                UriInfo.class,
                                exchange -> exchange.call().context().getUriInfo()),
                        view(HttpHeaders.class, exchange -> exchange.call().headers()),
                        view(
                                SecurityContext.class,
                                exchange -> exchange.runningCall().security()),
                        view(
                                ContainerRequestContext.class,
                                exchange -> exchange.runningCall().context()));
    }

    /** It asks at each call, since RESTEasy makes a resource before the filter that authenticates has run. */
    private static <T> Def<T> view(Class<T> type, Function<Exchange, T> target) {
        return Def.of(type, deps -> {
                    Exchange exchange = deps.get(EXCHANGE);
                    return type.cast(Forwarding.proxy(type.getClassLoader(), () -> target.apply(exchange), type));
                })
                .in(Scope.REQUEST);
    }

    @Override
    public boolean claims(AnnotatedElement point) {
        return EngineMember.isMarked(point);
    }

    @Override
    public @Nullable Object valueFor(AnnotatedElement point, Resolver deps) {
        return deps.container().get(FILLER).objectFor(new EngineMember(point), deps);
    }

    @Override
    public boolean hasMembersIn(Class<?> type) {
        return !EngineMember.allOf(type).isEmpty();
    }

    @Override
    public void injectMembers(Object object, Resolver deps) throws Throwable {
        deps.container().get(FILLER).fill(object, deps);
    }
}
