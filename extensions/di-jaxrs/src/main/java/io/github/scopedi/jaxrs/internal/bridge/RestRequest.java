package io.github.scopedi.jaxrs.internal.bridge;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.servlet.spi.ServletIntegration;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The JAX-RS state of one request. The request's container holds this object, which may exist before JAX-RS has
 * received the request.
 */
public final class RestRequest {
    /** One dispatch of the request to a JAX-RS implementation. Unless a method says otherwise, any thread may call it. */
    public interface Call {
        JaxrsImplementation implementation();

        ContainerRequestContext context();

        HttpHeaders headers();

        SecurityContext security();

        /** Returns the implementation's value for a member of one of the request's objects. */
        @Nullable
        Object valueFor(JaxrsMember member);

        /**
         * Returns the implementation's own object for a type that {@code Rest.module} also defines, or null if the
         * container's object will do. Only the implementation's object can be cast to a subtype or to a filter's wrapper.
         */
        @Nullable
        Object ownContext(Class<?> type);
    }

    /** An injection that has to wait until JAX-RS has the request. */
    interface PostponedInjection {
        void run() throws Throwable;
    }

    public final Container container;

    private volatile @Nullable Call call;
    private volatile @Nullable Queue<PostponedInjection> postponed;

    RestRequest(Container container) {
        this.container = container;
    }

    /** Returns the request for the value of the attribute {@code DI.REQUEST_ATTRIBUTE}, or throws if there is no value. */
    public static RestRequest fromAttribute(@Nullable Object attribute) {
        return ServletIntegration.containerFromAttribute(attribute).get(RestModule.REQUEST);
    }

    /** Notes that a JAX-RS implementation has received the request. */
    public void begin(Call received) {
        call = received;
    }

    /**
     * Fails the request's container, unless the exception is only a way to respond. The 404 for an unknown path is such a
     * response, because an implementation that runs as a servlet filter then passes the request on.
     *
     * @param matched whether the implementation had found a resource
     */
    public void threw(Throwable thrown, boolean matched) {
        boolean isResponse = (thrown instanceof WebApplicationException web
                        && web.getResponse().getStatus() < HttpServletResponse.SC_BAD_REQUEST)
                || (thrown instanceof NotFoundException && !matched);
        if (!isResponse) {
            container.fail(thrown);
        }
    }

    /** Returns null until JAX-RS has received the request. */
    public @Nullable Call callIfBegun() {
        return call;
    }

    Call call() {
        Call known = call;
        if (known == null) {
            // Under verify() this check throws first, so that verify() skips the dependent object, which needs a real
            // request.
            ServletIntegration.requireActiveRequest(container);
            throw RestProblems.requestNotInJaxrs();
        }
        return known;
    }

    /** Returns the call for code that reads the servlet request, which the server may reuse once this request has ended. */
    Call activeCall() {
        Call known = call();
        ServletIntegration.requireActiveRequest(container);
        return known;
    }

    synchronized void postpone(PostponedInjection injection) {
        Queue<PostponedInjection> queue = Objects.requireNonNullElseGet(postponed, ConcurrentLinkedQueue::new);
        queue.add(injection);
        postponed = queue;
    }

    void runPostponedInjections() throws Throwable {
        Queue<PostponedInjection> queue = postponed;
        for (PostponedInjection next = queue == null ? null : queue.poll();
                next != null;
                next = requireNonNull(queue).poll()) {
            next.run();
        }
    }
}
