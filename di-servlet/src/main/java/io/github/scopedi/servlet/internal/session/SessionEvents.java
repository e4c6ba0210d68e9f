package io.github.scopedi.servlet.internal.session;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.errors.SessionProblems;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionEvent;
import java.util.List;

/**
 * Finds a session's container for a listener. The request on the listener's thread cannot be used for that. There is no
 * request at a time-out, the request may be another user's, and the server may not have attached a new session to the
 * request yet.
 */
public final class SessionEvents {
    private static final List<String> SERVER_PACKAGES =
            List.of("org.apache.catalina.", "org.eclipse.jetty.", "io.undertow.");

    private SessionEvents() {}

    /**
     * Implements {@code DI.session}. A session whose class is not from a known server may end without an event, so it is
     * treated as a session that is managed outside the server, like one of Spring Session.
     */
    public static Container containerOf(HttpSession session) {
        boolean external = SERVER_PACKAGES.stream().noneMatch(session.getClass().getName()::startsWith);
        return sessionsOf(session).containerOf(session, external, false);
    }

    /**
     * Makes the providers on this thread return the objects of an event's session, until the result is closed.
     *
     * @param method the name of the listener's method
     */
    public static Container.Entered bind(Container application, HttpSessionEvent event, String method) {
        HttpSession session = event.getSession();
        // Undertow tells the listeners of the token's removal before it tells the token.
        boolean tokenIsGone = method.equals("attributeRemoved")
                && event instanceof HttpSessionBindingEvent removal
                && Token.ATTRIBUTE.equals(removal.getName());
        boolean mayBeEnding = method.equals("sessionDestroyed") || method.equals("attributeRemoved");
        return ServletSupport.bindLazyScope(application, Scope.SESSION, method.equals("sessionCreated"), () -> {
            if (tokenIsGone) {
                throw SessionProblems.sessionHasEnded();
            }
            return sessionsOf(session).containerOf(session, false, !mayBeEnding);
        });
    }

    private static Sessions sessionsOf(HttpSession session) {
        if (session.getServletContext().getAttribute(Token.ATTRIBUTE) instanceof Sessions sessions) {
            return sessions;
        }
        throw SessionProblems.noSessionScope();
    }
}
