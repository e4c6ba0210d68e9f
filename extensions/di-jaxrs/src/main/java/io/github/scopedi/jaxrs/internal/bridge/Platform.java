package io.github.scopedi.jaxrs.internal.bridge;

/** Inspects the class path and the module path. This class can be loaded even without the Servlet API. */
public final class Platform {
    private Platform() {}

    /**
     * Lets this module read the module of a JAX-RS implementation's class, and the other modules of that layer. This
     * module cannot require the implementations, because their module names change from version to version.
     */
    public static void readModulesOf(Class<?> ofImplementation) {
        Module own = Platform.class.getModule();
        Module implementation = ofImplementation.getModule();
        own.addReads(implementation);
        if (implementation.getLayer() != null) {
            implementation.getLayer().modules().forEach(own::addReads);
        }
    }

    /** Works like {@link #readModulesOf}, for a caller that cannot refer to a class of the implementation yet. */
    public static void readModuleOf(String className) {
        try {
            readModulesOf(Class.forName(className, false, Platform.class.getClassLoader()));
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns whether the Servlet API is on the class path. Without that API, most classes of this module cannot load. */
    public static boolean hasServletApi() {
        return has("jakarta.servlet.ServletContext");
    }

    /**
     * A container is built before any JAX-RS application starts, so only the class path can tell which implementation
     * will run.
     */
    static boolean hasOnlyResteasy() {
        return has("org.jboss.resteasy.core.SynchronousDispatcher") && !hasJersey();
    }

    public static boolean hasJersey() {
        return has("org.glassfish.jersey.server.ApplicationHandler");
    }

    private static boolean has(String className) {
        try {
            Class.forName(className, false, Platform.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError e) {
            return false;
        }
    }
}
