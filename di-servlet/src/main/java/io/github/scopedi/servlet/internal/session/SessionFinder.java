package io.github.scopedi.servlet.internal.session;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.request.ServletModule;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * Finds one request's session. It is asked once, and again at each get after that session has ended. The container lets one thread
 * ask at a time, which matters: Tomcat would start a session for each.
 */
final class SessionFinder {
    private final Container container;
    private volatile Sessions.@Nullable Entry found;

    SessionFinder(Container container) {
        this.container = container;
    }

    Container find() {
        Sessions.Entry earlier = found;
        // One that has closed was never held: the session ended between the finding and the holding.
        Sessions.Entry kept = earlier == null || earlier.container.isClosed() ? null : earlier;
        Sessions.Entry entry;
        try {
            entry = lookOrKeep(kept);
        } catch (IllegalStateException overtaken) {
            // A session may end during a look, even within the engine's getSession. The next look sees that it has.
            entry = lookOrKeep(kept);
        }
        found = entry;
        return entry.container;
    }

    /** Work that outlasts its request can look no more, and stays with what it has. */
    private Sessions.Entry lookOrKeep(Sessions.@Nullable Entry kept) {
        try {
            return ofRequest(kept != null && !kept.wasEndedBy(container) ? kept : null);
        } catch (IllegalStateException e) {
            if (kept == null || !hasEnded()) {
                throw e;
            }
            return kept;
        }
    }

    /** Takes what to stay with rather than start a session, whose cookie would replace one that the user has got meanwhile. */
    private Sessions.Entry ofRequest(Sessions.@Nullable Entry rather) {
        HttpServletRequest request = container.get(HttpServletRequest.class);
        Sessions sessions = Sessions.of(request.getServletContext());
        HttpSession session = request.getSession(false);
        Sessions.Entry entry = session == null ? null : sessions.entryOf(session);
        if (entry != null || rather != null) {
            return entry != null ? entry : requireNonNull(rather);
        }
        if (container.get(HttpServletResponse.class).isCommitted()) {
            throw Problems.sessionTooLate();
        }
        if (session != null) {
            sessions.letGo(session);
        }
        entry = sessions.entryOf(request.getSession(true));
        if (entry == null) {
            throw Problems.sessionEndedAtOnce();
        }
        return entry;
    }

    private boolean hasEnded() {
        try {
            ServletModule.requireRunning(container);
            return false;
        } catch (IllegalStateException ended) {
            return true;
        }
    }
}
