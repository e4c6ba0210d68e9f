package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import io.github.scopedi.servlet.internal.server.ServerAdapter;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Commits one request, so that its client never gets a success for work that was not committed. The commit runs before
 * the server sends the status line and headers, and again when the application's work ends. If the commit fails, the
 * response is <i>refused</i>: it becomes an empty 500, and the application can no longer change it.
 *
 * <pre>
 * Owner: who decides what the response says
 *
 *   APPLICATION --- a commit fails ---> REFUSED <---> RESETTING (only within reset)
 *        |                                 |
 *        | an exception leaves the filter, | the filter throws the refusal,
 *        | or an error page begins         | or an error page begins
 *        +---------> ERROR_HANDLING <------+
 *
 * Phase: where the application's work is
 *
 *   BETWEEN_DISPATCHES <---> DISPATCHING <--- an async dispatch ---+
 *            |                    |                                |
 *            +---- startAsync ----+-----------------------------> ASYNC
 *                                                                  |
 *                  COMPLETED <--- onComplete, or a commit fails ---+
 *                  ABANDONED <--- a write fails -------------------+
 * </pre>
 *
 * An include or forward that async work calls also leads from {@code ASYNC} to {@code DISPATCHING}, and then back.
 *
 * <p>A refusal in the phase {@code DISPATCHING} is thrown by the filter. In any other phase nobody could catch it, so the
 * refusal is logged and this class completes the async request, if the server can complete it at that moment.
 *
 * <p>The monitor guards changes of both states. It is also held while the response is reset, so that a worker thread
 * cannot reset a response that the server's thread has completed and reused. It is never held around a commit.
 */
public final class Commit implements ResponseChannel.Watcher {
    /** What a commit needs from the lifecycle of its request. */
    public interface Request {
        Container container();

        /** Keeps the container open until {@link #release}. Returns false if the request has ended. */
        boolean retain();

        void release();

        /** Logs a failure that cannot be thrown to any caller. */
        void logRefusal(DIException refusal);
    }

    private enum Owner {
        APPLICATION,
        REFUSED,
        /** The thread that holds the monitor is resetting the response through the filter's own wrapper. */
        RESETTING,
        /** An error page has the response, or a filter that has caught an exception. Nothing is committed any more. */
        ERROR_HANDLING
    }

    private enum Phase {
        BETWEEN_DISPATCHES,
        DISPATCHING,
        ASYNC,
        COMPLETED,
        /** The client has gone, and the server would not have ended the request. */
        ABANDONED;

        /** After the end, the server may be using the response for another request. */
        boolean isEnd() {
            return this == COMPLETED || this == ABANDONED;
        }
    }

    private static final int NO_STATUS = 0;

    private final Request lifecycle;
    private final HttpServletRequest request;
    private final ResponseChannel channel;

    private volatile Owner owner = Owner.APPLICATION;
    private volatile Phase phase = Phase.BETWEEN_DISPATCHES;

    /** The outermost response of the latest dispatch, so that a reset also reaches the buffers of other filters. */
    private HttpServletResponse response;

    /** The thread of the newest outermost dispatch. A worker's forward may still be returning when the next dispatch begins. */
    private volatile @Nullable Thread dispatchThread;

    /** The server's context for the current async cycle, once the application has asked for it. */
    private @Nullable AsyncContext async;

    private volatile @Nullable DIException refusal;

    /** Why the container is being closed by force, if it is. */
    private volatile @Nullable DIException forcedClose;

    /** The response's status when work was last committed, until a warning has named it. */
    private volatile int committedStatus = NO_STATUS;

    Commit(
            Request lifecycle,
            ResponseChannel.Factory channels,
            HttpServletRequest request,
            HttpServletResponse response) {
        this.lifecycle = lifecycle;
        this.request = request;
        this.response = response;
        this.channel = channels.open(request, this);
    }

    ResponseChannel channel() {
        return channel;
    }

    // Dispatches

    synchronized void errorPageBegins() {
        owner = Owner.ERROR_HANDLING;
    }

    boolean isHandlingError() {
        return owner == Owner.ERROR_HANDLING;
    }

    /** Runs the rest of the chain, and commits if that was the end of a forward or of the last dispatch. */
    public void dispatch(HttpServletRequest passed, HttpServletResponse guarded, FilterChain chain, boolean outermost)
            throws IOException, ServletException {
        if (isHandlingError()) {
            chain.doFilter(passed, guarded);
            return;
        }
        DispatcherType type = passed.getDispatcherType();
        boolean byWorker = outermost && isCalledByWorker(passed, type);
        if (byWorker) {
            beginDispatch(null);
        } else if (outermost) {
            beginDispatch(guarded);
        }
        DispatcherType outer = channel.enter(type);
        try {
            chain.doFilter(passed, guarded);
        } catch (Throwable thrown) {
            leave(outermost, byWorker, thrown);
            throw thrown;
        } finally {
            channel.enter(outer);
        }
        boolean ends =
                outermost ? isNewestDispatch() : (type == DispatcherType.FORWARD && channel.sendsAfterForward(guarded));
        // A servlet may have started async work on a request that does not wrap the filter's.
        if (ends && phase == Phase.DISPATCHING && refusal == null && ServerAdapter.asyncContextOf(passed) == null) {
            commitBelow400(channel.finalStatus(guarded));
        }
        leave(outermost, byWorker, null);
    }

    /**
     * Returns whether async work is calling an include or forward. The worker goes on afterwards with its own response,
     * and no error page follows an exception, so the request must still be committed or stay refused.
     */
    private boolean isCalledByWorker(HttpServletRequest passed, DispatcherType type) {
        return phase == Phase.ASYNC
                && (type == DispatcherType.INCLUDE || type == DispatcherType.FORWARD)
                && ServerAdapter.asyncContextOf(passed) != null;
    }

    /** The response is null for a worker's forward or include, after which the worker goes on with its own response. */
    private synchronized void beginDispatch(@Nullable HttpServletResponse guarded) {
        if (guarded != null) {
            response = guarded;
        }
        dispatchThread = Thread.currentThread();
        moveTo(Phase.DISPATCHING);
    }

    private boolean isNewestDispatch() {
        return dispatchThread == Thread.currentThread();
    }

    private synchronized void moveTo(Phase next) {
        if (!phase.isEnd()) {
            phase = next;
        }
    }

    /** Throws the refusal, whatever the application did about its failed writes, unless async work has dealt with it. */
    private void leave(boolean outermost, boolean byWorker, @Nullable Throwable thrown) {
        DIException toThrow;
        HttpServletResponse unsent = null;
        synchronized (this) {
            toThrow = phase.isEnd() ? null : refusal;
            if (toThrow != null) {
                reset();
            }
            if (outermost && isNewestDispatch() && phase == Phase.DISPATCHING) {
                phase = byWorker ? Phase.ASYNC : Phase.BETWEEN_DISPATCHES;
                unsent = response;
            }
            if (outermost && !byWorker && (toThrow != null || (thrown != null && refusal == null))) {
                owner = Owner.ERROR_HANDLING;
            }
        }
        if (toThrow == null) {
            return;
        }
        if (thrown != null && thrown != toThrow && thrown.getCause() != toThrow) {
            toThrow.addSuppressed(thrown);
        }
        try {
            if (unsent != null) {
                channel.beforeThrow(unsent);
            }
        } catch (IOException clientHasGone) {
            toThrow.addSuppressed(clientHasGone);
        }
        throw toThrow;
    }

    // Committing

    /** Commits, because the headers are about to leave with this status. Returns whether they may leave. */
    boolean beforeHeaders(int status) {
        return commitBelow400(status) && isOpen();
    }

    @Override
    public boolean admitsHeaders(int status) {
        return beforeHeaders(status) || status >= HttpServletResponse.SC_BAD_REQUEST;
    }

    /** Logs a warning if the application turns to an error status although its work is committed. */
    void statusChanges(int status) {
        if (status >= HttpServletResponse.SC_BAD_REQUEST
                && committedStatus != NO_STATUS
                && owner == Owner.APPLICATION) {
            Problems.warnOfStatusAfterCommit(request.getMethod(), request.getRequestURI(), committedStatus, status);
            committedStatus = NO_STATUS;
        }
    }

    /** Returns false if this very call has refused the response. */
    private boolean commitBelow400(int status) {
        if (status >= HttpServletResponse.SC_BAD_REQUEST || owner != Owner.APPLICATION) {
            return true;
        }
        if (!lifecycle.retain()) {
            DIException reason = forcedClose;
            if (reason != null) {
                refuse(reason);
            }
            return reason == null;
        }
        try {
            DIException failure = commit(lifecycle.container(), status);
            if (failure != null) {
                refuse(failure);
            }
            return failure == null;
        } finally {
            lifecycle.release();
        }
    }

    /** Returns why the response must not be a success, or null. */
    private @Nullable DIException commit(Container container, int status) {
        boolean hasWork = ServletSupport.awaitsSuccess(container);
        if (hasWork && channel.bodyWasCutShort()) {
            container.fail(Problems.bodyCutShort());
        }
        boolean hadFailed = container.failure().isPresent();
        try {
            container.succeed();
        } catch (DIException e) {
            return e;
        } catch (Error e) {
            return Problems.requestFailed(e);
        }
        if (hasWork && !hadFailed) {
            committedStatus = status;
        }
        // A request that failed during the commit has timed out or lost its client, so its response may be in reuse.
        return container
                .failure()
                .filter(failure -> !hadFailed || container.isClosed() || ServletSupport.awaitsSuccess(container))
                .map(Problems::requestFailed)
                .orElse(null);
    }

    /** Marks the request as failed, so that nothing more is committed. */
    void fail(Throwable cause) {
        if (lifecycle.retain()) {
            try {
                lifecycle.container().fail(cause);
            } finally {
                lifecycle.release();
            }
        }
    }

    /** Hears that the container is about to be closed by force, after which there can be no success. */
    public void closesByForce(DIException reason) {
        forcedClose = reason;
    }

    // Refusing

    /** Returns false once the application's writes and headers must be dropped. */
    boolean isOpen() {
        Owner current = owner;
        return current == Owner.RESETTING ? Thread.holdsLock(this) : current != Owner.REFUSED;
    }

    /** Returns what a write throws once the response is refused, as a write would for a client that has gone. */
    IOException refused() {
        return Problems.responseRefused(refusal);
    }

    private void refuse(DIException cause) {
        AsyncContext toComplete;
        synchronized (this) {
            if (refusal != null) {
                return;
            }
            refusal = cause;
            if (owner == Owner.APPLICATION) {
                owner = Owner.REFUSED;
            }
            reset();
            if (phase == Phase.DISPATCHING) {
                return; // the filter throws the refusal
            }
            toComplete = channel.canComplete() ? takeAsync(Phase.COMPLETED) : null;
        }
        lifecycle.logRefusal(cause);
        completeQuietly(toComplete);
    }

    private synchronized void reset() {
        if (!phase.isEnd() && owner == Owner.REFUSED && channel.prepareReset(response)) {
            owner = Owner.RESETTING;
            try {
                response.reset();
                response.setStatus(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
                channel.finishReset(response);
            } finally {
                owner = Owner.REFUSED;
            }
        }
    }

    // Async work

    /** Hears that an async cycle has begun. From then on, any thread can reach the server's own response. */
    public void asyncStarted() {
        moveTo(Phase.ASYNC);
        channel.watch();
    }

    /** Notes the server's context, which this class completes if the commit or a write fails. */
    synchronized void useAsyncContext(AsyncContext servers) {
        async = servers;
    }

    /** Commits in the application's {@code complete()}, and returns whether the server still has to be told. */
    boolean beforeComplete() {
        commitAtEnd();
        return !hasCompletedItself();
    }

    /** Returns whether this class has completed the async request instead of the application. */
    boolean hasCompletedItself() {
        Phase current = phase;
        return current == Phase.ABANDONED || (current == Phase.COMPLETED && refusal != null);
    }

    /** Commits in {@code onComplete}, which is the last chance after a {@code complete()} on the server's own context. */
    public void asyncCompleted() {
        synchronized (this) {
            async = null;
        }
        commitAtEnd();
        moveTo(Phase.COMPLETED);
    }

    private void commitAtEnd() {
        int status;
        synchronized (this) {
            if (phase.isEnd()) {
                return;
            }
            status = channel.finalStatus(response);
        }
        commitBelow400(status);
    }

    @Override
    public void writeFailed(Throwable cause) {
        AsyncContext toComplete = takeAsync(Phase.ABANDONED);
        if (toComplete != null) {
            fail(cause);
            completeQuietly(toComplete);
        }
    }

    /** Ends the async work, and returns the context that the caller must complete. Returns null if there is none. */
    private synchronized @Nullable AsyncContext takeAsync(Phase end) {
        if (async == null || phase.isEnd() || isHandlingError()) {
            return null;
        }
        phase = end;
        return async;
    }

    private static void completeQuietly(@Nullable AsyncContext context) {
        try {
            if (context != null) {
                context.complete();
            }
        } catch (IllegalStateException alreadyComplete) {
            // The server or the application was quicker.
        }
    }
}
