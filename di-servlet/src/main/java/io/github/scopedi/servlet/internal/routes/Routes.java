package io.github.scopedi.servlet.internal.routes;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.DI;
import io.github.scopedi.servlet.internal.errors.RouteProblems;
import io.github.scopedi.servlet.internal.server.Forwarding;
import io.github.scopedi.servlet.internal.server.JettyServlets;
import io.github.scopedi.servlet.internal.server.ServerConstraints;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.Registration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.ServletSecurityElement;
import jakarta.servlet.annotation.MultipartConfig;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.annotation.WebInitParam;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServletMapping;
import java.lang.annotation.Annotation;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Adds the routes of a container to a web application. Each {@link RouteProxy} looks up its objects here as it starts,
 * because a restarted server may keep its proxies although the container is new.
 */
public final class Routes {
    private static final String ATTRIBUTE = Routes.class.getName();

    private final ServletContext context;
    private final Container application;

    // These maps are filled before the server starts any servlet or filter.
    private final Map<List<Object>, RouteInstances> byClass = new HashMap<>();
    private final Map<String, RouteInstances> byName = new HashMap<>();
    private final Map<Route, String> names = new HashMap<>();

    private final Map<String, ServletSecurityElement> constraints = new HashMap<>();

    /** The patterns for which {@code web.xml} has a constraint that replaces the route's constraint. */
    private final Set<String> overridden = new HashSet<>();

    private final List<EventListener> listeners = new ArrayList<>();

    /** An embedded Jetty accepts servlets before it starts, but accepts listeners only while it is starting. */
    private final Queue<EventListener> waitingListeners = new ArrayDeque<>();

    private final AtomicBoolean coverageIsChecked = new AtomicBoolean();

    private Routes(ServletContext context, Container application) {
        this.context = context;
        this.application = application;
    }

    /**
     * Adds the routes of a container. Returns null if the container has no routes, or if they have been added already.
     */
    public static @Nullable Routes addTo(ServletContext context, Container application) {
        List<Route> all = Route.allIn(application);
        if (all.isEmpty() || areAdded(context, application)) {
            return null;
        }
        Routes routes = new Routes(context, application);
        try {
            all.forEach(routes::assignName);
            routes.addServletsInBulk(all);
            all.forEach(routes::add);
            routes.addConstraintFilter();
        } catch (IllegalStateException | UnsupportedOperationException e) {
            throw RouteProblems.tooLate(e);
        }
        context.setAttribute(ATTRIBUTE, routes);
        return routes;
    }

    /**
     * Restores the context attribute and the listeners after a restart. A restarted Jetty drops both, although it keeps
     * servlets and filters.
     */
    public void restore() {
        if (context.getAttribute(ATTRIBUTE) == null) {
            context.setAttribute(ATTRIBUTE, this);
            waitingListeners.addAll(listeners);
        }
    }

    /**
     * Adds the waiting listeners when the filter starts. Throws if the container's routes were never added to the
     * server.
     */
    public static void complete(ServletContext context, Container application) {
        if (areAdded(context, application)) {
            for (Queue<EventListener> waiting = of(context).waitingListeners; !waiting.isEmpty(); ) {
                context.addListener(waiting.remove());
            }
        } else if (!Route.allIn(application).isEmpty()) {
            throw RouteProblems.notRegistered();
        }
    }

    private static boolean areAdded(ServletContext context, Container application) {
        return context.getAttribute(ATTRIBUTE) instanceof Routes routes && routes.application.equals(application);
    }

    /**
     * Returns the routes that are in force as a filter starts. A restarted Jetty starts its filters in reverse order,
     * so the {@code DIFilter} may not have restored these routes yet.
     */
    Routes inForce() {
        if (context.getAttribute(DI.APPLICATION_ATTRIBUTE) == null) {
            restore();
        }
        return of(context);
    }

    static Routes of(ServletContext context) {
        if (context.getAttribute(ATTRIBUTE) instanceof Routes routes) {
            return routes;
        }
        throw RouteProblems.notRegistered();
    }

    /**
     * Called when each proxy starts, because all mappings are known by then. {@code DIFilter} cannot do this check
     * itself, because a filter that has no mapping may never start.
     */
    void checkCoverageOnce() {
        if (!coverageIsChecked.getAndSet(true)) {
            FilterCoverage.check(context, names);
        }
    }

    RouteInstances instancesOf(String proxy) {
        return requireNonNull(byName.get(proxy));
    }

    @Nullable
    ServletSecurityElement constraintOf(HttpServletMapping mapping) {
        return overridden.contains(mapping.getPattern()) ? null : constraints.get(mapping.getServletName());
    }

    /** Called as the filters start. Returns the constraints that the server enforces. */
    ServerConstraints finishConstraints() {
        if (JettyServlets.isJetty(context)) {
            giveConstraintsToJetty();
        }
        ServerConstraints enforced = ServerConstraints.of(context);
        overridden.stream()
                .filter(pattern -> !enforced.patterns().contains(pattern))
                .forEach(enforced::addForAllMethods);
        if (enforced.patterns().contains("/*")) {
            constraints.keySet().forEach(this::warnOfPatternsThatMatchWorseThanAllPaths);
        }
        return enforced;
    }

    /**
     * Without an authenticator, Jetty would refuse the users whom a filter of the application logs in. In that case
     * only the {@link ConstraintFilter} enforces a constraint that has roles, unless {@code web.xml} may replace that
     * constraint.
     */
    private void giveConstraintsToJetty() {
        boolean canAuthenticate = !ServerConstraints.jettyCannotAuthenticate(context);
        Set<String> declared = ServerConstraints.of(context).patterns();
        constraints.forEach((servletName, security) -> {
            if (canAuthenticate || !hasRoles(security) || !Collections.disjoint(declared, patternsOf(servletName))) {
                giveConstraintToServer(servletName);
            }
        });
    }

    private static boolean hasRoles(ServletSecurityElement security) {
        return security.getRolesAllowed().length > 0
                || security.getHttpMethodConstraints().stream().anyMatch(method -> method.getRolesAllowed().length > 0);
    }

    private Collection<String> patternsOf(String servletName) {
        return context.getServletRegistration(servletName).getMappings();
    }

    private void warnOfPatternsThatMatchWorseThanAllPaths(String servletName) {
        for (String pattern : patternsOf(servletName)) {
            if (pattern.equals("/") || pattern.startsWith("*.")) {
                RouteProblems.warnOfHiddenConstraint(instancesOf(servletName).type, pattern);
            }
        }
    }

    private void add(Route route) {
        if (route instanceof Route.OfServlet servlet) {
            addServlet(servlet);
        } else if (route instanceof Route.OfFilter filter) {
            addFilter(filter);
        } else {
            EventListener proxy = ListenerProxies.proxyFor(application, route.type);
            listeners.add(proxy);
            try {
                context.addListener(proxy);
            } catch (IllegalStateException notStartingYet) {
                waitingListeners.add(proxy);
            }
        }
    }

    private void assignName(Route route) {
        ManagedInstance.Role role = route.role;
        if (role == null) {
            return;
        }
        String name = "di-" + (byName.size() + 1) + "-" + route.type.getSimpleName();
        names.put(route, name);
        byName.put(
                name,
                byClass.computeIfAbsent(
                        List.of(role, route.type), unused -> new RouteInstances(application, role, route.type)));
    }

    private String nameOf(Route route) {
        return requireNonNull(names.get(route));
    }

    private void addServletsInBulk(List<Route> all) {
        List<String> servlets = all.stream()
                .filter(Route.OfServlet.class::isInstance)
                .map(this::nameOf)
                .toList();
        if (servlets.size() > 1 && JettyServlets.isJetty(context)) {
            // The first servlet goes through the Servlet API, which throws if it is too late to add servlets.
            context.addServlet(servlets.get(0), new RouteProxy.OfServlet());
            JettyServlets.addAll(context, servlets, RouteProxy.OfServlet::new);
        }
    }

    private void addFilter(Route.OfFilter route) {
        String name = nameOf(route);
        FilterRegistration.Dynamic registration = context.addFilter(name, new RouteProxy.OfFilter(this));
        if (registration == null) {
            return; // the server has kept the registration from its last start
        }
        registration.setAsyncSupported(true);
        registration.addMappingForUrlPatterns(route.dispatches, true, route.pattern);
        route.more.accept(registration);
        WebFilter annotation = annotationOf(WebFilter.class, instancesOf(name).objectClass, route.type);
        if (annotation != null) {
            addInitParameters(registration, annotation.initParams());
        }
    }

    /** Adds the parameters of an annotation. A parameter that the route's callback has set keeps its value. */
    private static void addInitParameters(Registration registration, WebInitParam[] parameters) {
        for (WebInitParam parameter : parameters) {
            registration.setInitParameter(parameter.name(), parameter.value());
        }
    }

    private void addServlet(Route.OfServlet route) {
        String name = nameOf(route);
        Class<?> objectClass = instancesOf(name).objectClass;
        ServletRegistration.Dynamic added = context.addServlet(name, new RouteProxy.OfServlet());
        ServletRegistration.Dynamic registration =
                added != null ? added : (ServletRegistration.Dynamic) context.getServletRegistration(name);
        if (!registration.getMappings().contains(route.pattern)
                && !registration.addMapping(route.pattern).isEmpty()) {
            throw RouteProblems.patternTaken(route.pattern, route.type);
        }
        registration.setAsyncSupported(true);
        registration.setLoadOnStartup(1);
        MultipartConfig multipart = annotationOf(MultipartConfig.class, objectClass, route.type);
        if (multipart != null) {
            registration.setMultipartConfig(new MultipartConfigElement(multipart));
        }
        ServletSecurity annotated = annotationOf(ServletSecurity.class, objectClass, route.type);
        ServletSecurityElement security =
                configure(registration, route, annotated == null ? null : new ServletSecurityElement(annotated));
        WebServlet annotation = annotationOf(WebServlet.class, objectClass, route.type);
        if (annotation != null) {
            addInitParameters(registration, annotation.initParams());
        }
        if (security != null) {
            constraints.put(name, security);
            // Jetty silently drops a constraint that is set before its servlet handler has started, as in an
            // initializer.
            if (!JettyServlets.isJetty(context)) {
                giveConstraintToServer(name);
            }
        }
    }

    private static <A extends Annotation> @Nullable A annotationOf(
            Class<A> kind, Class<?> objectClass, Class<?> declared) {
        return objectClass.isAnnotationPresent(kind) ? objectClass.getAnnotation(kind) : declared.getAnnotation(kind);
    }

    /**
     * Runs the route's callback, and returns the servlet's security constraint. The server gets that constraint only
     * afterwards, so that the constraint also covers the patterns that the callback adds.
     */
    private static @Nullable ServletSecurityElement configure(
            ServletRegistration.Dynamic registration,
            Route.OfServlet route,
            @Nullable ServletSecurityElement annotated) {
        AtomicReference<@Nullable ServletSecurityElement> security = new AtomicReference<>(annotated);
        Object recording = Proxy.newProxyInstance(
                Routes.class.getClassLoader(),
                new Class<?>[] {ServletRegistration.Dynamic.class},
                (proxy, method, arguments) -> {
                    if (!method.getName().equals("setServletSecurity")) {
                        return Forwarding.call(method, registration, arguments);
                    }
                    security.set((ServletSecurityElement) requireNonNull(arguments[0], "constraint"));
                    return Set.of();
                });
        route.more.accept((ServletRegistration.Dynamic) recording);
        return security.get();
    }

    private void giveConstraintToServer(String servletName) {
        Set<String> taken;
        try {
            taken = ((ServletRegistration.Dynamic) context.getServletRegistration(servletName))
                    .setServletSecurity(constraints.get(servletName));
        } catch (RuntimeException hasNoSecurityHandler) {
            return; // the ConstraintFilter enforces the constraint
        }
        for (String pattern : Objects.requireNonNullElse(taken, Set.<String>of())) {
            if (!ServerConstraints.isIgnored(context, pattern)) {
                overridden.add(pattern);
                RouteProblems.warnOfOverriddenConstraint(instancesOf(servletName).type, pattern);
            }
        }
    }

    private void addConstraintFilter() {
        FilterRegistration.Dynamic added =
                constraints.isEmpty() ? null : context.addFilter("di-constraints", new ConstraintFilter(this));
        if (added != null) {
            added.setAsyncSupported(true);
            added.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
        }
    }
}
