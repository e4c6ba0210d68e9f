package io.github.scopedi.jaxrs.internal.resteasy;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.jaxrs.internal.bridge.JaxrsImplementation;
import io.github.scopedi.jaxrs.internal.bridge.RestRequest;
import io.github.scopedi.jaxrs.internal.bridge.TimeoutGuard;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jboss.resteasy.core.CompletionStageHolder;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.interception.jaxrs.PreMatchContainerRequestContext;
import org.jboss.resteasy.spi.HttpRequest;
import org.jboss.resteasy.spi.HttpResponse;
import org.jboss.resteasy.spi.ValueInjector;
import org.jspecify.annotations.Nullable;

/** One request in RESTEasy. The call is in the request's context data, which RESTEasy takes to the thread that resumes it. */
final class ResteasyCall implements RestRequest.Call {
    private static final String ATTRIBUTE = ResteasyCall.class.getName();

    final RestRequest request;
    final TimeoutGuard timeouts;

    /** The object that the container has last given to RESTEasy, which must not inject that object again. */
    volatile @Nullable Object lastCreated;

    private final ResteasyImplementation resteasy;
    private final HttpRequest httpRequest;
    private final HttpResponse httpResponse;
    private final Map<Class<?>, Object> contextData = ResteasyContext.getContextDataMap();

    /**
     * The filters' context. RESTEasy has one context before matching and another afterwards, and ignores {@code
     * abortWith} on a context that is not the current one.
     */
    private volatile ContainerRequestContext context;

    private ResteasyCall(ResteasyImplementation resteasy, HttpRequest httpRequest, HttpResponse httpResponse) {
        this.request = RestRequest.fromAttribute(httpRequest.getAttribute(DI.REQUEST_ATTRIBUTE));
        this.timeouts = new TimeoutGuard(request.container);
        this.resteasy = resteasy;
        this.httpRequest = httpRequest;
        this.httpResponse = httpResponse;
        this.context = new PreMatchContainerRequestContext(httpRequest, new ContainerRequestFilter[0], null);
    }

    static void begin(ResteasyImplementation resteasy, HttpRequest httpRequest, HttpResponse httpResponse) {
        ResteasyCall call = new ResteasyCall(resteasy, httpRequest, httpResponse);
        ResteasyContext.pushContext(ResteasyCall.class, call);
        httpRequest.setAttribute(ATTRIBUTE, call);
        if (call.ownContext(HttpServletRequest.class) instanceof ServletRequest wrapped) {
            // This call tells the container's request about the wrappers that later servlet filters have added.
            DI.container(wrapped);
        }
        call.request.begin(call);
    }

    static @Nullable ResteasyCall current() {
        return ResteasyContext.getContextData(ResteasyCall.class);
    }

    /** RESTEasy drops the context data of a request that resumes another request, so the call is also an attribute. */
    static @Nullable ResteasyCall of(HttpRequest httpRequest) {
        ResteasyCall current = current();
        return current != null ? current : (ResteasyCall) httpRequest.getAttribute(ATTRIBUTE);
    }

    @Override
    public JaxrsImplementation implementation() {
        return resteasy;
    }

    @Override
    public ContainerRequestContext context() {
        return context;
    }

    @Override
    public HttpHeaders headers() {
        return httpRequest.getHttpHeaders();
    }

    @Override
    public SecurityContext security() {
        return (SecurityContext) requireNonNull(contextData.get(SecurityContext.class));
    }

    /**
     * Blocks if RESTEasy provides the value asynchronously, because the container cannot postpone a constructor call.
     */
    @Override
    public @Nullable Object valueFor(JaxrsMember member) {
        ValueInjector injector = resteasy.values.injectorOf(member);
        if (injector == null) {
            return null;
        }
        ResteasyContext.CloseableContext level = ResteasyContext.addCloseableContextDataLevel(contextData);
        try {
            Object value = injector.inject(httpRequest, httpResponse, true);
            return CompletionStageHolder.resolve(
                    value instanceof CompletionStage<?> stage
                            ? stage.toCompletableFuture().join()
                            : value);
        } finally {
            level.close();
        }
    }

    @Override
    public @Nullable Object ownContext(Class<?> type) {
        return type == HttpServletRequest.class || type == HttpServletResponse.class ? contextData.get(type) : null;
    }

    /** The first filter after matching, which notes the context that the other filters get. */
    static class ContextRecorder implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext given) {
            ResteasyCall call = current();
            if (call != null) {
                call.context = given;
            }
        }
    }

    /** The first filter before matching. */
    @PreMatching
    static final class PreMatchingContextRecorder extends ContextRecorder {}
}
