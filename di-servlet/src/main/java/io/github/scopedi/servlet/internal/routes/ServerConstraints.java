package io.github.scopedi.servlet.internal.routes;

import static io.github.scopedi.servlet.internal.routes.Getters.read;
import static io.github.scopedi.servlet.internal.routes.Getters.readAll;
import static io.github.scopedi.servlet.internal.routes.Getters.readNullable;

import jakarta.servlet.ServletContext;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Asks a server for which URL patterns it enforces a security constraint. The Servlet API has no method for that. */
final class ServerConstraints {
    private ServerConstraints() {}

    /** Returns the patterns, whether they come from {@code web.xml}, annotations or code. Returns none if in doubt. */
    static Set<String> enforcedPatterns(ServletContext context) {
        Set<String> patterns = new HashSet<>();
        String contextClass = context.getClass().getName();
        try {
            if (JettyServlets.isJetty(context)) {
                addFromJetty(context, patterns);
            } else if (contextClass.startsWith("org.apache.catalina.")) {
                addFromTomcat(context, patterns);
            } else if (contextClass.startsWith("io.undertow.")) {
                addFromUndertow(context, patterns);
            }
            return patterns;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError noSecurityOrUnknownVersion) {
            return Set.of();
        }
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

    private static void addFromJetty(ServletContext context, Set<String> patterns) throws ReflectiveOperationException {
        Object security = read(read(context, "getContextHandler"), "getSecurityHandler");
        // A handler that is still starting lists a new constraint, but never applies it.
        if (read(security, "isStarted").equals(true)) {
            for (Object mapping : readAll(security, "getConstraintMappings")) {
                patterns.add((String) read(mapping, "getPathSpec"));
            }
        }
    }

    private static void addFromTomcat(ServletContext context, Set<String> patterns)
            throws ReflectiveOperationException {
        Object own = read(context.getAttribute("org.apache.catalina.resources"), "getContext");
        if (readNullable(own, "getAuthenticator") != null) {
            for (Object constraint : readAll(own, "findConstraints")) {
                for (Object collection : readAll(constraint, "findCollections")) {
                    readAll(collection, "findPatterns").forEach(pattern -> patterns.add((String) pattern));
                }
            }
        }
    }

    private static void addFromUndertow(ServletContext context, Set<String> patterns)
            throws ReflectiveOperationException {
        Object info = read(read(context, "getDeployment"), "getDeploymentInfo");
        if (read(info, "isSecurityDisabled").equals(true)) {
            return;
        }
        for (Object constraint : readAll(info, "getSecurityConstraints")) {
            for (Object collection : readAll(constraint, "getWebResourceCollections")) {
                readAll(collection, "getUrlPatterns").forEach(pattern -> patterns.add((String) pattern));
            }
        }
        for (Object servlet : ((Map<?, ?>) read(info, "getServlets")).values()) {
            if (readNullable(servlet, "getServletSecurityInfo") != null) {
                readAll(servlet, "getMappings").forEach(pattern -> patterns.add((String) pattern));
            }
        }
        patterns.remove(""); // Undertow does not apply this pattern's constraint to the path "/"
    }
}
