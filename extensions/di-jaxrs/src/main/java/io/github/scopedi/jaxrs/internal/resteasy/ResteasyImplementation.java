package io.github.scopedi.jaxrs.internal.resteasy;

import io.github.scopedi.jaxrs.internal.bridge.Deployment;
import io.github.scopedi.jaxrs.internal.bridge.JaxrsImplementation;
import io.github.scopedi.jaxrs.internal.bridge.RestProblems;
import io.github.scopedi.jaxrs.internal.bridge.RestRequest;
import io.github.scopedi.jaxrs.internal.model.InjectionTarget;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.spi.InjectionPoint;
import jakarta.servlet.ServletContext;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.ext.Providers;
import java.util.concurrent.CompletionException;
import org.jboss.resteasy.core.CompletionStageHolder;
import org.jboss.resteasy.core.InjectorFactoryImpl;
import org.jboss.resteasy.core.ResteasyContext;
import org.jboss.resteasy.core.SynchronousDispatcher;
import org.jboss.resteasy.spi.ApplicationException;
import org.jboss.resteasy.spi.Failure;
import org.jboss.resteasy.spi.InjectorFactory;
import org.jboss.resteasy.spi.ReaderException;
import org.jboss.resteasy.spi.ResteasyDeployment;
import org.jboss.resteasy.spi.ResteasyProviderFactory;
import org.jboss.resteasy.spi.ValueInjector;
import org.jboss.resteasy.spi.WriterException;
import org.jspecify.annotations.Nullable;

/**
 * Connects one RESTEasy deployment to the container. RESTEasy gets its objects from a {@link ContainerInjectorFactory}, and
 * its requests pass an {@link ObservingDispatcher}.
 */
public final class ResteasyImplementation implements JaxrsImplementation {
    final Deployment deployment;
    final ListedClassRegistration registration;
    final MemberValueInjectors values;

    private final InjectorFactory original;

    private ResteasyImplementation(ResteasyDeployment resteasy, ResteasyProviderFactory providers) {
        this.original = providers.getInjectorFactory();
        this.deployment = new Deployment(ResteasyContext.getContextData(ServletContext.class), this);
        this.registration = new ListedClassRegistration(deployment, resteasy, providers);
        this.values = new MemberValueInjectors(original, providers);
    }

    /**
     * Returns the object that is connected to a dispatcher. If there is none yet, creates the object and installs the
     * hooks.
     */
    static ResteasyImplementation of(ObservingDispatcher dispatcher, ResteasyDeployment resteasy) {
        ResteasyImplementation known = dispatcher.implementation();
        if (known == null) {
            ResteasyProviderFactory providers = dispatcher.getProviderFactory();
            known = new ResteasyImplementation(resteasy, providers);
            known.deployment.start();
            providers.setInjectorFactory(new ContainerInjectorFactory(known, known.original, providers));
            providers
                    .getResourceBuilder()
                    .registerResourceClassProcessor(new ResourceProcessor(known), Priorities.USER);
            providers.register(new ResteasyCall.PreMatchingContextRecorder(), Integer.MIN_VALUE);
            providers.register(new ResteasyCall.ContextRecorder(), Integer.MIN_VALUE);
            dispatcher.connect(known);
        }
        return known;
    }

    /** Does the work of {@code DIFeature}. */
    public static void install(FeatureContext context) {
        ResteasyDeployment resteasy = ResteasyContext.getContextData(ResteasyDeployment.class);
        ServletContext web = ResteasyContext.getContextData(ServletContext.class);
        if (resteasy == null || web == null) {
            throw RestProblems.noServletContext();
        }
        if (!(resteasy.getDispatcher() instanceof ObservingDispatcher dispatcher)) {
            Class<?> found = resteasy.getDispatcher().getClass();
            throw found == SynchronousDispatcher.class
                    ? RestProblems.serviceFileLost(Providers.class.getName())
                    : RestProblems.otherDispatcher(found);
        }
        boolean hasStarted = web.getAttribute(ResteasyDeployment.class.getName()) == resteasy;
        of(dispatcher, resteasy).registration.begin(context, hasStarted);
    }

    @Override
    public @Nullable RestRequest currentRequest() {
        ResteasyCall call = ResteasyCall.current();
        return call == null ? null : call.request;
    }

    /** All deployments keep their requests in one thread-local, so the newest implementation finds them all. */
    @Override
    public boolean isObsolete() {
        return true;
    }

    @Override
    public boolean injects(InjectionTarget target) {
        return values.injects(target);
    }

    /** RESTEasy's own factory ignores {@code @Inject}. A factory that the application has set, such as CDI's, is trusted. */
    @Override
    public boolean injects(InjectionPoint point) {
        return original.getClass() != InjectorFactoryImpl.class;
    }

    @Override
    public @Nullable Object sharedValueFor(JaxrsMember member) {
        ValueInjector injector = values.injectorOf(member);
        return injector == null ? null : CompletionStageHolder.resolve(injector.inject(false));
    }

    @Override
    public Throwable unwrap(Throwable thrown) {
        boolean wraps = thrown instanceof ApplicationException
                || thrown instanceof CompletionException
                || thrown instanceof WriterException
                || thrown instanceof ReaderException;
        return wraps && thrown.getCause() != null ? unwrap(thrown.getCause()) : thrown;
    }

    @Override
    public RuntimeException forMappers(Throwable thrown) {
        boolean isResponse = thrown instanceof WebApplicationException || thrown instanceof Failure;
        return isResponse ? (RuntimeException) thrown : new ApplicationException(thrown);
    }
}
