package io.github.scopedi.servlet.internal.routes;

import static io.github.scopedi.servlet.internal.routes.Getters.read;
import static io.github.scopedi.servlet.internal.routes.Getters.readAll;
import static io.github.scopedi.servlet.internal.routes.Getters.readNullable;

import jakarta.servlet.ServletContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The URL patterns and HTTP methods for which a server enforces a security constraint. The Servlet API has no method that
 * lists them, so this class asks each server in its own way.
 */
final class ServerConstraints {
    private final Map<String, Predicate<String>> methodsByPattern = new HashMap<>();

    /** Returns the constraints, whether they come from {@code web.xml}, annotations or code. Returns none if in doubt. */
    static ServerConstraints of(ServletContext context) {
        ServerConstraints found = new ServerConstraints();
        String contextClass = context.getClass().getName();
        try {
            if (JettyServlets.isJetty(context)) {
                found.addFromJetty(context);
            } else if (contextClass.startsWith("org.apache.catalina.")) {
                found.addFromTomcat(context);
            } else if (contextClass.startsWith("io.undertow.")) {
                found.addFromUndertow(context);
            }
            return found;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError noSecurityOrUnknownVersion) {
            return new ServerConstraints();
        }
    }

    Set<String> patterns() {
        return methodsByPattern.keySet();
    }

    boolean covers(String pattern, String method) {
        Predicate<String> methods = methodsByPattern.get(pattern);
        return methods != null && methods.test(method);
    }

    void addForAllMethods(String pattern) {
        add(pattern, List.of(), List.of());
    }

    /** A constraint that names no method applies to all methods but those that it omits. */
    private void add(Object pattern, List<?> named, List<?> omitted) {
        methodsByPattern.merge(
                (String) pattern,
                method -> named.isEmpty() ? !omitted.contains(method) : named.contains(method),
                Predicate::or);
    }

    /** Returns whether Jetty's security handler lacks an authenticator, and so refuses every request that needs a role. */
    static boolean jettyCannotAuthenticate(ServletContext context) {
        try {
            Object security = read(read(context, "getContextHandler"), "getSecurityHandler");
            Object authenticator = readNullable(security, "getAuthenticator");
            return authenticator == null
                    || authenticator.getClass().getName().equals("org.eclipse.jetty.security.Authenticator$NoOp");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError noSecurityOrUnknownVersion) {
            return false;
        }
    }

    private void addFromJetty(ServletContext context) throws ReflectiveOperationException {
        Object security = read(read(context, "getContextHandler"), "getSecurityHandler");
        // A handler that is still starting lists a new constraint, but never applies it.
        if (read(security, "isStarted").equals(true)) {
            for (Object mapping : readAll(security, "getConstraintMappings")) {
                Object method = readNullable(mapping, "getMethod");
                Object[] omitted = (Object[]) readNullable(mapping, "getMethodOmissions");
                add(
                        read(mapping, "getPathSpec"),
                        method == null ? List.of() : List.of(method),
                        omitted == null ? List.of() : List.of(omitted));
            }
        }
    }

    private void addFromTomcat(ServletContext context) throws ReflectiveOperationException {
        Object own = read(context.getAttribute("org.apache.catalina.resources"), "getContext");
        if (readNullable(own, "getAuthenticator") != null) {
            for (Object constraint : readAll(own, "findConstraints")) {
                for (Object collection : readAll(constraint, "findCollections")) {
                    for (Object pattern : readAll(collection, "findPatterns")) {
                        add(pattern, readAll(collection, "findMethods"), readAll(collection, "findOmittedMethods"));
                    }
                }
            }
        }
    }

    private void addFromUndertow(ServletContext context) throws ReflectiveOperationException {
        Object info = read(read(context, "getDeployment"), "getDeploymentInfo");
        if (read(info, "isSecurityDisabled").equals(true)) {
            return;
        }
        for (Object constraint : readAll(info, "getSecurityConstraints")) {
            for (Object collection : readAll(constraint, "getWebResourceCollections")) {
                for (Object pattern : readAll(collection, "getUrlPatterns")) {
                    add(pattern, readAll(collection, "getHttpMethods"), readAll(collection, "getHttpMethodOmissions"));
                }
            }
        }
        for (Object servlet : ((Map<?, ?>) read(info, "getServlets")).values()) {
            if (readNullable(servlet, "getServletSecurityInfo") != null) {
                readAll(servlet, "getMappings").forEach(pattern -> addForAllMethods((String) pattern));
            }
        }
        methodsByPattern.remove(""); // Undertow does not apply this pattern's constraint to the path "/"
    }
}
