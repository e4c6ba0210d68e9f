package io.github.scopedi.jaxrs.internal.resteasy;

import jakarta.ws.rs.container.ResourceContext;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.function.Consumer;
import org.jboss.resteasy.core.ResourceMethodRegistry;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.SynchronousDispatcher;
import org.jboss.resteasy.spi.Dispatcher;
import org.jboss.resteasy.spi.HttpRequest;
import org.jboss.resteasy.spi.HttpResponse;
import org.jboss.resteasy.spi.ResteasyDeployment;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of RESTEasy's default dispatcher, and shares its state. RESTEasy has no listener for requests, but passes
 * each exception and each resumed response to its dispatcher. This class adds nothing until a container is connected.
 */
final class ObservingDispatcher extends SynchronousDispatcher {
    private volatile @Nullable ResteasyImplementation implementation;

    private ObservingDispatcher(SynchronousDispatcher original) {
        super(original.getProviderFactory(), (ResourceMethodRegistry) original.getRegistry());
        defaultContextObjects = original.getDefaultContextObjects();
        unwrappedExceptions = original.getUnwrappedExceptions();
    }

    /** The servlet reads the deployment's dispatcher only after the deployment has started. */
    static ObservingDispatcher replaceIn(ResteasyDeployment starting) {
        ObservingDispatcher observing = new ObservingDispatcher((SynchronousDispatcher) starting.getDispatcher());
        starting.setDispatcher(observing);
        observing.getDefaultContextObjects().put(Dispatcher.class, observing);
        ResteasyContext.pushContext(Dispatcher.class, observing);
        return observing;
    }

    @Nullable
    ResteasyImplementation implementation() {
        return implementation;
    }

    void connect(ResteasyImplementation started) {
        implementation = started;
    }

    /** RESTEasy calls this method when a request arrives, and again when the request is resumed. */
    @Override
    public void pushContextObjects(HttpRequest request, HttpResponse response) {
        super.pushContextObjects(request, response);
        ResteasyImplementation known = implementation;
        if (known != null) {
            ResourceContext original = ResteasyContext.getRequiredContextData(ResourceContext.class);
            ResteasyContext.pushContext(
                    ResourceContext.class, new ContainerResourceContext(known.deployment, original));
        }
    }

    @Override
    protected void preprocess(HttpRequest request, HttpResponse response, Runnable continuation) {
        ResteasyImplementation known = implementation;
        if (known != null) {
            known.registration.complete();
            ResteasyCall.begin(known, request, response);
        }
        super.preprocess(request, response, continuation);
    }

    @Override
    public void asynchronousDelivery(
            HttpRequest request, HttpResponse response, Response resumed, Consumer<Throwable> onComplete)
            throws IOException {
        ResteasyCall call = ResteasyCall.current();
        if (call != null) {
            call.timeouts.responseBegins();
        }
        super.asynchronousDelivery(request, response, resumed, onComplete);
    }

    @Override
    public void writeException(
            HttpRequest request, HttpResponse response, Throwable thrown, Consumer<Throwable> onComplete) {
        ResteasyCall call = implementation == null ? null : ResteasyCall.of(request);
        if (call != null) {
            call.request.threw(
                    call.implementation().unwrap(thrown),
                    !request.getUri().getMatchedResources().isEmpty());
            call.timeouts.responseBegins();
        }
        super.writeException(request, response, thrown, onComplete);
    }
}
