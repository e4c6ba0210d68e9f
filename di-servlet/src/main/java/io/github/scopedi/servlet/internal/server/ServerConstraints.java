package io.github.scopedi.servlet.internal.server;

import static io.github.scopedi.servlet.internal.server.Getters.read;
import static io.github.scopedi.servlet.internal.server.Getters.readAll;
import static io.github.scopedi.servlet.internal.server.Getters.readNullable;

import jakarta.servlet.ServletContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The URL patterns and HTTP methods for which a server enforces a security constraint, and the roles that the
 * application declares. The Servlet API has no method that lists them, so this class asks each server in its own way.
 */
public final class ServerConstraints {
    private final Map<String, Predicate<String>> methodsByPattern = new HashMap<>();
    private final Set<String> declaredRoles = new HashSet<>();

    /**
     * Returns the constraints, whether they come from {@code web.xml}, annotations or code. The result is empty if the
     * server's constraints cannot be read.
     */
    public static ServerConstraints of(ServletContext context) {
        ServerConstraints found = new ServerConstraints();
        String contextClass = context.getClass().getName();
        try {
            if (JettyServlets.isJetty(context)) {
                found.addFromJetty(context);
            } else if (contextClass.startsWith("org.apache.catalina.")) {
                found.addFromTomcat(context);
            } else if (UndertowDeployment.isUndertow(context)) {
                found.addFromUndertow(context);
            }
            return found;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError noSecurityOrUnknownVersion) {
            return new ServerConstraints();
        }
    }

    public Set<String> patterns() {
        return methodsByPattern.keySet();
    }

    /** Returns the roles of the application, without the wildcards that a server may list among them. */
    public Set<String> declaredRoles() {
        return declaredRoles;
    }

    /**
     * Returns whether the server accepts a constraint for this pattern, and then applies the constraint to no request.
     */
    public static boolean isIgnored(ServletContext context, String pattern) {
        return pattern.isEmpty() && UndertowDeployment.isUndertow(context);
    }

    public boolean covers(String pattern, String method) {
        Predicate<String> methods = methodsByPattern.get(pattern);
        return methods != null && methods.test(method);
    }

    public void addForAllMethods(String pattern) {
        add(pattern, List.of(), List.of());
    }

    private void addRoles(List<?> roles) {
        roles.forEach(role -> declaredRoles.add((String) role));
        declaredRoles.removeAll(Set.of("*", "**"));
    }

    /** A constraint that names no method applies to all methods but those that it omits. */
    private void add(Object pattern, List<?> named, List<?> omitted) {
        methodsByPattern.merge(
                (String) pattern,
                method -> named.isEmpty() ? !omitted.contains(method) : named.contains(method),
                Predicate::or);
    }

    /**
     * Returns whether Jetty's security handler lacks an authenticator, and so refuses every request that needs a role.
     */
    public static boolean jettyCannotAuthenticate(ServletContext context) {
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
        addRoles(readAll(security, "getKnownRoles"));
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
        addRoles(readAll(own, "findSecurityRoles"));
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
        addRoles(readAll(info, "getSecurityRoles"));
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
        methodsByPattern.keySet().removeIf(pattern -> isIgnored(context, pattern));
    }
}
