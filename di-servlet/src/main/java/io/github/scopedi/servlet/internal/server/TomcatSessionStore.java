package io.github.scopedi.servlet.internal.server;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionIdListener;
import jakarta.servlet.http.HttpSessionListener;
import java.util.function.BiConsumer;

/**
 * The workaround for the {@code sessionAttributeNameFilter} and {@code sessionAttributeValueClassNameFilter} of Tomcat
 * 10.1 and 11. Whenever Tomcat stores a session, it removes the attributes that those filters reject from the live
 * session.
 */
public final class TomcatSessionStore {
    private static final String TOMCAT = "org.apache.catalina.";

    private TomcatSessionStore() {}

    /**
     * Returns whether this thread is in Tomcat's code for storing a session. Tomcat sends the same event as when the
     * application removes the attribute, as some logouts do, so only the stack shows the difference.
     */
    public static boolean isStoring(HttpSession session) {
        return session.getClass().getName().startsWith(TOMCAT)
                && StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getMethodName().equals("doWriteObject")
                                        && frame.getClassName().startsWith(TOMCAT)));
    }

    /**
     * Gives a loaded session its token back even if an authenticator or an earlier filter changes the session first.
     *
     * @param restoreToken takes a session, and the id under which the session may have been stored
     */
    public static void listen(ServletContext context, BiConsumer<HttpSession, String> restoreToken) {
        if (context.getClass().getName().startsWith(TOMCAT)) {
            try {
                context.addListener(new Restorer(restoreToken));
            } catch (IllegalStateException | UnsupportedOperationException tooLate) {
                // The session still gets its token back when its next request reaches the filter.
            }
        }
    }

    private static final class Restorer implements HttpSessionListener, HttpSessionIdListener {
        private final BiConsumer<HttpSession, String> restoreToken;

        Restorer(BiConsumer<HttpSession, String> restoreToken) {
            this.restoreToken = restoreToken;
        }

        /** Tomcat's {@code PersistentManager} announces a loaded session as a new session. */
        @Override
        public void sessionCreated(HttpSessionEvent event) {
            restoreToken.accept(event.getSession(), event.getSession().getId());
        }

        @Override
        public void sessionIdChanged(HttpSessionEvent event, String oldId) {
            restoreToken.accept(event.getSession(), oldId);
        }

        /** Tomcat unbinds the attributes afterwards, so the token still reports the end. */
        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            restoreToken.accept(event.getSession(), event.getSession().getId());
        }
    }
}
