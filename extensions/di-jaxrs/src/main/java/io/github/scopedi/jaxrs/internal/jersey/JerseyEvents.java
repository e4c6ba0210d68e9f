package io.github.scopedi.jaxrs.internal.jersey;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.jaxrs.internal.bridge.Engine;
import io.github.scopedi.jaxrs.internal.bridge.Exchange;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.spi.ServletIntegration;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.util.concurrent.CompletionException;
import org.glassfish.hk2.api.MultiException;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.internal.process.MappableException;
import org.glassfish.jersey.server.monitoring.ApplicationEvent;
import org.glassfish.jersey.server.monitoring.ApplicationEventListener;
import org.glassfish.jersey.server.monitoring.RequestEvent;
import org.glassfish.jersey.server.monitoring.RequestEventListener;
import org.jspecify.annotations.Nullable;

/** Follows Jersey's start, and each of its requests. */
final class JerseyEvents implements ApplicationEventListener {
    private final JerseyEngine engine;

    JerseyEvents(JerseyEngine engine) {
        this.engine = engine;
    }

    /** Only now has Jersey all that a singleton's members may need. */
    @Override
    public void onEvent(ApplicationEvent event) {
        if (event.getType() == ApplicationEvent.Type.INITIALIZATION_START) {
            engine.requireComponentsBound();

            event.getResourceConfig().getClasses().stream()
                    .filter(engine.deployment::makes)
                    .forEach(engine.deployment::check);
        }
    }

    @Override
    public RequestEventListener onRequest(RequestEvent start) {
        ContainerRequest request = start.getContainerRequest();
        Container container = ServletIntegration.containerFromAttribute(request.getProperty(DI.REQUEST_ATTRIBUTE));
        OfRequest listener = new OfRequest(request, container);
        Exchange.begin(container, listener);
        return listener;
    }

    /** Returns the exception that the mappers get. */
    static Throwable unwrapped(Throwable thrown) {
        boolean wraps = thrown instanceof MappableException
                || thrown instanceof MultiException
                || thrown instanceof CompletionException
                || thrown instanceof Smuggler.Parcel;
        return wraps && thrown.getCause() != null ? unwrapped(thrown.getCause()) : thrown;
    }

    private final class OfRequest implements RequestEventListener, Exchange.Call {
        private final ContainerRequest request;
        private final Container container;

        /** For a {@code @ManagedAsync} method, which Jersey calls on a thread of its own. */
        private Container.@Nullable Entered entered;

        OfRequest(ContainerRequest request, Container container) {
            this.request = request;
            this.container = container;
        }

        @Override
        public void onEvent(RequestEvent event) {
            switch (event.getType()) {
                case RESOURCE_METHOD_START -> entered = container.enter();
                case RESOURCE_METHOD_FINISHED -> requireNonNull(entered).close();
                case ON_EXCEPTION ->
                    Exchange.threw(
                            container,
                            unwrapped(event.getException()),
                            !event.getUriInfo().getMatchedResources().isEmpty());
                default -> {}
            }
        }

        @Override
        public Engine engine() {
            return engine;
        }

        @Override
        public ContainerRequestContext context() {
            return request;
        }

        @Override
        public HttpHeaders headers() {
            return request;
        }

        @Override
        public SecurityContext security() {
            return request.getSecurityContext();
        }
    }
}
