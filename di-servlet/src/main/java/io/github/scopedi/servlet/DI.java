package io.github.scopedi.servlet;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.DIModule;
import io.github.scopedi.Def;
import io.github.scopedi.Ref;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.jsp.ElModule;
import io.github.scopedi.servlet.internal.request.OpenRequests;
import io.github.scopedi.servlet.internal.request.ServletModule;
import io.github.scopedi.servlet.internal.session.SessionEvents;
import io.github.scopedi.servlet.internal.session.SessionModule;
import io.github.scopedi.servlet.internal.setup.JndiLookup;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpSession;

/**
 * Gets objects from the container that {@link DIFilter} has opened for a request.
 *
 * <pre>{@code
 * Connection connection = DI.get(request, "connection", Connection.class);   // closed when the request ends
 * }</pre>
 *
 * <p>Each {@code get} method throws the same exceptions as the matching method of {@link Container}. It also fails with
 * {@code NOT_FOUND} if the request has not passed through the filter. Work on another thread should keep the
 * {@linkplain #container container} rather than the request, because the server reuses request objects.
 */
public final class DI {
    /** The request attribute that holds the request's {@link Container}. */
    public static final String REQUEST_ATTRIBUTE = "io.github.scopedi.request";

    /** The {@link ServletContext} attribute that holds the application's {@link Container}. */
    public static final String APPLICATION_ATTRIBUTE = "io.github.scopedi.application";

    private DI() {}

    /**
     * Gets an object by name.
     *
     * @param request the current request
     * @param name the name of the definition
     * @return the object, created now if this is its first use
     */
    public static Object get(ServletRequest request, String name) {
        return container(request).get(name);
    }

    /**
     * Gets an object by name and type.
     *
     * @param <T> the object's type
     * @param request the current request
     * @param name the name of the definition
     * @param type the object's class, or one of its supertypes
     * @return the object, created now if this is its first use
     */
    public static <T> T get(ServletRequest request, String name, Class<T> type) {
        return container(request).get(name, type);
    }

    /**
     * Gets an object by type.
     *
     * @param <T> the object's type
     * @param request the current request
     * @param type the object's class, or one of its supertypes
     * @return the object, created now if this is its first use
     */
    public static <T> T get(ServletRequest request, Class<T> type) {
        return container(request).get(type);
    }

    /**
     * Gets an object by its definition or key.
     *
     * @param <T> the object's type
     * @param request the current request
     * @param ref the definition or key
     * @return the object, created now if this is its first use
     */
    public static <T> T get(ServletRequest request, Ref<T> ref) {
        return container(request).get(ref);
    }

    /**
     * Returns the request's container. Do not close that container, because the filter closes it when the request ends.
     *
     * @param request the current request
     * @return the same container for every dispatch of this request
     * @throws DIException {@code NOT_FOUND} if the request has not passed through a {@link DIFilter}
     */
    public static Container container(ServletRequest request) {
        Container container = OpenRequests.containerOf(request);
        if (container == null) {
            throw Problems.requestNotFiltered();
        }
        return container;
    }

    /**
     * Returns the application's container.
     *
     * @param context the web application
     * @return the parent of its requests' containers
     * @throws DIException {@code NOT_FOUND} if neither {@link DIListener} nor a {@link DIFilter} has started, and the
     *     application has not set {@link #APPLICATION_ATTRIBUTE} itself
     */
    public static Container application(ServletContext context) {
        if (context.getAttribute(APPLICATION_ATTRIBUTE) instanceof Container container) {
            return container;
        }
        throw Problems.applicationNotStarted();
    }

    /**
     * Returns a session's container, and opens that container if the session has none yet. This method is for session
     * listeners that the server creates, and works in {@code sessionCreated} and {@code sessionDestroyed}. The library
     * closes the container when the session ends, so do not keep the container.
     *
     * @param session any session of this application, whether or not the current request belongs to it
     * @return the container that the session's requests use
     * @throws DIException {@code CLOSED} if the session's objects have been closed; {@code NOT_FOUND} if the
     *     application has no {@link #sessionModule()} or is not running
     */
    public static Container session(HttpSession session) {
        return SessionEvents.containerOf(session);
    }

    /**
     * Returns the module that lets request-scoped objects depend on {@code HttpServletRequest} and
     * {@code HttpServletResponse}. A filter that builds the container from {@code web.xml} installs this module
     * automatically.
     *
     * <p>The injected request and response delegate to the request and response of the current dispatch. If a later
     * filter wraps the request, the injected request delegates to that wrapper, at the latest once the wrapper has been
     * passed to a method of this class. Both injected objects throw {@link IllegalStateException} once the request has
     * ended. A stream or writer that you get from them has no such check, so do not keep it after the request.
     *
     * @return the module; installing it twice does no harm
     */
    public static DIModule servletModule() {
        return ServletModule.INSTANCE;
    }

    /**
     * Returns the module that adds {@link io.github.scopedi.Scope#SESSION}, with one container for each
     * {@code HttpSession}. A request that asks for no session-scoped object does not touch the session. A session's
     * objects are closed once: at logout, when the session times out, or when the application stops. They are never
     * closed while a request uses them. The objects are never serialised, so they exist only on the node that created
     * them.
     *
     * @return the module, which also installs {@link #servletModule()}; installing it twice does no harm
     */
    public static DIModule sessionModule() {
        return SessionModule.INSTANCE;
    }

    /**
     * Returns the module that lets the expressions of JSP pages use named definitions: <code>${user.name}</code> gets
     * the object of the definition named {@code user} from the request's container. An attribute of that name in the
     * page, the request, the session or the application takes precedence.
     *
     * @return the module; installing it twice does no harm
     */
    public static DIModule elModule() {
        return ElModule.INSTANCE;
    }

    /**
     * Defines an object that the server offers through JNDI, such as a connection pool. The object is in the
     * application's scope, and the container never closes it. The lookup runs when the container is built, so a name
     * that is not bound keeps the application from starting.
     *
     * <pre>{@code
     * binder.add(DI.jndi(DataSource.class, "jdbc/shop"));
     * }</pre>
     *
     * @param <T> the object's type
     * @param type the object's class, or one of its supertypes
     * @param name a name below {@code java:comp/env}, or a full name that starts with {@code java:}
     * @return the definition, which has no name until {@link Def#named} gives it one
     * @throws DIException {@code INVALID} if the name is blank or is a URL of any other scheme, such as {@code ldap:}
     */
    public static <T> Def<T> jndi(Class<T> type, String name) {
        return JndiLookup.definition(type, name);
    }

    /**
     * Returns an empty module, to which you add the servlets, filters and listeners that the container is to create.
     *
     * @return a module without routes, which also installs {@link #servletModule()}
     */
    public static WebModule web() {
        return WebModule.EMPTY;
    }
}
