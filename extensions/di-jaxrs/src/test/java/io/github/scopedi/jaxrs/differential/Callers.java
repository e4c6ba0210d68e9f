package io.github.scopedi.jaxrs.differential;

import static io.github.scopedi.jaxrs.differential.Implementation.JERSEY;

import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Scope;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Feature;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.HttpHeaders;
import org.glassfish.hk2.api.Factory;
import org.glassfish.hk2.utilities.binding.AbstractBinder;
import org.jboss.resteasy.core.ResteasyContext;

/** Defines {@link Caller} for the container, and in the nearest way for each implementation without the library. */
final class Callers {
    static final DIModule MODULE = binder -> binder.add(Def.of(
                    Caller.class,
                    deps -> named(deps.get(HttpServletRequest.class).getHeader("User")))
            .in(Scope.REQUEST));

    private Callers() {}

    /** Returns the provider that an application without the library lists. */
    static Class<?> provider() {
        return Implementation.CURRENT == JERSEY ? InHk2.class : InResteasy.class;
    }

    private static Caller named(String name) {
        return () -> name;
    }

    /** Lets HK2 inject a {@code Caller} or a {@code Provider} of one. */
    public static final class InHk2 implements Feature {
        @Override
        public boolean configure(FeatureContext context) {
            context.register(new AbstractBinder() {
                @Override
                protected void configure() {
                    bindFactory(Hk2Factory.class)
                            .to(Caller.class)
                            .in(org.glassfish.jersey.process.internal.RequestScoped.class)
                            .proxy(true)
                            .proxyForSameScope(false);
                }
            });
            return true;
        }
    }

    public static final class Hk2Factory implements Factory<Caller> {
        @Context
        HttpHeaders headers;

        @Override
        public Caller provide() {
            return named(headers.getHeaderString("User"));
        }

        @Override
        public void dispose(Caller caller) {}
    }

    /** Lets RESTEasy inject a {@code Caller} through {@code @Context}. RESTEasy alone ignores {@code @Inject}. */
    @PreMatching
    public static final class InResteasy implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            ResteasyContext.pushContext(Caller.class, named(request.getHeaderString("User")));
        }
    }
}
