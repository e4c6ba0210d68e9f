package io.github.scopedi.servlet.internal.session;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.errors.SessionProblems;
import io.github.scopedi.servlet.internal.request.ContainerCloser;
import io.github.scopedi.servlet.internal.request.SessionObserver;
import io.github.scopedi.servlet.internal.request.SpringSession;
import io.github.scopedi.servlet.internal.request.Sweeper;
import io.github.scopedi.servlet.internal.server.ServerAdapter;
import io.github.scopedi.servlet.internal.server.TomcatSessionStore;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The containers of one web application's sessions on this node. Each session holds a {@link Token}, which identifies
 * the session's container and normally reports the session's end.
 *
 * <p>Two kinds of session can end without an event, so this class ends their containers at a deadline:
 *
 * <ul>
 *   <li>A session that the server has moved to its store may expire there, or end on another node. The deadline is
 *       removed when the server loads the session again.
 *   <li>An <i>external</i> session comes from a filter, such as Spring Session's, and not from the server. Each request
 *       that uses the session moves the deadline; see {@link SessionRequests}.
 * </ul>
 */
public final class Sessions implements Token.Listener {
    private static final Duration SWEEP_PERIOD = Duration.ofMillis(500);

    /** How long the listeners of an ending session may use a container that was opened for them alone. */
    private static final int LISTENER_SECONDS = 60;

    /** One session's container. */
    static final class Entry {
        final Token token;
        final Container container;
        final boolean external;

        /**
         * The container that the thread had entered when it ended the session, or the thread itself if it had entered
         * none.
         */
        private volatile @Nullable Object endedBy;

        /** The key of this entry in {@link #leftOutOfStore}, if it is in that map. */
        private volatile @Nullable Token storedAs;

        private Entry(Token token, Container container, boolean external) {
            this.token = token;
            this.container = container;
            this.external = external;
        }

        boolean hasEnded() {
            return endedBy != null;
        }

        /**
         * Returns whether the given request has ended the session. A worker that has entered no container is recognised
         * by its thread.
         */
        boolean wasEndedBy(Container request) {
            Object ender = endedBy;
            while (ender instanceof Container entered && entered != request) {
                ender = entered.parent().orElse(null);
            }
            return ender == request || (ender == Thread.currentThread() && ServletSupport.entered(request) == null);
        }
    }

    private final ServletContext context;
    private final Container application;
    private final ServerAdapter server;
    private final ContainerCloser closer;
    private final Sweeper sweeper;
    private final Map<Token, Entry> entries = new ConcurrentHashMap<>();

    /** The {@link System#nanoTime} at which each stored or external session times out. */
    private final Map<Token, Long> deadlines = new ConcurrentHashMap<>();

    /**
     * The tokens that Tomcat has left out when it stored their sessions. The key is a token for the id under which the
     * session was stored, which differs from the original token after {@code changeSessionId}.
     */
    private final Map<Token, Token> leftOutOfStore = new ConcurrentHashMap<>();

    private final EndedTokens endedTokens = new EndedTokens();
    private volatile boolean hasExternalSessions;

    /** Whether {@link #stop} is about to close all containers, so that a session's end no longer needs to. */
    private volatile boolean stopping;

    private Sessions(
            ServletContext context,
            Container application,
            ServerAdapter server,
            ContainerCloser closer,
            ClassLoader loader) {
        this.context = context;
        this.application = application;
        this.server = server;
        this.closer = closer;
        this.sweeper = new Sweeper("scoped-di-sessions", loader, SWEEP_PERIOD, this::endOverdue);
    }

    public static Sessions start(
            ServletContext context,
            Container application,
            ServerAdapter server,
            ContainerCloser closer,
            ClassLoader loader) {
        Sessions sessions = new Sessions(context, application, server, closer, loader);
        context.setAttribute(Token.ATTRIBUTE, sessions);
        TomcatSessionStore.listen(context, sessions::restoreToken);
        return sessions;
    }

    public SessionObserver newObserver() {
        return new SessionRequests(this);
    }

    static Sessions of(ServletContext context) {
        if (context.getAttribute(Token.ATTRIBUTE) instanceof Sessions sessions) {
            return sessions;
        }
        throw Problems.requestNotFiltered();
    }

    /**
     * Returns a session's entry, and creates the entry if this node has none. Returns null if the session has ended.
     */
    @Nullable
    Entry entryOf(HttpSession session, HttpServletRequest request) {
        if (hasTokensLeftOutOfStore()) {
            restoreToken(session, session.getId());
        }
        Token token;
        boolean bound;
        try {
            Object present = session.getAttribute(Token.ATTRIBUTE);
            // The application has copied the attributes of another session, whose end has gone unnoticed.
            if (present instanceof Token copied && !copied.hasCreationTimeOf(session) && isExternal(session, request)) {
                ended(copied);
                present = null;
            }
            bound = present instanceof Token;
            token = present instanceof Token known ? known : new Token(session);
        } catch (IllegalStateException ended) {
            return null;
        }
        Entry known = entries.get(token);
        if (known != null && bound && !known.container.isClosed()) {
            return known;
        }
        token.reportTo(this);
        Entry entry = known != null && !known.container.isClosed() ? known : open(token, isExternal(session, request));
        // Another thread may be ending the session. Either that thread finds the new entry and deletes it, or this
        // thread sees that the session has ended.
        if (isBound(token, session, bound) && !server.isEnding(session)) {
            // A session of the server also looks external once it has ended, so only a valid session counts.
            if (entry.external) {
                hasExternalSessions = true;
            }
            return entry;
        }
        ended(token);
        return null;
    }

    /**
     * Returns a session's container for a listener, and opens the container if this node has none. Unlike
     * {@link #entryOf}, this method accepts a session whose listeners are being told of its end.
     *
     * @param mayReopen whether the session is known to live on, even if an earlier container of the session has ended
     */
    Container containerOf(HttpSession session, boolean external, boolean mayReopen) {
        try {
            if (hasTokensLeftOutOfStore()) {
                restoreToken(session, session.getId());
            }
            Token present = session.getAttribute(Token.ATTRIBUTE) instanceof Token bound
                            && (!external || bound.hasCreationTimeOf(session))
                    ? bound
                    : null;
            Entry known = present == null ? null : entries.get(present);
            if (known != null && !known.container.isClosed()) {
                return known.container;
            }
            Token token = present != null ? present : new Token(session);
            if (mayReopen || !endedTokens.contains(token)) {
                return openForListener(token, present != null, session, external);
            }
        } catch (IllegalStateException ended) {
            // The exception below reports that the session has ended.
        }
        throw SessionProblems.sessionHasEnded();
    }

    private Container openForListener(Token token, boolean bound, HttpSession session, boolean external) {
        token.reportTo(this);
        Entry entry = open(token, external);
        if (!isBound(token, session, bound)) {
            ended(token);
            throw SessionProblems.sessionHasEnded();
        }
        if (external) {
            hasExternalSessions = true;
            endAfter(token, session.getMaxInactiveInterval());
        } else if (server.isEnding(session)) {
            // The thread that ends the session may already have listed the attributes to remove, and would then never
            // unbind the token.
            endAfter(token, LISTENER_SECONDS);
        }
        return entry.container;
    }

    /** Returns the entry that a session already has on this node, or null. */
    @Nullable
    Entry existingEntryOf(HttpSession session) {
        try {
            return session.getAttribute(Token.ATTRIBUTE) instanceof Token token && token.hasCreationTimeOf(session)
                    ? entries.get(token)
                    : null;
        } catch (IllegalStateException ended) {
            return null;
        }
    }

    /**
     * Puts a lost token back into a Spring Session. A parallel request may have overwritten the stored session with an
     * older copy, or async work may have set the token after the session was saved. The application cannot have removed
     * the token, because Spring Session reports that removal, which ends the entry.
     */
    void restoreLostToken(HttpSession springSession) {
        try {
            Entry entry =
                    springSession.getAttribute(Token.ATTRIBUTE) == null ? entries.get(new Token(springSession)) : null;
            if (entry != null) {
                springSession.setAttribute(Token.ATTRIBUTE, entry.token);
            }
        } catch (IllegalStateException ended) {
            // The session has ended, and its container will be deleted at its deadline.
        }
    }

    private static boolean isExternal(HttpSession session, HttpServletRequest request) {
        return session == SpringSession.currentSession(request)
                || (ServerAdapter.innermost(request) instanceof HttpServletRequest own
                        && !isSame(session, own.getSession(false)));
    }

    /** Compares the ids too, because a filter may decorate the server's session. */
    static boolean isSame(HttpSession session, @Nullable HttpSession other) {
        return session == other || (other != null && session.getId().equals(other.getId()));
    }

    boolean hasExternalSessions() {
        return hasExternalSessions;
    }

    /**
     * Opens a session's container. No lock is held while eager objects are created. If two requests of the session
     * race, the request that loses closes its own container and uses the other's.
     */
    private Entry open(Token token, boolean external) {
        Entry fresh = new Entry(token, application.open(Scope.SESSION, none -> {}), external);
        Entry kept =
                requireNonNull(entries.merge(token, fresh, (other, own) -> other.container.isClosed() ? own : other));
        if (kept != fresh) {
            closer.close(fresh.container);
        }
        return kept;
    }

    private static boolean isBound(Token token, HttpSession session, boolean already) {
        try {
            if (!already) {
                session.setAttribute(Token.ATTRIBUTE, token);
            }
        } catch (IllegalStateException ended) {
            return false;
        }
        return token.isIn(session);
    }

    /**
     * Undertow keeps returning a session that another request has ended, until this request tries to end the session
     * too.
     */
    void detachFromRequest(HttpSession ended) {
        try {
            if (server.isEnding(ended)) {
                ended.invalidate();
            }
        } catch (IllegalStateException expected) {
            // The session is invalid already.
        }
    }

    @Override
    public void unbound(Token token, HttpSession session) {
        try {
            endedTokens.add(new Token(session)); // the session's id may have changed since the token was created
        } catch (IllegalStateException invalid) {
            // A listener can learn from the session itself that the session has ended.
        }
        ended(token);
    }

    @Override
    public void ended(Token token) {
        deadlines.remove(token);
        Entry entry = stopping ? null : entries.remove(token);
        if (entry != null) {
            forgetStoredId(entry);
            entry.endedBy = Objects.requireNonNullElse(ServletSupport.entered(application), Thread.currentThread());
            closer.delete(entry.container);
        }
    }

    @Override
    public void stored(Token token, int secondsToLive) {
        endAfter(token, secondsToLive);
    }

    /** Sets or moves a session's deadline. A time-out of zero or less means that the session never expires. */
    void endAfter(Token token, int seconds) {
        if (seconds <= 0) {
            deadlines.remove(token);
        } else if (entries.containsKey(token)) {
            deadlines.put(token, System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds));
            sweeper.request();
        }
    }

    @Override
    public void leftOutOfStore(Token token, HttpSession session) {
        Entry entry = entries.get(token);
        if (entry == null) {
            return;
        }
        Token storedAs = new Token(session);
        if (!storedAs.equals(entry.storedAs)) {
            forgetStoredId(entry);
        }
        entry.storedAs = storedAs;
        leftOutOfStore.put(storedAs, token);
        // Tomcat may be writing only a backup, and then goes on using this session object.
        session.setAttribute(Token.ATTRIBUTE, token);
        endAfter(token, session.getMaxInactiveInterval());
    }

    boolean hasTokensLeftOutOfStore() {
        return !leftOutOfStore.isEmpty();
    }

    /** Gives a session its token back if Tomcat has stored the session without the token, and stops the deadline. */
    void restoreToken(HttpSession session, String storedId) {
        try {
            Object present = session.getAttribute(Token.ATTRIBUTE);
            Token token = present instanceof Token bound
                    ? bound
                    : leftOutOfStore.get(new Token(storedId, session.getCreationTime()));
            Entry entry = token == null ? null : entries.get(token);
            if (token != null && entry != null && entry.storedAs != null) {
                if (present == null) {
                    session.setAttribute(Token.ATTRIBUTE, token);
                }
                loaded(token);
            }
        } catch (IllegalStateException ended) {
            // The session has ended, and its container will be deleted at its deadline.
        }
    }

    private void forgetStoredId(Entry entry) {
        Token storedAs = entry.storedAs;
        if (storedAs != null) {
            leftOutOfStore.remove(storedAs);
        }
    }

    @Override
    public void loaded(Token token) {
        deadlines.remove(token);
    }

    private boolean endOverdue() {
        long now = System.nanoTime();
        List<Map.Entry<Token, Long>> overdue = deadlines.entrySet().stream()
                .filter(deadline -> now - deadline.getValue() >= 0)
                .toList();
        closer.forEach(overdue, deadline -> {
            if (deadlines.remove(deadline.getKey(), deadline.getValue())) {
                endedTokens.add(deadline.getKey());
                ended(deadline.getKey());
            }
        });
        return !deadlines.isEmpty();
    }

    /** Keeps all containers open until {@link #stop}, for the listeners that a stopping server may still call. */
    public void prepareStop() {
        stopping = true;
    }

    /**
     * Closes all containers after the last request. A stopping server reports the end of its sessions late or never.
     */
    public void stop() {
        sweeper.stop();
        closer.forEach(entries.values(), entry -> closer.close(entry.container));
        entries.clear();
        deadlines.clear();
        leftOutOfStore.clear();
        if (context.getAttribute(Token.ATTRIBUTE) == this) {
            context.removeAttribute(Token.ATTRIBUTE);
        }
    }
}
