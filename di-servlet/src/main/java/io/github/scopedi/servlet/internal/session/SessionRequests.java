package io.github.scopedi.servlet.internal.session;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.request.SessionObserver;
import io.github.scopedi.servlet.internal.request.SpringSession;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * Learns from the requests what {@link Sessions} cannot learn from a {@link Token}. As long as the server manages all
 * sessions and keeps their tokens, this class leaves the sessions alone.
 */
final class SessionRequests implements SessionObserver {
    private final Sessions sessions;

    SessionRequests(Sessions sessions) {
        this.sessions = sessions;
    }

    @Override
    public void dispatchStarts(Container container, HttpServletRequest request) {
        if (sessions.hasTokensLeftOutOfStore()) {
            HttpSession session = existingSession(request);
            if (session != null) {
                sessions.restoreToken(session, session.getId());
            }
        }
        if (hasExternalSessions()) {
            noteUseOfSpringSession(container, request); // an earlier filter may have loaded the session
        }
    }

    @Override
    public void dispatchEnds(Container container, HttpServletRequest request) {
        if (hasExternalSessions()) {
            // A library other than Spring Session does not show whether the request has used its session, so every
            // request counts as a use.
            noteUse(
                    container,
                    SpringSession.manages(request) ? SpringSession.currentSession(request) : existingSession(request));
        }
    }

    @Override
    public void springSessionChanged(Container container, HttpServletRequest request) {
        if (usesServerSession(container)) {
            throw Problems.sessionReplacedLater();
        }
        noteUseOfSpringSession(container, request);
    }

    @Override
    public void requestWrapped(Container container, HttpServletRequest before, HttpServletRequest after) {
        if (usesServerSession(container)) {
            HttpSession original = existingSession(before);
            // The last condition rules out that another request has ended the session or changed its id just now.
            if (original != null
                    && !Sessions.isSame(original, existingSession(after))
                    && Sessions.isSame(original, existingSession(before))) {
                throw Problems.sessionReplacedLater();
            }
        }
    }

    @Override
    public boolean hasExternalSessions() {
        return sessions.hasExternalSessions();
    }

    /** Returns false for a request that has failed, so that its error page can run. */
    private static boolean usesServerSession(Container container) {
        SessionFinder finder = finderOf(container);
        return finder != null
                && finder.usesServerSession()
                && container.failure().isEmpty();
    }

    private void noteUseOfSpringSession(Container container, HttpServletRequest request) {
        HttpSession session = SpringSession.currentSession(request);
        if (session != null) {
            sessions.restoreLostToken(session);
        }
        noteUse(container, session);
    }

    private void noteUse(Container container, @Nullable HttpSession session) {
        SessionFinder finder = finderOf(container);
        if (finder == null) {
            return;
        }
        finder.reportChanges();
        Sessions.Entry entry = session == null ? null : sessions.existingEntryOf(session);
        if (session != null && entry != null && entry.external) {
            finder.noteUse(session, entry, sessions);
        }
    }

    /** Returns null if the container has closed, as it does when an eager definition fails or the application stops. */
    private static @Nullable SessionFinder finderOf(Container container) {
        var finder = container.tryGet(SessionModule.FINDER);
        return finder.isSuccess() ? finder.value() : null;
    }

    private static @Nullable HttpSession existingSession(HttpServletRequest request) {
        try {
            return request.getSession(false);
        } catch (IllegalStateException endedDuringTheCall) {
            return null;
        }
    }
}
