package io.github.scopedi.servlet.internal.session;

import jakarta.servlet.http.HttpSession;

/** One request's use of an external session. The use restarts the time-out of the session's objects. */
final class ExternalSessionUse {
    final Sessions.Entry entry;

    private final Sessions sessions;
    private final HttpSession session;
    private volatile int timeoutSeconds;

    ExternalSessionUse(Sessions sessions, Sessions.Entry entry, HttpSession session) {
        this.sessions = sessions;
        this.entry = entry;
        this.session = session;
        this.timeoutSeconds = timeoutOf(session);
        sessions.endAfter(entry.token, timeoutSeconds);
    }

    /** Returns the session's time-out in seconds, or one second if another request has just ended the session. */
    private static int timeoutOf(HttpSession session) {
        try {
            return session.getMaxInactiveInterval();
        } catch (IllegalStateException ended) {
            return 1;
        }
    }

    /**
     * Tells {@link Sessions} if the session has ended or has a new time-out. An external session sends no such events.
     */
    void reportChanges() {
        if (entry.hasEnded()) {
            return;
        }
        if (!entry.token.isIn(session)) {
            sessions.ended(entry.token);
            return;
        }
        // An unchanged value is not reported, because a parallel request may have changed its own copy of the session.
        int current = timeoutOf(session);
        if (current != timeoutSeconds) {
            timeoutSeconds = current;
            sessions.endAfter(entry.token, current);
        }
    }
}
