package io.github.scopedi.servlet.internal.errors;

import static io.github.scopedi.internal.errors.Names.quote;
import static io.github.scopedi.servlet.internal.errors.Problems.problem;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.errors.Names;
import java.util.Collection;
import java.util.stream.Collectors;

/** Creates the errors and warnings about the servlets, filters and listeners of {@code DI.web()}. */
public final class RouteProblems {
    private static final String LISTENER = "io.github.scopedi.servlet.DIListener";

    private RouteProblems() {}

    public static DIException badPattern(String pattern) {
        return problem(
                Kind.INVALID,
                quote(pattern) + " is not a URL pattern.",
                "write an exact path such as /notes, a prefix such as /notes/*, or an extension such as *.pdf");
    }

    public static DIException patternTaken(String pattern, Class<?> type) {
        return problem(
                Kind.DUPLICATE,
                "the pattern " + quote(pattern) + " is taken by another servlet, so " + type.getName()
                        + " cannot serve it.",
                "remove the other servlet's mapping, or choose another pattern");
    }

    public static DIException differentInitParameters(Class<?> filter) {
        return problem(
                Kind.INVALID,
                "two routes give " + filter.getName()
                        + " different init parameters, but one object serves both routes.",
                "give both routes the same parameters, or map a subclass of the filter for one of the routes");
    }

    public static DIException contextListener(Class<?> type) {
        return problem(
                Kind.INVALID,
                type.getName()
                        + " is a ServletContextListener, which cannot be added once the application is starting.",
                "define the class as an eager object that starts in init() and stops in close()");
    }

    public static DIException noListener(Class<?> type) {
        return problem(
                Kind.INVALID,
                type.getName() + " has none of the listener interfaces that a server calls.",
                "implement an interface for requests, sessions or attributes, such as ServletRequestListener");
    }

    public static DIException wrongScope(Class<?> type, Scope scope, String allowed) {
        return problem(
                Kind.INVALID,
                type.getName() + " is in the scope " + quote(scope.name()) + ", or depends on an object of that scope.",
                "make the class " + allowed);
    }

    public static DIException notRegistered() {
        return problem(
                Kind.INVALID,
                "the container has routes of DI.web(), but they have not been added to the server.",
                "declare the listener " + LISTENER + " in web.xml, or use new DIFilter(app).register(servletContext)");
    }

    public static DIException tooLate(RuntimeException cause) {
        return Problems.causedBy(
                cause,
                Kind.INVALID,
                "the server does not accept the routes of DI.web().",
                "add the routes from an initializer, or from a listener that web.xml declares, such as " + LISTENER);
    }

    public static DIException listenerHasNoContainer() {
        return problem(
                Kind.NOT_FOUND,
                "DIListener finds no application container.",
                "declare a DIFilter with the init parameter \"modules\"");
    }

    public static DIException constraintUnseen(Class<?> created, Class<?> declared) {
        return problem(
                Kind.INVALID,
                created.getName() + " has a @ServletSecurity annotation that was not known when the route for "
                        + declared.getName() + " was added.",
                "pass the subclass to serve(), or set the constraint on the route's registration");
    }

    public static void warnOfMissingMapping(String filter, Collection<String> patterns) {
        Problems.log(
                System.Logger.Level.WARNING,
                "No mapping of DIFilter " + quote(filter) + " covers the routes at "
                        + patterns.stream().map(Names::quote).collect(Collectors.joining(", "))
                        + ". Their requests have no container, so a route that needs an object of the request responds"
                        + " with 500. Add <filter-mapping><filter-name>" + Names.escape(filter)
                        + "</filter-name><url-pattern>/*</url-pattern></filter-mapping> to web.xml.",
                null);
    }

    public static void warnOfHiddenConstraint(Class<?> type, String pattern) {
        Problems.log(
                System.Logger.Level.WARNING,
                "The security constraint of " + type.getName() + " may not apply to " + quote(pattern)
                        + ", because the constraint for \"/*\" matches every request better."
                        + " Map the servlet to an exact path or to a path prefix.",
                null);
    }

    public static void warnOfOverriddenConstraint(Class<?> type, String pattern) {
        Problems.log(
                System.Logger.Level.WARNING,
                "The security constraint of " + type.getName() + " does not apply to " + quote(pattern)
                        + ", because web.xml has a constraint for that pattern.",
                null);
    }
}
