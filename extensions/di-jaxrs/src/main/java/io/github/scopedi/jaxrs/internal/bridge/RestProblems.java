package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.EngineMember;
import io.github.scopedi.spi.InjectionPoint;

/** The texts of this module's errors. */
public final class RestProblems {
    private RestProblems() {}

    public static DIException unknownEngine(String found) {
        return problem(
                Kind.INVALID,
                "DIFeature does not know this JAX-RS engine, which has " + found + ".",
                "use Jersey with jersey-hk2, or RESTEasy; on any other, take DIFeature out and call DI.get(request, ...)");
    }

    public static DIException noServletContext() {
        return problem(
                Kind.NOT_FOUND,
                "DIFeature finds no ServletContext, so the engine does not run in a web application.",
                "serve it as a servlet or a filter, behind a DIFilter");
    }

    public static DIException noFilter() {
        return problem(
                Kind.NOT_FOUND,
                "DIFeature finds no DIFilter in this web application, so no request would have a container.",
                "call new DIFilter(app).register(servletContext), or map io.github.scopedi.servlet.DIFilter to /* in web.xml");
    }

    public static DIException containerTooLate() {
        return problem(
                Kind.NOT_FOUND,
                "the JAX-RS engine starts before the DIFilter has built the container.",
                "declare the listener io.github.scopedi.servlet.DIListener first in web.xml, or use new DIFilter(app).register(servletContext)");
    }

    public static DIException noRestModule() {
        return problem(
                Kind.NOT_FOUND,
                "DIFeature finds no Rest.module in the application's container.",
                "install Rest.module(...) with your resources and providers");
    }

    public static DIException noFeature(Class<?> type) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " is in a Rest.module, but the JAX-RS application has no DIFeature.",
                "add DIFeature.class to its classes");
    }

    public static DIException serviceFileLost(String name) {
        return problem(
                Kind.INVALID,
                "the engine has not read META-INF/services/" + name + " of di-jaxrs before the application's classes.",
                "merge the service files if you pack one jar, and leave the engine's built-in providers on");
    }

    public static DIException otherDispatcher(Class<?> found) {
        return problem(
                Kind.INVALID,
                "RESTEasy runs a " + found.getName() + ", in which DIFeature cannot see exceptions.",
                "use the default dispatcher, with resteasy.async.job.service.enabled off");
    }

    public static DIException forgotten(Class<?> type, InjectionPoint point) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " needs the container for " + point + ", but has no definition.",
                "add it to Rest.module(...)");
    }

    public static DIException featureListedTwice(Class<?> type, InjectionPoint point) {
        return problem(
                Kind.INVALID,
                "the feature " + type.getName() + " needs the container for " + point
                        + ", but the application lists it for the engine to make.",
                "list it in Rest.module(...) alone");
    }

    public static DIException noImplementation(Class<?> type) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " is in a Rest.module, but it is abstract and nothing defines it.",
                "bind it to an implementation, or list that instead");
    }

    public static DIException providerOfRequest(Class<?> type) {
        return problem(
                Kind.WRONG_SCOPE,
                type.getName()
                        + " goes with a request, which among providers only a plain filter, interceptor or mapper can.",
                "make it a singleton that holds a Provider of what it needs, and call allowNarrowerProviders()");
    }

    public static DIException parameterOfSharedObject(EngineMember member, Scope scope) {
        return problem(
                Kind.WRONG_SCOPE,
                member + " takes a value of one request, but its object is of the scope \"" + scope + "\".",
                "make the class request-scoped, or move the annotation to a parameter of a resource method");
    }

    public static DIException unknownContext(EngineMember member) {
        return problem(
                Kind.NOT_FOUND,
                member + " has @Context, but neither the container nor the engine has such an object.",
                "define it, or take the member out");
    }

    public static DIException engineNotStarted(EngineMember member) {
        return problem(
                Kind.NOT_FOUND,
                member + " is needed before the JAX-RS engine has started.",
                "let the class be made on first use, rather than by an eager definition");
    }

    public static DIException notInEngine() {
        return problem(
                Kind.NOT_FOUND,
                "no JAX-RS engine has this request yet, so its JAX-RS objects and parameters do not exist.",
                "ask for them in a resource or a JAX-RS filter; ahead of those, use the HttpServletRequest");
    }

    static DIException fillingFailed(Class<?> type, Throwable cause) {
        DIException problem = problem(
                Kind.BUILD_FAILED,
                "filling the JAX-RS members of " + type.getName() + " threw "
                        + cause.getClass().getName() + ".",
                "see the cause");
        problem.initCause(cause);
        return problem;
    }

    public static DIException noConstructor(Class<?> type) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " has no constructor that the engine can call, and no definition.",
                "add it to Rest.module(...)");
    }

    private static DIException problem(Kind kind, String what, String fix) {
        return new DIException(kind, what + "\n  fix:  " + fix);
    }
}
