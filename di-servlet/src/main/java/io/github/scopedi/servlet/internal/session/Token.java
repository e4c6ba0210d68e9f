package io.github.scopedi.servlet.internal.session;

import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionActivationListener;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionBindingListener;
import jakarta.servlet.http.HttpSessionEvent;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that a session holds of its container. It is small and serialisable, as a store may refuse or drop a session for any attribute
 * that is not. It hears of the session's fate itself, since not every engine takes a listener once it is running.
 *
 * <p>Sessions that were stored name this class and its field, so both must stay.
 */
final class Token implements Serializable, HttpSessionBindingListener, HttpSessionActivationListener {
    static final String ATTRIBUTE = "io.github.scopedi.session";

    private static final long serialVersionUID = 1L;

    /** It has a session's id, and so must never reach a log. */
    private final String key;

    /** Null in a copy that a store has made. */
    private transient volatile @Nullable Listener listener;

    /** Hears what becomes of sessions. It is the context attribute {@link #ATTRIBUTE}. */
    interface Listener {
        void ended(Token token);

        void stored(Token token, int secondsToLive);

        void loaded(Token token);

        /** Called when Tomcat removes the token from a valid session, because the session is stored without the token. */
        default void leftOutOfStore(Token token, HttpSession session) {}
    }

    /** Requests that race make equal ones, with no lock. None would do, as each may have an {@code HttpSession} of its own. */
    Token(HttpSession session) {
        this(session.getId(), session.getCreationTime());
    }

    Token(String sessionId, long creationTime) {
        this.key = sessionId + ' ' + creationTime;
    }

    /** Returns false if this token was created for another session. A change of the session's id makes no difference. */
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

    /** Returns whether a session is still going, and has this token or its equal. */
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
            listenerOf(event).ifPresent(found -> found.ended(this));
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
