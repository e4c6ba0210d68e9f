package io.github.scopedi.servlet.internal.session;

import io.github.scopedi.servlet.internal.server.TomcatSessionStore;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionActivationListener;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionBindingListener;
import jakarta.servlet.http.HttpSessionEvent;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The session attribute that identifies a session's container. The token is small and serialisable, because a session
 * store may refuse or drop a session that has any other kind of attribute. The token listens to the session's events
 * itself, because not every server accepts a new listener once filters are starting.
 *
 * <p>Stored sessions name this class and its field, so neither may be moved or renamed.
 */
final class Token implements Serializable, HttpSessionBindingListener, HttpSessionActivationListener {
    static final String ATTRIBUTE = "io.github.scopedi.session";

    private static final long serialVersionUID = 1L;

    /** The key contains a session id, so it must never be logged. */
    private final String key;

    /** Null in a token that has been deserialised. */
    private transient volatile @Nullable Listener listener;

    /**
     * Receives the events of all tokens. A deserialised token finds its listener in the context attribute {@link
     * #ATTRIBUTE}.
     */
    interface Listener {
        void ended(Token token);

        /** Called when the token is removed from its session, which ends the session's container. */
        default void unbound(Token token, HttpSession session) {
            ended(token);
        }

        void stored(Token token, int secondsToLive);

        void loaded(Token token);

        /**
         * Called when Tomcat removes the token from a valid session, because the session is stored without the token.
         */
        default void leftOutOfStore(Token token, HttpSession session) {}
    }

    /**
     * Creates the token for a session. Two requests of one session create equal tokens, so they need no lock. There
     * would be nothing to lock on, because each request may have its own {@code HttpSession} object.
     */
    Token(HttpSession session) {
        this(session.getId(), session.getCreationTime());
    }

    Token(String sessionId, long creationTime) {
        this.key = sessionId + ' ' + creationTime;
    }

    /**
     * Returns false if this token was created for another session. A change of the session's id makes no difference.
     */
    boolean hasCreationTimeOf(HttpSession session) {
        return key.endsWith(" " + session.getCreationTime());
    }

    void reportTo(Listener given) {
        listener = given;
    }

    private Optional<Listener> listenerOf(HttpSessionEvent event) {
        return Optional.ofNullable(listener)
                .or(() -> event.getSession().getServletContext().getAttribute(ATTRIBUTE) instanceof Listener found
                        ? Optional.of(found)
                        : Optional.empty());
    }

    /** Returns whether a session is still valid and holds this token or an equal token. */
    boolean isIn(HttpSession session) {
        try {
            return equals(session.getAttribute(ATTRIBUTE));
        } catch (IllegalStateException ended) {
            return false;
        }
    }

    @Override
    public void valueUnbound(HttpSessionBindingEvent event) {
        HttpSession session = event.getSession();
        if (TomcatSessionStore.isStoring(session)) {
            listenerOf(event).ifPresent(found -> found.leftOutOfStore(this, session));
        } else if (!isIn(session)) { // otherwise a racing request has replaced this token by an equal token
            listenerOf(event).ifPresent(found -> found.unbound(this, session));
        }
    }

    @Override
    public void sessionWillPassivate(HttpSessionEvent event) {
        listenerOf(event)
                .ifPresent(found -> found.stored(this, event.getSession().getMaxInactiveInterval()));
    }

    @Override
    public void sessionDidActivate(HttpSessionEvent event) {
        listenerOf(event).ifPresent(found -> found.loaded(this));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Token token && key.equals(token.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }

    @Override
    public String toString() {
        return "The token of a session's container";
    }
}
