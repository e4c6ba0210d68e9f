package io.github.scopedi.jaxrs.internal.bridge;

import io.github.scopedi.DIException;
import io.github.scopedi.DIException.Kind;
import io.github.scopedi.Scope;
import io.github.scopedi.jaxrs.internal.model.JaxrsMember;
import io.github.scopedi.spi.InjectionPoint;
import org.jspecify.annotations.Nullable;

/** The texts of this module's errors and warnings. */
public final class RestProblems {
    private RestProblems() {}

    public static DIException unknownImplementation(String found) {
        return problem(
                Kind.INVALID,
                "DIFeature does not support the JAX-RS implementation that has the class " + found + ".",
                "use Jersey with jersey-hk2, or RESTEasy; otherwise remove DIFeature and call DI.get(request, ...)");
    }

    public static DIException noServletContext() {
        return problem(
                Kind.NOT_FOUND,
                "DIFeature finds no ServletContext, so the JAX-RS application does not run in a servlet container.",
                "run the application as a servlet or a servlet filter behind a DIFilter, or remove DIFeature");
    }

    static DIException noFilter() {
        return problem(
                Kind.NOT_FOUND,
                "DIFeature finds no DIFilter in this web application, so no request would have a container.",
                "call new DIFilter(app).register(servletContext), or map io.github.scopedi.servlet.DIFilter to /* in web.xml");
    }

    static DIException containerTooLate() {
        return problem(
                Kind.NOT_FOUND,
                "The JAX-RS application starts before the DIFilter has built the container.",
                "declare the listener io.github.scopedi.servlet.DIListener first in web.xml, or use new DIFilter(app).register(servletContext)");
    }

    static DIException noRestModule() {
        return problem(
                Kind.NOT_FOUND,
                "DIFeature finds no Rest.module in the application's container.",
                "install Rest.module(...) with your resources and providers");
    }

    public static DIException noFeature(Class<?> type) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " is in a Rest.module, but the JAX-RS application has no DIFeature.",
                "add DIFeature.class to the application's classes");
    }

    public static DIException serviceFileLost(String name) {
        return problem(
                Kind.INVALID,
                "The JAX-RS implementation has not read the file META-INF/services/" + name + " of di-jaxrs.",
                "merge the service files if you pack one jar, and leave the implementation's built-in providers on");
    }

    public static DIException otherDispatcher(Class<?> found) {
        return problem(
                Kind.INVALID,
                "RESTEasy uses the dispatcher " + found.getName() + ", in which DIFeature cannot see exceptions.",
                "use the default dispatcher, with resteasy.async.job.service.enabled off");
    }

    static DIException notDefined(Class<?> type, InjectionPoint point) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " needs the container for " + point + ", but the container does not create the class.",
                "add the class to Rest.module(...)");
    }

    public static DIException featureListedTwice(Class<?> type, InjectionPoint point) {
        return problem(
                Kind.INVALID,
                "The feature " + type.getName() + " needs the container for " + point
                        + ", but the application also lists the feature for the JAX-RS implementation to create.",
                "list the feature in Rest.module(...) alone");
    }

    static DIException abstractClass(Class<?> type) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " is in a Rest.module, but it is abstract and has no definition.",
                "bind the type to an implementation, or list the implementation instead");
    }

    public static DIException cannotScan(String packageName) {
        return problem(
                Kind.INVALID,
                "Rest.module cannot scan the package " + packageName + ", because only Jersey offers a scan.",
                "give Rest.module a registry that @GenerateRegistry generates, instead of TypeRegistry.ofPackages");
    }

    static DIException nothingInPackage(@Nullable String packageName) {
        return problem(
                Kind.NOT_FOUND,
                "Rest.module finds no public class with @Path or @Provider in "
                        + (packageName == null ? "the registry." : "the package " + packageName + "."),
                "check the spelling of the package, and that the registry includes it");
    }

    static DIException cannotLoad(String className, LinkageError cause) {
        DIException problem = problem(
                Kind.INVALID,
                "The resource or provider " + className + " cannot be loaded (" + cause + ").",
                "put the missing class on the class path, or exclude the package from the registry");
        problem.initCause(cause);
        return problem;
    }

    static DIException providerOfRequest(Class<?> type) {
        return problem(
                Kind.WRONG_SCOPE,
                "The provider " + type.getName()
                        + " has a narrower scope than the application, but JAX-RS keeps one object of this"
                        + " provider for all requests. A provider can have such a scope only if it is nothing but"
                        + " a filter, an interceptor or an exception mapper.",
                "make the class a singleton that injects a Provider of what it needs,"
                        + " and call allowNarrowerProviders()");
    }

    static DIException parameterOfSharedObject(JaxrsMember member, Scope scope) {
        return problem(
                Kind.WRONG_SCOPE,
                member + " takes a value of one request, but its object has the scope \"" + scope + "\".",
                "make the class request-scoped, or move the annotation to a parameter of a resource method");
    }

    static DIException unknownContext(JaxrsMember member) {
        return problem(
                Kind.NOT_FOUND,
                "Neither the container nor the JAX-RS implementation has an object for " + member + ".",
                "define the type, or remove the member");
    }

    static DIException jaxrsNotStarted(JaxrsMember member) {
        return problem(
                Kind.NOT_FOUND,
                member + " is needed before the JAX-RS application has started.",
                "let the container create the class on first use, and not for an eager definition");
    }

    static DIException requestNotInJaxrs() {
        return problem(
                Kind.NOT_FOUND,
                "This request has not reached JAX-RS, so its JAX-RS contexts and parameters do not exist.",
                "use the contexts and parameters in a resource or a JAX-RS filter,"
                        + " and the HttpServletRequest before that");
    }

    static DIException noCurrentRequest() {
        return problem(
                Kind.WRONG_SCOPE,
                "An object of the current request is needed, but JAX-RS is serving no request on this thread.",
                "get the object in the resource, and pass it to the other thread");
    }

    public static DIException onOtherThread(JaxrsMember member) {
        return problem(
                Kind.WRONG_SCOPE,
                member + " is needed on a thread on which Jersey is not serving the request.",
                "get the object in the resource, and pass it to the other thread");
    }

    static DIException injectionFailed(Class<?> type, Throwable cause) {
        DIException problem = problem(
                Kind.BUILD_FAILED,
                "Injecting the JAX-RS members of " + type.getName() + " threw "
                        + cause.getClass().getName() + ".",
                "see the cause");
        problem.initCause(cause);
        return problem;
    }

    public static DIException noConstructor(Class<?> type) {
        return problem(
                Kind.NOT_FOUND,
                type.getName() + " has no constructor that RESTEasy can call, and no definition.",
                "add the class to Rest.module(...)");
    }

    static String nullContext(JaxrsMember member) {
        return member + " has @Context, but neither the container nor the JAX-RS implementation has such an object,"
                + " so the value is null.";
    }

    public static String hk2Lifecycle(Class<?> type) {
        return type.getName()
                + " implements HK2's PostConstruct or PreDestroy interface, which the container does not call."
                + " Use the annotations @PostConstruct and @PreDestroy instead.";
    }

    static String boundOnlyDynamically(Class<?> type) {
        return type.getName() + " has @Provider, but runs only for the methods to which a DynamicFeature binds it."
                + " To run it for every method, also list it in the JAX-RS application. Otherwise remove @Provider.";
    }

    static String featureActsOnce(Class<?> feature) {
        return feature.getName() + " registers less when it is called for a method again. DIFeature calls each"
                + " DynamicFeature in advance to find out which filters of Rest.module it binds, and so has to repeat"
                + " the registrations of the first call. Have the feature register the same on every call.";
    }

    public static String boundTooLate(Class<?> type) {
        return "A DynamicFeature binds " + type.getName()
                + " to a method that was unknown at deployment, so Rest.module has"
                + " already registered the class for every method. If that is wrong, remove the class from Rest.module.";
    }

    private static DIException problem(Kind kind, String what, String fix) {
        return new DIException(kind, what + "\n  fix:  " + fix);
    }
}
