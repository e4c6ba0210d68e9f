package io.github.scopedi.servlet.internal.session;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Scope;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.engine.Engine;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.request.Closer;
import io.github.scopedi.servlet.internal.request.Sweeper;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The containers of one web application's sessions on this node. A {@link Token} in each session leads here, and tells of its end. A
 * session that is only in a store may end with no word, or on another node, so for those it keeps the time itself.
 */
public final class Sessions implements Token.Listener {
    private static final Duration SWEEP_PERIOD = Duration.ofMillis(500);

    /** One session's container. */
    static final class Entry {
        final Container container;

        /** The container that was entered as the session ended, or else the thread. */
        private volatile @Nullable Object endedBy;

        private Entry(Container container) {
            this.container = container;
        }

        /** Returns whether this request has ended the session. Of a worker that has entered nothing, only the thread is known. */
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
    private final Engine engine;
    private final Closer closer;
    private final Sweeper sweeper;
    private final Map<Token, Entry> entries = new ConcurrentHashMap<>();

    /** For each session that is only stored, the {@link System#nanoTime} at which it times out. */
    private final Map<Token, Long> deadlines = new ConcurrentHashMap<>();

    private Sessions(ServletContext context, Container application, Engine engine, Closer closer, ClassLoader loader) {
        this.context = context;
        this.application = application;
        this.engine = engine;
        this.closer = closer;
        this.sweeper = new Sweeper("scoped-di-sessions", loader, SWEEP_PERIOD, this::endOverdue);
    }

    public static Sessions start(
            ServletContext context, Container application, Engine engine, Closer closer, ClassLoader loader) {
        Sessions sessions = new Sessions(context, application, engine, closer, loader);
        context.setAttribute(Token.ATTRIBUTE, sessions);
        return sessions;
    }

    static Sessions of(ServletContext context) {
        if (context.getAttribute(Token.ATTRIBUTE) instanceof Sessions sessions) {
            return sessions;
        }
        throw Problems.requestNotFiltered();
    }

    /** Returns a session's entry, which is made now if it has none on this node; or null if the session has ended. */
    @Nullable
    Entry entryOf(HttpSession session) {
        Token token;
        boolean bound;
        try {
            Object present = session.getAttribute(Token.ATTRIBUTE);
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
        Entry entry = known != null && !known.container.isClosed() ? known : open(token);
        // In this order, either the session's end finds the entry, or it is seen here that it has come.
        if (isBound(token, session, bound)) {
            return entry;
        }
        ended(token);
        return null;
    }

    /** No lock is held around eager objects, so of two that race, one container is closed again. */
    private Entry open(Token token) {
        Entry fresh = new Entry(application.open(Scope.SESSION, none -> {}));
        Entry kept =
                requireNonNull(entries.merge(token, fresh, (other, own) -> other.container.isClosed() ? own : other));
        if (kept != fresh) {
            closer.close(fresh.container);
        }
        return kept;
    }

    private boolean isBound(Token token, HttpSession session, boolean already) {
        try {
            if (!already) {
                session.setAttribute(Token.ATTRIBUTE, token);
            }
        } catch (IllegalStateException ended) {
            return false;
        }
        return token.isIn(session) && !engine.isEnding(session);
    }

    /** Undertow goes on giving a request a session that somebody else has ended, until the request has tried to end it too. */
    void letGo(HttpSession ended) {
        try {
            if (engine.isEnding(ended)) {
                ended.invalidate();
            }
        } catch (IllegalStateException already) { // As expected.
        }
    }

    @Override
    public void ended(Token token) {
        deadlines.remove(token);
        Entry entry = entries.remove(token);
        if (entry != null) {
            entry.endedBy = Objects.requireNonNullElse(ServletSupport.entered(application), Thread.currentThread());
            closer.delete(entry.container);
        }
    }

    @Override
    public void stored(Token token, int secondsToLive) {
        if (secondsToLive > 0 && entries.containsKey(token)) {
            deadlines.put(token, System.nanoTime() + TimeUnit.SECONDS.toNanos(secondsToLive));
            sweeper.request();
        }
    }

    @Override
    public void loaded(Token token) {
        deadlines.remove(token);
    }

    private boolean endOverdue() {
        long now = System.nanoTime();
        deadlines.forEach((token, deadline) -> {
            if (now - deadline >= 0 && deadlines.remove(token, deadline)) {
                ended(token);
            }
        });
        return !deadlines.isEmpty();
    }

    /** Closes them all, as an engine that stops tells of its sessions late or never. Requests have ended by now. */
    public void stop() {
        sweeper.stop();
        entries.values().forEach(entry -> closer.close(entry.container));
        entries.clear();
        deadlines.clear();
        if (context.getAttribute(Token.ATTRIBUTE) == this) {
            context.removeAttribute(Token.ATTRIBUTE);
        }
    }
}
