package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Exchange;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jboss.resteasy.core.ResourceMethodRegistry;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.SynchronousDispatcher;
import org.jboss.resteasy.spi.ApplicationException;
import org.jboss.resteasy.spi.Dispatcher;
import org.jboss.resteasy.spi.HttpRequest;
import org.jboss.resteasy.spi.HttpResponse;
import org.jboss.resteasy.spi.ReaderException;
import org.jboss.resteasy.spi.ResteasyDeployment;
import org.jboss.resteasy.spi.WriterException;
import org.jspecify.annotations.Nullable;

/**
 * RESTEasy has no listener for exceptions, but it gives each to its dispatcher, wherever it was thrown. So this one takes the place
 * of the default, and shares its state. It does nothing of its own until it has an engine.
 */
final class WatchingDispatcher extends SynchronousDispatcher {
    private volatile @Nullable ResteasyEngine engine;

    private WatchingDispatcher(SynchronousDispatcher original) {
        super(original.getProviderFactory(), (ResourceMethodRegistry) original.getRegistry());
        defaultContextObjects = original.getDefaultContextObjects();
        unwrappedExceptions = original.getUnwrappedExceptions();
    }

    /** The servlet takes the deployment's dispatcher only once that has started. */
    static WatchingDispatcher replaceIn(ResteasyDeployment starting) {
        WatchingDispatcher watching = new WatchingDispatcher((SynchronousDispatcher) starting.getDispatcher());
        starting.setDispatcher(watching);
        watching.getDefaultContextObjects().put(Dispatcher.class, watching);
        ResteasyContext.pushContext(Dispatcher.class, watching);
        return watching;
    }

    @Nullable
    ResteasyEngine engine() {
        return engine;
    }

    void serve(ResteasyEngine started) {
        engine = started;
    }

    @Override
    protected void preprocess(HttpRequest request, HttpResponse response, Runnable continuation) {
        ResteasyEngine known = engine;
        if (known != null) {
            ResteasyCall.begin(known, request);
        }
        super.preprocess(request, response, continuation);
    }

    @Override
    public void writeException(
            HttpRequest request, HttpResponse response, Throwable thrown, Consumer<Throwable> onComplete) {
        ResteasyCall call = ResteasyCall.current();
        if (call != null) {
            Exchange.threw(
                    call.container,
                    unwrapped(thrown),
                    !request.getUri().getMatchedResources().isEmpty());
        }
        super.writeException(request, response, thrown, onComplete);
    }

    /** Returns the exception that the mappers get. */
    private static Throwable unwrapped(Throwable thrown) {
        boolean wraps = thrown instanceof ApplicationException
                || thrown instanceof CompletionException
                || thrown instanceof WriterException
                || thrown instanceof ReaderException;
        return wraps && thrown.getCause() != null ? unwrapped(thrown.getCause()) : thrown;
    }
}
