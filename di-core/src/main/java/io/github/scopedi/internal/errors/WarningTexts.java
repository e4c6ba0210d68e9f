package io.github.scopedi.internal.errors;

/** The warnings for something that a class or a definition asks for and that the container ignores. */
public final class WarningTexts {
    private static final String FOR_A_SERVERS_POOL = "if the pool belongs to the server, define it with"
            + " DI.jndi(DataSource.class, name), or add keepOpen() or @Provides(keepOpen = true)";

    private WarningTexts() {}

    static String text(String what, String fix) {
        return what + "\n  fix:  " + fix;
    }

    private static String ignored(String member, String annotation, String why, String fix) {
        return text(annotation + " on " + member + " is ignored, because " + why + ".", fix);
    }

    public static String notIntercepted(String member, String annotation) {
        return ignored(
                member,
                annotation,
                "the container has no interceptors, and does not call annotated methods",
                "do the annotation's work in the method itself, or in a wrapper that you add with decorate");
    }

    public static String notTransactional(String member, String annotation) {
        return text(
                annotation + " on " + member + " is ignored, so the method no longer commits or rolls back by itself."
                        + " Its writes join the transaction of the request. They are rolled back if the request throws or"
                        + " responds with a status of 400 or more, as after a failed login, and they are committed if the"
                        + " caller catches the method's exception. Outside a request, the method has no transaction.",
                "remove the annotation if the request's transaction is what you want, or else run the work in a UnitOfWork");
    }

    public static String optionalWiredOnDemand(String injectionPoint, String type) {
        return text(
                "The optional " + injectionPoint + " gets a new " + type + " from TypeRegistry.ofPackages, although "
                        + type
                        + " has neither @Inject nor a scope annotation. That may switch on a feature by accident.",
                "if " + type + " is wanted, define it or give it an @Inject constructor; if it depends on a setting,"
                        + " define it with a nullable() factory");
    }

    public static String factorySkipped(String className, String method, String error) {
        return text(
                "The registry cannot use the factory method " + className + "." + method + ", because a class that "
                        + className + " mentions does not load (" + error + ").",
                "put the missing class on the class path, move the method to another class, or define the method's"
                        + " return type yourself");
    }

    public static String notProtected(String member, String annotation) {
        return ignored(
                member,
                annotation,
                "the class is not a JAX-RS resource and the container checks no roles, so any caller gets through",
                "move the annotation to the resource that calls this class, use @ServletSecurity on a servlet, or check the role in the method");
    }

    public static String notInjected(String member, String annotation) {
        return ignored(
                member,
                annotation,
                "the annotation belongs to another framework",
                "use @Inject, with @Named for a name or a setting, and add a definition of the injected object"
                        + (annotation.equals("@Resource")
                                ? "; define an object from JNDI with DI.jndi(type, name), or give your own lookup"
                                        + " keepOpen(), so that the container does not close the server's object"
                                : ""));
    }

    public static String unscopedDataSource(String definition) {
        return closedDataSource("The DataSource " + definition
                + " has no scope, so if it is closeable, the container closes it with each request that uses it.");
    }

    public static String shortLivedDataSource(String definition, String scope) {
        return closedDataSource("The DataSource " + definition + " is closed with each container of the scope "
                + Names.quote(scope) + ".");
    }

    private static String closedDataSource(String what) {
        return text(
                what + " If the DataSource is a shared pool, all later users of that pool will fail.",
                FOR_A_SERVERS_POOL + "; if the application creates the pool, make it a singleton");
    }

    public static String closingDataSource(String name) {
        return "Closing the DataSource " + name + ". That is right if the application has created the pool. But "
                + FOR_A_SERVERS_POOL + ".";
    }

    public static String notProvided(String member, String annotation) {
        return ignored(
                member,
                annotation,
                "the annotation belongs to another framework",
                "define the object with a @Provides method of a module; an injected List or Set collects all matching objects");
    }

    public static String appliesToNoInjectionPoint(String member, String annotation) {
        return ignored(
                member,
                annotation,
                "the container cannot tell which injection point the annotation is meant for",
                "put the annotation on a parameter, or on a field with @Inject");
    }

    public static String injectOnDefaultMethod(String method) {
        return ignored(
                method,
                "@Inject",
                "the methods of interfaces are not injected",
                "override the method in the class, with @Inject");
    }

    public static String notAssisted(String point) {
        return ignored(
                point,
                "@Assisted",
                "no assisted factory creates this object",
                "define a factory for the class with Def.assisted, and inject that factory");
    }

    public static String noSessions(String owner, String annotation) {
        return ignored(
                owner,
                "@" + annotation,
                "this container has no session scope, so each injection gets a new object",
                LazyScopeErrors.ADD_SESSIONS);
    }

    public static String unknownScope(String owner, String annotation) {
        return ignored(
                owner,
                "@" + annotation,
                "the annotation is not mapped to a scope, so each injection gets a new object",
                "call scopeAnnotation(" + annotation + ".class, scope), or call in(...) on the definition");
    }

    public static String secondScope(String owner, String annotation, String other) {
        return ignored(owner, annotation, other + " declares another scope", "remove one of the two annotations");
    }

    public static String scopeOfProduct(String product, String annotation) {
        return ignored(
                product, annotation, "an assisted factory creates a new object for each call", "remove the annotation");
    }

    public static String nameTaken(String type, String name) {
        return ignored(
                type,
                "@Named(" + Names.quote(name) + ")",
                "a definition has that name already",
                "rename the class's @Named or the definition");
    }

    public static String neverCreated(String implementation, String factory) {
        return text(
                "No method of " + factory + " creates " + implementation + ".",
                "remove the class from Def.assisted, or add a method that returns the class");
    }

    public static String guiceBindings(String method) {
        return text(
                method + " is not run, so only the @Provides methods of its Guice module are used.",
                "move its bindings to a DIModule, and remove the method");
    }

    public static String typeArgumentsUnknown(String definition, String wanted, Object injectionPoint) {
        return text(
                definition + " is left out of " + injectionPoint + ", because it is not known to be a " + wanted + ".",
                "give the definition its full generic type, as in new Key<" + wanted
                        + ">() {}, or add that key with as(...)");
    }

    public static String closeWithOfManagedResult(String definition) {
        return ignored(
                definition,
                "closeWith",
                "the factory gives its result to manage, which closes the result with close()",
                "remove either the call of manage or closeWith");
    }

    public static String pluginObjectIsNotShared(String type) {
        return text(
                "The plug-in's class " + type + " has a scope, but separate containers have asked the registry for it,"
                        + " and each of them gets an object of its own.",
                "define the class in a container that is above all those that need it");
    }

    public static String preDestroyNeverRuns(String method, String definition) {
        return ignored(
                method,
                "@PreDestroy",
                "the object is the result of the factory of " + definition,
                "add withLifecycle() or @Provides(lifecycle = true); or add keepOpen if other code stops the object");
    }
}
