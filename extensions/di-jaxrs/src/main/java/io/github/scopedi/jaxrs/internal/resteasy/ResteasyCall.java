package io.github.scopedi.jaxrs.internal.resteasy;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.Engine;
import io.github.scopedi.jaxrs.internal.bridge.Exchange;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.spi.ServletIntegration;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.util.Map;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.interception.jaxrs.PreMatchContainerRequestContext;
import org.jboss.resteasy.spi.HttpRequest;
import org.jspecify.annotations.Nullable;

/** One request in RESTEasy. It lies in the request's context data, which RESTEasy takes along to the thread that resumes it. */
final class ResteasyCall implements Exchange.Call {
    final Container container;

    private final ResteasyEngine engine;
    private final HttpRequest request;
    private final Map<Class<?>, Object> contextData = ResteasyContext.getContextDataMap();

    /** RESTEasy has one for each round of filters, and heeds {@code abortWith} only on that of the round. */
    private volatile ContainerRequestContext context;

    private ResteasyCall(ResteasyEngine engine, HttpRequest request) {
        this.container = ServletIntegration.containerFromAttribute(request.getAttribute(DI.REQUEST_ATTRIBUTE));
        this.engine = engine;
        this.request = request;
        this.context = new PreMatchContainerRequestContext(request, new ContainerRequestFilter[0], null);
    }

    static void begin(ResteasyEngine engine, HttpRequest request) {
        ResteasyCall call = new ResteasyCall(engine, request);
        ResteasyContext.pushContext(ResteasyCall.class, call);
        ResteasyContext.pushContext(
                ResourceContext.class,
                new Resources(engine.deployment, ResteasyContext.getRequiredContextData(ResourceContext.class)));
        Exchange.begin(call.container, call);
    }

    static @Nullable ResteasyCall current() {
        return ResteasyContext.getContextData(ResteasyCall.class);
    }

    @Override
    public Engine engine() {
        return engine;
    }

    @Override
    public ContainerRequestContext context() {
        return context;
    }

    @Override
    public HttpHeaders headers() {
        return request.getHttpHeaders();
    }

    @Override
    public SecurityContext security() {
        return (SecurityContext) requireNonNull(contextData.get(SecurityContext.class));
    }

    /** The first filter of the round after matching. */
    static class RoundBegins implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext ofRound) {
            ResteasyCall call = current();
            if (call != null) {
                call.context = ofRound;
            }
        }
    }

    @PreMatching
    static final class FirstRoundBegins extends RoundBegins {}

    /** RESTEasy's own refuses a class that has no constructor which it could call. */
    private static final class Resources implements ResourceContext {
        private final Deployment deployment;
        private final ResourceContext own;

        Resources(Deployment deployment, ResourceContext own) {
            this.deployment = deployment;
            this.own = own;
        }

        @Override
        public <T> T getResource(Class<T> type) {
            return deployment.makes(type) ? type.cast(deployment.objectOf(type)) : own.getResource(type);
        }

        @Override
        public <T> T initResource(T resource) {
            return own.initResource(resource);
        }
    }
}
