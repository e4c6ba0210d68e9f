package io.github.scopedi.servlet;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.internal.errors.Causes;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.routes.Routes;
import io.github.scopedi.servlet.internal.setup.InitParameters;
import io.github.scopedi.servlet.internal.setup.Registrations;
import io.github.scopedi.servlet.internal.setup.WebApplication;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives each request one container, and closes that container when the server has ended the request: after forwards,
 * includes, error pages and async work. {@link DI} gets objects from that container.
 *
 * <p>Before the first byte of a response with a status below 400, the filter calls {@link Container#succeed()}, which
 * commits the request's transactions and runs its {@link io.github.scopedi.Def#onSuccess} actions. If that call throws,
 * the response gets status 500. What the request does in a transaction after the first byte is committed before the
 * last byte. If that work cannot be committed, the filter logs an error and cuts the response off, so that the client
 * sees an incomplete response.
 *
 * <pre>{@code
 * Container app = Container.builder().install(DI.servletModule(), new DatabaseModule()).build();
 * new DIFilter(app).register(servletContext);
 * }</pre>
 *
 * <p>In {@code web.xml} the filter takes these init parameters:
 *
 * <ul>
 *   <li>{@code modules}: the names of {@link io.github.scopedi.DIModule} classes, separated by commas or white space.
 *       The filter builds the application's container from these modules, and closes the container when the filter
 *       stops.
 *   <li>{@code lingerSeconds} and {@code drainSeconds}: see {@link #linger} and {@link #drain}.
 *   <li>{@code unwrapExceptions}: {@code true} or {@code false}; see {@link #unwrapExceptions}.
 * </ul>
 *
 * <p>The filters of one web application share one container and one set of limits.
 */
public final class DIFilter implements Filter {
    private final @Nullable Container given;
    private @Nullable Consumer<DIException> onCloseError;
    private @Nullable Duration linger;
    private @Nullable Duration drain;
    private boolean unwrapExceptions;
    private @Nullable Routes routes;
    private volatile @Nullable WebApplication application;
    private volatile boolean destroyed;

    /**
     * Creates a filter that builds the application's container from its {@code modules} parameter. Without that
     * parameter, the filter uses the container in {@link DI#APPLICATION_ATTRIBUTE}, or the container of another {@code
     * DIFilter}.
     */
    public DIFilter() {
        this.given = null;
    }

    /**
     * Creates a filter for a container that the caller owns. The caller closes the container after the server has
     * stopped.
     *
     * @param app the parent of the requests' containers
     */
    public DIFilter(Container app) {
        this.given = Objects.requireNonNull(app, "app");
    }

    /**
     * Sets the handler for exceptions that are thrown while a container closes. By default they are logged at {@code
     * ERROR}. They never reach the client.
     *
     * @param handler called on the thread that closed the container
     * @return this filter
     * @throws IllegalStateException if the filter is running
     */
    public DIFilter onCloseError(Consumer<DIException> handler) {
        requireNotRunning();
        this.onCloseError = Objects.requireNonNull(handler, "handler");
        return this;
    }

    /**
     * Sets how long an open sub-container may keep the objects of an ended request open. After that time, the filter
     * closes the objects by force and logs a warning. The default is 60 seconds.
     *
     * @param limit zero or more
     * @return this filter
     * @throws DIException {@code INVALID} if the limit is negative
     * @throws IllegalStateException if the filter is running
     */
    public DIFilter linger(Duration limit) {
        this.linger = checked("linger", limit);
        return this;
    }

    /**
     * Sets how long the filter waits for running work when the application stops. The filter waits for requests, their
     * sub-containers and callbacks, and units of work, and then closes the rest by force. The default is 10 seconds.
     *
     * @param limit zero or more
     * @return this filter
     * @throws DIException {@code INVALID} if the limit is negative
     * @throws IllegalStateException if the filter is running
     */
    public DIFilter drain(Duration limit) {
        this.drain = checked("drain", limit);
        return this;
    }

    /**
     * Lets the server choose an error page by the type of the application's own exception. If a constructor, a factory
     * or the commit throws, the container wraps that exception in a {@link DIException}, and by default the server sees
     * the wrapper. With this setting, the filter throws the cause to the server instead. A checked cause other than an
     * {@link IOException} or a {@link ServletException} is wrapped in a {@code ServletException}.
     *
     * @return this filter
     * @throws IllegalStateException if the filter is running
     */
    public DIFilter unwrapExceptions() {
        requireNotRunning();
        this.unwrapExceptions = true;
        return this;
    }

    /**
     * Maps this filter first in the chain, for all paths and dispatcher types, with async support. Then adds the
     * container's routes of {@link DI#web()}.
     *
     * @param context a web application that is still starting, as in a {@code ServletContainerInitializer} or
     *     {@code ServletContextListener}
     * @throws DIException {@code DUPLICATE} if this method has already registered a filter since the web application
     *     last stopped, or if another servlet is mapped to a route's pattern; {@code INVALID} if a route's class cannot
     *     be used, for example because it is in the wrong scope
     */
    public void register(ServletContext context) {
        Registrations.register(context, this);
        // Undertow starts servlets before filters, and a servlet's init may need the container.
        if (given != null && context.getAttribute(DI.APPLICATION_ATTRIBUTE) == null) {
            context.setAttribute(DI.APPLICATION_ATTRIBUTE, given);
        }
        if (context.getAttribute(DI.APPLICATION_ATTRIBUTE) instanceof Container container) {
            routes = Routes.addTo(context, container);
        }
    }

    /**
     * Finds or builds the application's container, and adds async support and any missing dispatcher types to the
     * filter's registration.
     *
     * @throws ServletException if there is no container, a parameter is wrong or the container cannot be built
     */
    @Override
    public void init(FilterConfig config) throws ServletException {
        ServletContext context = config.getServletContext();
        boolean registered = config.getFilterName().equals(Registrations.REGISTERED);
        DIFilter settings =
                registered && context.getAttribute(Registrations.REGISTERED) instanceof DIFilter latest ? latest : this;
        if (settings.routes != null) {
            settings.routes.restore();
        }
        try {
            InitParameters parameters = new InitParameters(config);
            parameters.warnOfUnknown();
            boolean unwraps = parameters.flag("unwrapExceptions").orElse(settings.unwrapExceptions);
            Duration lingerLimit = parameters.seconds("lingerSeconds").orElse(settings.linger);
            Duration drainLimit = parameters.seconds("drainSeconds").orElse(settings.drain);
            WebApplication joined = WebApplication.join(context, settings.given, parameters.modules());
            joined.configure(lingerLimit, drainLimit, settings.onCloseError, unwraps);
            if (!registered) {
                Registrations.complete(
                        config, given != null || !parameters.modules().isEmpty());
            }
            application = joined;
        } catch (DIException e) {
            throw Problems.cannotStart(config.getFilterName(), e);
        }
    }

    /**
     * Runs the rest of the chain with the request's container. While the application is stopping, new requests get
     * status 503. If {@link #init} has not been called, the filter starts now, without init parameters.
     */
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (!(request instanceof HttpServletRequest httpRequest
                && response instanceof HttpServletResponse httpResponse)) {
            throw Problems.notHttp();
        }
        WebApplication current = application;
        if (current == null) {
            current = startUnlessDestroyed(request.getServletContext());
        }
        if (current == null || !dispatch(current, httpRequest, httpResponse, chain)) {
            // sendError would dispatch to an error page, which would come back through this filter.
            httpResponse.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
        }
    }

    private static boolean dispatch(
            WebApplication application, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        // The servlet that calls a forward or include may be waiting to catch the DIException.
        boolean unwraps = application.unwrapsExceptions()
                && request.getDispatcherType() != DispatcherType.FORWARD
                && request.getDispatcherType() != DispatcherType.INCLUDE;
        try {
            return application.requests().dispatch(request, response, chain);
        } catch (DIException | ServletException e) {
            if (unwraps) {
                Causes.throwWrapped(e);
            }
            throw e;
        }
    }

    private synchronized @Nullable WebApplication startUnlessDestroyed(@Nullable ServletContext context)
            throws ServletException {
        if (application != null || destroyed) {
            return application;
        }
        if (context == null) {
            throw Problems.neverStarted(Problems.noServletContext());
        }
        try {
            WebApplication joined = WebApplication.joinUnmanaged(context, given);
            joined.configure(linger, drain, onCloseError, unwrapExceptions);
            application = joined;
            return joined;
        } catch (DIException e) {
            throw Problems.neverStarted(e);
        }
    }

    /**
     * Waits up to the {@linkplain #drain drain limit} for running requests, closes what is left, and then closes the
     * application's container if a filter built it.
     */
    @Override
    public void destroy() {
        destroyed = true;
        WebApplication current = application;
        if (current != null) {
            current.leave();
            application = null;
        }
    }

    private Duration checked(String setting, Duration limit) {
        requireNotRunning();
        if (limit.isNegative()) {
            throw Problems.negativeLimit(setting, limit);
        }
        return limit;
    }

    private void requireNotRunning() {
        if (application != null) {
            throw Problems.alreadyRunning();
        }
    }
}
