package io.github.scopedi.jaxrs.internal.jersey;

import io.github.scopedi.jaxrs.internal.bridge.JaxrsImplementation;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.bridge.RestRequest;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.servlet.DI;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.jspecify.annotations.Nullable;

/** One request in Jersey. */
final class JerseyCall implements RequestEventListener, RestRequest.Call {
    final RestRequest request;

    private final JerseyImplementation jersey;
    private final ContainerRequest context;
    private final TimeoutObservingWriter writer;

    private JerseyCall(JerseyImplementation jersey, ContainerRequest context) {
        this.jersey = jersey;
        this.context = context;
        this.request = RestRequest.fromAttribute(context.getProperty(DI.REQUEST_ATTRIBUTE));
        this.writer = new TimeoutObservingWriter(context.getResponseWriter(), request.container);
    }

    static JerseyCall begin(JerseyImplementation jersey, ContainerRequest context) {
        JerseyCall call = new JerseyCall(jersey, context);
        context.setWriter(call.writer);
        call.request.begin(call);
        return call;
    }

    @Override
    public void onEvent(RequestEvent event) {
        if (event.getType() == RequestEvent.Type.MATCHING_START) {
            jersey.current.set(this);
        } else if (event.getType() == RequestEvent.Type.ON_EXCEPTION) {
            request.threw(
                    ExceptionCarrier.unwrap(event.getException()),
                    !event.getUriInfo().getMatchedResources().isEmpty());
        } else if (event.getType() == RequestEvent.Type.RESP_FILTERS_START) {
            writer.responseBegins();
        }
    }

    /** Returns whether Jersey is still matching the request, and an earlier step of the path has an object of a class. */
    boolean isLocatingAgain(Class<?> type) {
        List<Object> matched = context.getUriInfo().getMatchedResources();
        return !matched.isEmpty()
                && context.getUriInfo().getMatchedResourceMethod() == null
                && matched.stream().anyMatch(type::isInstance);
    }

    @Override
    public JaxrsImplementation implementation() {
        return jersey;
    }

    @Override
    public ContainerRequestContext context() {
        return context;
    }

    @Override
    public HttpHeaders headers() {
        return context;
    }

    @Override
    public SecurityContext security() {
        return context.getSecurityContext();
    }

    /**
     * Refuses a thread that is serving another request, because HK2 would return the value of that request, which may
     * be another user's. On a thread that is serving no request, only a context is allowed.
     */
    @Override
    public @Nullable Object valueFor(JaxrsMember member) {
        JerseyCall current = jersey.current.get();
        if (current != this && (current != null || !member.isContext)) {
            throw RestProblems.onOtherThread(member);
        }
        return jersey.valueOfCurrentRequest(member);
    }

    @Override
    public @Nullable Object ownContext(Class<?> type) {
        if (type == UriInfo.class) {
            return context.getUriInfo();
        }
        if (type == HttpHeaders.class) {
            return context;
        }
        boolean isOfServlet = type == HttpServletRequest.class || type == HttpServletResponse.class;
        return isOfServlet && jersey.current.get() == this ? jersey.contextOfCurrentRequest(type) : null;
    }
}
