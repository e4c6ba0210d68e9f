package io.github.scopedi.servlet.internal.session;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.request.ServletModule;
import io.github.scopedi.servlet.internal.request.SpringSession;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * Finds the container of one request's session. The request's container calls {@link #find} for the first
 * session-scoped object, and again for each such object after that session has ended. Only one thread calls
 * {@code find} at a time, which matters because Tomcat would create a session for each thread.
 */
final class SessionFinder implements AutoCloseable {
    private final Container container;
    private volatile Sessions.@Nullable Entry found;

    /** The external session that this request has used last, whether or not the request has asked for its objects. */
    private volatile @Nullable ExternalSessionUse external;

    SessionFinder(Container container) {
        this.container = container;
    }

    Container find() {
        Sessions.Entry earlier = found;
        // If the session's container has closed, this request never held it open: the session ended just after this
        // request had found it.
        Sessions.Entry kept = earlier == null || earlier.container.isClosed() ? null : earlier;
        Sessions.Entry entry;
        try {
            entry = lookUpOrKeep(kept);
        } catch (IllegalStateException sessionEnded) {
            // Another request may end the session at any moment, even during getSession. The second attempt sees that.
            entry = lookUpOrKeep(kept);
        }
        found = entry;
        return entry.container;
    }

    /** Background work cannot call {@code getSession} once its request has ended, so it keeps the entry that it has. */
    private Sessions.Entry lookUpOrKeep(Sessions.@Nullable Entry kept) {
        try {
            return lookUp(kept != null && !kept.wasEndedBy(container) ? kept : null);
        } catch (IllegalStateException e) {
            if (kept == null || !requestHasEnded()) {
                throw e;
            }
            return kept;
        }
    }

    /**
     * Returns the entry of the request's session, and creates a session if necessary.
     *
     * @param fallback the entry of a session that something other than this request has ended. That entry is preferred
     *     to a new session, whose cookie would replace any cookie that the user has received in the meantime.
     */
    private Sessions.Entry lookUp(Sessions.@Nullable Entry fallback) {
        HttpServletRequest request = container.get(HttpServletRequest.class);
        Sessions sessions = Sessions.of(request.getServletContext());
        HttpSession session = sessionOf(request, false);
        if (session != null && fallback != null && fallback.external && fallback.token.isIn(session)) {
            return fallback; // this request has its own copy of the session, which still looks valid
        }
        Sessions.Entry entry = session == null ? null : entryOf(session, request, sessions);
        if (entry != null || fallback != null) {
            return entry != null ? entry : requireNonNull(fallback);
        }
        if (container.get(HttpServletResponse.class).isCommitted()) {
            throw Problems.sessionTooLate();
        }
        if (session != null) {
            sessions.detachFromRequest(session);
        }
        entry = entryOf(requireNonNull(sessionOf(request, true)), request, sessions);
        if (entry == null) {
            throw Problems.sessionEndedAtOnce();
        }
        return entry;
    }

    private static @Nullable HttpSession sessionOf(HttpServletRequest request, boolean create) {
        HttpSession loaded = SpringSession.currentSession(request);
        if (loaded != null) {
            return loaded;
        }
        HttpSession session = request.getSession(create);
        if (session != null && SpringSession.manages(request) && SpringSession.currentSession(request) == null) {
            // This is the server's session, which outlives the user's logout.
            throw Problems.springSessionOutOfReach();
        }
        return session;
    }

    private Sessions.@Nullable Entry entryOf(HttpSession session, HttpServletRequest request, Sessions sessions) {
        Sessions.Entry entry = sessions.entryOf(session, request);
        if (entry != null && entry.external) {
            noteUse(session, entry, sessions);
        }
        return entry;
    }

    /** Restarts the time-out of an external session's objects, and watches the session for the rest of this request. */
    void noteUse(HttpSession session, Sessions.Entry entry, Sessions sessions) {
        ExternalSessionUse earlier = external;
        if (earlier == null || earlier.entry != entry) {
            reportChanges();
            external = new ExternalSessionUse(sessions, entry, session);
        }
    }

    /** Reports whether this request has invalidated its external session, or has changed that session's time-out. */
    void reportChanges() {
        ExternalSessionUse use = external;
        if (use != null) {
            use.reportChanges();
        }
    }

    /** Returns whether this request holds the objects of a session that belongs to the server and has not ended. */
    boolean usesServerSession() {
        Sessions.Entry entry = found;
        return entry != null && !entry.external && !entry.hasEnded();
    }

    private boolean requestHasEnded() {
        try {
            ServletModule.requireRunning(container);
            return false;
        } catch (IllegalStateException ended) {
            return true;
        }
    }

    /** Reports changes once more, because async work may have changed the session after the last dispatch. */
    @Override
    public void close() {
        reportChanges();
    }
}
