package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.engine.Engine;
import io.github.scopedi.servlet.internal.engine.Wire;
import io.github.scopedi.servlet.internal.errors.Problems;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one request's promise: its client hears of no success for work that was not committed. It is asked before all
 * that may send the response's head, and at each end of the application's work. If the commit fails, the answer is
 * <i>refused</i>: it becomes an empty 500, and nothing more of the application's gets through.
 *
 * <p>The monitor guards the state, and the resetting of the response, which must not outlast the request. It is never
 * held around a commit.
 */
public final class Commit implements Wire.Watcher {
    /** What it has to know of its request's life. */
    public interface Life {
        Container container();

        /** Keeps the container open until {@link #letGo}. Returns false if the request has ended. */
        boolean hold();

        void letGo();

        /** Logs a failure that no caller will hear of. */
        void report(DIException refusal);
    }

    private final Life life;
    private final Engine engine;
    private final HttpServletRequest request;
    private final Wire wire;
    private final Written written;

    /** The outermost that a dispatch has had, so that a reset reaches the buffers of other filters too. */
    private HttpServletResponse response;

    private volatile @Nullable DIException refusal;

    /** Why its container is being closed under it, if it is. */
    private volatile @Nullable DIException cutShort;

    /** Whether the answer is no longer the handler's: it is an error page's, or that of a filter which has caught. */
    private volatile boolean handedOver;

    private @Nullable GuardedResponse wrapper;
    private @Nullable GuardedAsyncContext async;
    private boolean asyncInThisDispatch;
    private boolean dispatching;
    private boolean forwardHasEnded;

    /** Whether the async work is over, by the engine's word or by ours, so that the response may be another's. */
    private volatile boolean over;

    /** Whether a write has failed, of which the engine tells nobody else. */
    private volatile boolean abandoned;

    /** Whether this thread, which has the monitor, is resetting the response through our own wrapper. */
    private boolean resetting;

    public Commit(Life life, Engine engine, HttpServletRequest request, HttpServletResponse response) {
        this.life = life;
        this.engine = engine;
        this.request = request;
        this.response = response;
        this.wire = engine.wireOf(request);
        this.written = new Written(wire.largestHeldWrite());
    }

    /** Returns what to pass on in the place of a response. Our wrapper goes beneath the application's, to keep casts. */
    public HttpServletResponse guard(HttpServletResponse given, DispatcherType type) {
        if (type == DispatcherType.ERROR) {
            handedOver = true;
        }
        return guard(given);
    }

    /** The engine's own response always gets the same wrapper, as applications compare them. */
    synchronized HttpServletResponse guard(HttpServletResponse given) {
        if (handedOver) {
            return given;
        }
        if (wrapper == null || wrapper.getResponse() != given) {
            HttpServletResponse guarded = GuardedResponse.addTo(given, this, engine);
            if (guarded == given) {
                return given;
            }
            wrapper = (GuardedResponse) guarded;
        }
        return wrapper;
    }

    /** Runs the rest of the chain, and commits if that was the end of a forward or of the last dispatch. */
    public void pass(HttpServletRequest passed, HttpServletResponse answer, FilterChain chain, boolean outermost)
            throws IOException, ServletException {
        if (handedOver) {
            chain.doFilter(passed, answer);
            return;
        }
        boolean ends = outermost || passed.getDispatcherType() == DispatcherType.FORWARD;
        if (outermost) {
            beginDispatch(answer);
        }
        try {
            chain.doFilter(passed, answer);
        } catch (Throwable thrown) {
            leave(outermost, thrown);
            throw thrown;
        }
        if (ends && !goesOn(passed)) {
            commitBelow400(answer.getStatus());
            forwardHasEnded |= passed.getDispatcherType() == DispatcherType.FORWARD;
        }
        leave(outermost, null);
    }

    private synchronized void beginDispatch(HttpServletResponse answer) {
        response = answer;
        dispatching = true;
        asyncInThisDispatch = false;
    }

    private boolean goesOn(HttpServletRequest passed) {
        synchronized (this) {
            if (asyncInThisDispatch || refusal != null) {
                return true;
            }
        }
        return Engine.asyncContextOf(passed) != null; // started on a request that does not wrap ours
    }

    /** Throws the refusal, whatever the application has made of its failed writes; unless async work has seen to it. */
    private synchronized void leave(boolean outermost, @Nullable Throwable thrown) {
        DIException known = over ? null : refusal;
        if (known != null) {
            reset();
        }
        if (outermost) {
            dispatching = false;
            handedOver |= known != null || (thrown != null && refusal == null);
        }
        if (known != null) {
            if (thrown != null && thrown != known && thrown.getCause() != known) {
                known.addSuppressed(thrown);
            }
            throw known;
        }
    }

    /** Commits, as the head may be about to leave with this status. Returns whether it may. */
    boolean beforeHead(int status) {
        return commitBelow400(status) && isOpen();
    }

    /** Returns false once the application's writes and headers are to go nowhere. */
    boolean isOpen() {
        return handedOver || refusal == null || (Thread.holdsLock(this) && resetting);
    }

    /** Returns what a write fails with once the answer is refused, as it would for a client that has gone. */
    IOException refused() {
        return Problems.answerRefused(refusal);
    }

    /** Returns false if this very call has refused the answer. */
    private boolean commitBelow400(int status) {
        if (status >= HttpServletResponse.SC_BAD_REQUEST || handedOver || refusal != null) {
            return true;
        }
        if (!life.hold()) {
            DIException reason = cutShort;
            if (reason != null) {
                refuse(reason);
            }
            return reason == null;
        }
        try {
            DIException failure = commit(life.container());
            if (failure != null) {
                refuse(failure);
            }
            return failure == null;
        } finally {
            life.letGo();
        }
    }

    /** Returns why the answer must not be a success, if it must not. */
    private static @Nullable DIException commit(Container container) {
        boolean hadFailed = container.failure().isPresent();
        try {
            container.succeed();
        } catch (DIException e) {
            return e;
        } catch (Error e) {
            return Problems.requestFailed(e);
        }
        // One that has failed meanwhile has timed out or lost its client, and its response may be another's by now.
        return container
                .failure()
                .filter(failure -> !hadFailed || container.isClosed() || ServletSupport.awaitsSuccess(container))
                .map(Problems::requestFailed)
                .orElse(null);
    }

    private void refuse(DIException cause) {
        AsyncContext toEnd;
        synchronized (this) {
            if (refusal != null) {
                return;
            }
            refusal = cause;
            reset();
            if (dispatching && !asyncInThisDispatch) {
                return; // the filter throws it
            }
            toEnd = takeAsync();
        }
        life.report(cause);
        completeQuietly(toEnd);
    }

    private synchronized void reset() {
        if (!over && !handedOver && !response.isCommitted()) {
            resetting = true;
            try {
                response.reset();
                response.setStatus(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
            } finally {
                resetting = false;
            }
            engine.dropFileToSend(request);
        }
    }

    /** Returns the engine's context for the caller to complete, if that is still to be done. */
    private synchronized @Nullable AsyncContext takeAsync() {
        GuardedAsyncContext going = over || handedOver ? null : async;
        over |= going != null;
        return going == null ? null : going.own();
    }

    private static void completeQuietly(@Nullable AsyncContext context) {
        try {
            if (context != null) {
                context.complete();
            }
        } catch (IllegalStateException endedAlready) {
            // The engine or the application was quicker.
        }
    }

    /** Returns the context to show the application for one of the engine's. */
    public synchronized AsyncContext show(AsyncContext own, ServletRequest scoped) {
        if (async == null || async.own() != own) {
            async = new GuardedAsyncContext(own, scoped, this);
        }
        return handedOver ? own : async;
    }

    /** Hears that an async cycle has begun. From then on, the engine's own response is within anybody's reach. */
    public void asyncStarted() {
        synchronized (this) {
            asyncInThisDispatch = true;
        }
        wire.watch(this);
    }

    /** Commits as the application completes, and returns whether the engine is still to be told. */
    boolean beforeComplete() {
        commitAtEnd();
        return !hasEndedItself();
    }

    /** Returns whether it has completed the async work in the application's place. */
    boolean hasEndedItself() {
        return over && (refusal != null || abandoned);
    }

    /** Hears that the container is about to be closed by force, after which there can be no success. */
    public void cutShort(DIException reason) {
        cutShort = reason;
    }

    /** The last chance, for a {@code complete()} on the engine's own context. */
    public void asyncCompleted() {
        synchronized (this) {
            async = null;
        }
        commitAtEnd();
        synchronized (this) {
            over = true;
        }
    }

    private void commitAtEnd() {
        int status;
        synchronized (this) {
            if (over) {
                return;
            }
            status = response.getStatus();
        }
        commitBelow400(status);
    }

    @Override
    public boolean admitsHead(int status) {
        return beforeHead(status) || status >= HttpServletResponse.SC_BAD_REQUEST;
    }

    @Override
    public void writeFailed(Throwable cause) {
        AsyncContext toEnd;
        synchronized (this) {
            toEnd = takeAsync();
            abandoned |= toEnd != null;
        }
        if (toEnd != null && life.hold()) {
            life.container().fail(cause);
            life.letGo();
        }
        completeQuietly(toEnd);
    }

    /** Hears from the wrapper that a write has failed. */
    void noteFailedWrite(Throwable cause) {
        if (!engine.noticesFailedWrites()) {
            writeFailed(cause);
        }
    }

    /** Hears that somebody asks for the writer, which may be the engine as it ends a forward. */
    void writerIsAskedFor(ServletResponse own) {
        if (forwardHasEnded) {
            engine.endForwardIfCaller(own);
        }
    }

    Written written() {
        return written;
    }

    Engine engine() {
        return engine;
    }
}
