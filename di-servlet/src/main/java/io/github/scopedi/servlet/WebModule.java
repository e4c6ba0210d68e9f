package io.github.scopedi.servlet;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Binder;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.servlet.internal.routes.Route;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletRegistration;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A module of servlets, filters and listeners that the container creates. A {@code WebModule} is immutable: each method
 * returns a new module with one more route. {@link DIFilter#register} or {@link DIListener} adds the routes to the
 * server.
 *
 * <pre>{@code
 * binder.install(DI.web().filter("/*", AuditFilter.class).serve("/notes", NotesServlet.class));
 * }</pre>
 *
 * <p>If a concrete class has no definition, this module adds {@code Def.wired} for that class. A shared servlet or
 * filter gets {@code init} and {@code destroy} once. A request-scoped or unshared servlet or filter is created once for
 * each request, so its constructor can take the request's objects, and it gets both calls in each request. All routes
 * support async requests.
 */
public final class WebModule implements DIModule {
    static final WebModule EMPTY = new WebModule(List.of());

    private final List<Route> routes;

    private WebModule(List<Route> routes) {
        this.routes = routes;
    }

    /**
     * Maps a servlet. The servlet's {@code @MultipartConfig} and {@code @ServletSecurity} annotations apply, and so do
     * the {@code initParams} of its {@code @WebServlet} annotation.
     *
     * @throws DIException {@code INVALID} if the pattern is not a valid URL pattern
     */
    public WebModule serve(String pattern, Class<? extends Servlet> type) {
        return serve(pattern, type, registration -> {});
    }

    /**
     * Works like {@link #serve(String, Class)}, and passes the servlet's registration to {@code more}, which may set
     * init parameters, a security constraint and the like. Such a parameter takes precedence over the same parameter in
     * {@code @WebServlet}.
     */
    public WebModule serve(String pattern, Class<? extends Servlet> type, Consumer<ServletRegistration.Dynamic> more) {
        return with(new Route.OfServlet(pattern, type, requireNonNull(more, "more")));
    }

    /**
     * Maps a filter after the filters of {@code web.xml} and the filters that were added earlier. The filter gets the
     * {@code initParams} of its {@code @WebFilter} annotation, if it has that annotation.
     *
     * @param dispatches the dispatcher types; the default is {@code REQUEST}
     * @throws DIException {@code INVALID} if the pattern is not a valid URL pattern
     */
    public WebModule filter(String pattern, Class<? extends Filter> type, DispatcherType... dispatches) {
        return filter(pattern, type, registration -> {}, dispatches);
    }

    /**
     * Works like {@link #filter(String, Class, DispatcherType...)}, and passes the filter's registration to
     * {@code more}. An init parameter that {@code more} sets takes precedence over the same parameter in
     * {@code @WebFilter}.
     *
     * <pre>{@code
     * DI.web().filter("/*", AuditFilter.class, filter -> filter.setInitParameter("level", "full"))
     * }</pre>
     *
     * <p>All routes of one filter class share one filter object, which gets {@code init} once. If those routes have
     * different init parameters, the application's start or the request fails with {@code INVALID}.
     */
    public WebModule filter(
            String pattern,
            Class<? extends Filter> type,
            Consumer<FilterRegistration.Dynamic> more,
            DispatcherType... dispatches) {
        return with(new Route.OfFilter(
                pattern,
                type,
                requireNonNull(more, "more"),
                dispatches.length == 0 ? EnumSet.of(DispatcherType.REQUEST) : EnumSet.copyOf(List.of(dispatches))));
    }

    /**
     * Adds a listener for requests, sessions or attributes. One listener object serves the whole application. During a
     * session's event, the listener's providers of session objects return the objects of that session.
     */
    public WebModule listen(Class<? extends EventListener> type) {
        return with(new Route.OfListener(type));
    }

    private WebModule with(Route route) {
        return new WebModule(Stream.concat(routes.stream(), Stream.of(route)).toList());
    }

    @Override
    public void configure(Binder binder) {
        binder.install(DI.servletModule());
        routes.forEach(route -> route.addTo(binder));
    }
}
