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
 * response is <i>refused</i>: it becomes an empty 500, and the application can no longer change it. If the headers have
 * already been sent, the response is <i>cut off</i> instead, so that the client sees an incomplete response.
 *
 * <p>An application with participants (transactions that the container commits) also commits before the response's last
 * byte. There a {@link Delivery} keeps track of what the client has received.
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
 * <p>In the phase {@code DISPATCHING}, the filter throws the exception that caused the refusal. In any other phase no
 * caller could catch that exception. So this class logs it, and completes the async request if the server can complete
 * the request at that moment.
 *
 * <p>The monitor guards changes of the owner and the phase. The monitor is also held while the response is reset, so
 * that a worker thread cannot reset a response that the server's thread has completed and reused. The monitor is never
 * held during a commit.
 */
public final class Commit implements ResponseChannel.Watcher {
    private enum Owner {
        APPLICATION,
        REFUSED,
        /** The thread that holds the monitor is resetting the response through the filter's own wrapper. */
        RESETTING,
        /** An error page, or a filter that has caught an exception, writes the response. Nothing more is committed. */
        ERROR_HANDLING
    }

    private enum Phase {
        BETWEEN_DISPATCHES,
        DISPATCHING,
        ASYNC,
        COMPLETED,
        /** The client has disconnected, and this class has ended the request because the server would not. */
        ABANDONED;

        /** After the end, the server may be using the response for another request. */
        boolean isEnd() {
            return this == COMPLETED || this == ABANDONED;
        }
    }

    private static final int NO_STATUS = 0;

    private final GuardedRequest lifecycle;
    private final ResponseChannel channel;

    /** Null in an application without participants. */
    private final @Nullable Delivery delivery;

    private volatile Owner owner = Owner.APPLICATION;
    private volatile Phase phase = Phase.BETWEEN_DISPATCHES;

    /** The outermost response of the latest dispatch, so that a reset also reaches the buffers of other filters. */
    private HttpServletResponse response;

    /**
     * The thread of the newest outermost dispatch. A worker's forward may still be returning when the next dispatch
     * begins.
     */
    private volatile @Nullable Thread dispatchThread;

    /** The server's context for the current async cycle, once the application has asked for that context. */
    private @Nullable AsyncContext async;

    private volatile @Nullable DIException refusal;

    /**
     * Whether async work has refused a response whose headers had been sent. The worker thread cuts that response off.
     * A dispatch that throws the refusal meanwhile cuts the response off too, because the server's thread would
     * otherwise end the response cleanly before the worker has cut it off.
     */
    private boolean workerCutsOff;

    /** The exception of the failed write that led to the phase {@code ABANDONED}, or null. */
    private volatile @Nullable Throwable abandonedBecauseOf;

    /** Why the container is being closed by force, if it is. */
    private volatile @Nullable DIException forcedClose;

    /** The response's status when work was last committed. It is cleared once a warning has reported that work. */
    private volatile int committedStatus = NO_STATUS;

    Commit(
            GuardedRequest lifecycle,
            ResponseChannel.Factory channels,
            HttpServletRequest request,
            HttpServletResponse response) {
        this.lifecycle = lifecycle;
        this.response = response;
        this.channel = channels.open(request, this);
        this.delivery = lifecycle.hasParticipants() ? new Delivery(lifecycle, channel, request.getMethod()) : null;
    }

    ResponseChannel channel() {
        return channel;
    }

    @Nullable
    Delivery delivery() {
        return delivery;
    }

    /** Returns null once the server may be using the response for another request. */
    private synchronized @Nullable HttpServletResponse responseInUse() {
        return phase.isEnd() ? null : response;
    }

    // Dispatches

    void errorPageBegins() {
        synchronized (this) {
            owner = Owner.ERROR_HANDLING;
        }
        errorHandlingBegins(null);
    }

    private void errorHandlingBegins(@Nullable Throwable thrown) {
        HttpServletResponse current = delivery == null ? null : responseInUse();
        if (delivery != null && current != null) {
            delivery.errorHandlingBegins(current);
            workIsUndone(thrown);
        }
    }

    boolean isHandlingError() {
        return owner == Owner.ERROR_HANDLING;
    }

    /** Runs the rest of the chain, and commits if that was the end of a forward or of the last dispatch. */
    public void dispatch(HttpServletRequest passed, HttpServletResponse guarded, FilterChain chain, boolean outermost)
            throws IOException, ServletException {
        if (isHandlingError()) {
            chain.doFilter(passed, guarded);
            if (delivery != null && outermost) {
                delivery.statusForClient(guarded, guarded.getStatus());
            }
            return;
        }
        DispatcherType type = passed.getDispatcherType();
        boolean byWorker = outermost && isCalledByWorker(passed, type);
        if (byWorker) {
            beginDispatch(null);
        } else if (outermost) {
            beginDispatch(guarded);
        }
        if (delivery != null && type == DispatcherType.FORWARD && !guarded.isCommitted()) {
            delivery.body.clear(); // Jetty empties its buffer for a forward without a call to the filter's wrapper
        }
        DispatcherType outer = channel.enter(type);
        try {
            chain.doFilter(passed, guarded);
        } catch (Throwable thrown) {
            if (leave(outermost, byWorker, thrown)) {
                return;
            }
            throw thrown;
        } finally {
            channel.enter(outer);
        }
        boolean ends =
                outermost ? isNewestDispatch() : (type == DispatcherType.FORWARD && channel.sendsAfterForward(guarded));
        // A servlet may have started async work on a request that does not wrap the filter's.
        if (ends && phase == Phase.DISPATCHING && refusal == null && ServerAdapter.asyncContextOf(passed) == null) {
            // The caller of a forward or include goes on, even if that caller is outside the filter.
            boolean last = outermost && (type == DispatcherType.REQUEST || type == DispatcherType.ASYNC);
            commitAtEnd(guarded, channel.finalStatus(guarded), outermost, last);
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

    /**
     * Ends a dispatch. If the response was refused, this method throws the refusal even if the application has caught
     * its failed writes, unless async work has dealt with the refusal. Returns true if {@code thrown} only repeats a
     * refusal that the client and the log already know of.
     */
    private boolean leave(boolean outermost, boolean byWorker, @Nullable Throwable thrown) {
        DIException toThrow;
        HttpServletResponse unsent = null;
        HttpServletResponse sent = null;
        synchronized (this) {
            toThrow = phase.isEnd() ? null : refusal;
            if (toThrow != null) {
                reset();
                sent = workerCutsOff ? response : null;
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
            if (thrown != null && outermost && !byWorker) {
                errorHandlingBegins(thrown);
            }
            return false;
        }
        if (sent != null) {
            retractSuccess(sent, toThrow);
        }
        if (outermost && !byWorker && delivery != null && delivery.isSettled()) {
            return Problems.isCausedBy(thrown, toThrow);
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

    /** Commits, because the headers are about to be sent with this status. Returns whether they may be sent. */
    boolean beforeHeaders(int status) {
        boolean admitted = commitBelow400(status, false) && isOpen();
        if (admitted && delivery != null) {
            delivery.headersAdmitted(status);
        }
        return admitted;
    }

    @Override
    public boolean admitsHeaders(int status) {
        if (delivery != null) {
            delivery.holdHeaders(true);
        }
        boolean admitted = beforeHeaders(status) || status >= HttpServletResponse.SC_BAD_REQUEST;
        if (delivery != null) {
            delivery.holdHeaders(!admitted);
        }
        return admitted;
    }

    /**
     * Commits again, because a call may complete a response whose headers have been sent. Returns whether the call may
     * go on.
     */
    boolean beforeLastByte() {
        HttpServletResponse current = responseInUse();
        if (delivery == null || current == null || delivery.isComplete() || delivery.hadLastCommit()) {
            return isOpen();
        }
        return commitAgain(delivery.statusForClient(current, channel.finalStatus(current)), false) && isOpen();
    }

    @Override
    public void lastByteIsNext() {
        if (beforeLastByte() && delivery != null) {
            delivery.completes();
        }
    }

    /** Commits at the end of a forward, or of all the work that the filter knows of. */
    private void commitAtEnd(HttpServletResponse current, int status, boolean endsWork, boolean last) {
        if (delivery == null) {
            commitBelow400(status, last);
            return;
        }
        int forClient = delivery.statusForClient(current, status);
        boolean endsTransactions = last && !delivery.hasSentError(); // an error page may still read
        if (commitAgain(forClient, endsTransactions) && endsWork && forClient < HttpServletResponse.SC_BAD_REQUEST) {
            delivery.workHasEnded(endsTransactions && owner == Owner.APPLICATION && !hasFailed());
        }
    }

    private boolean hasFailed() {
        return lifecycle.container().failure().isPresent();
    }

    /** Works like {@link #commitBelow400}, for a response whose headers may have been sent. */
    private boolean commitAgain(int status, boolean last) {
        if (owner != Owner.APPLICATION) {
            workIsUndone(null);
        }
        return commitBelow400(status, last);
    }

    /** Logs a warning if the application sets an error status after its work has been committed. */
    void statusChanges(int status) {
        if (status >= HttpServletResponse.SC_BAD_REQUEST
                && committedStatus != NO_STATUS
                && owner == Owner.APPLICATION) {
            lifecycle.warnOfStatusAfterCommit(committedStatus, status);
            committedStatus = NO_STATUS;
        }
    }

    /** Returns whether work has been committed that no warning has reported yet. The caller has to report that work. */
    public boolean takeCommittedWork() {
        boolean committed = committedStatus != NO_STATUS;
        committedStatus = NO_STATUS;
        return committed;
    }

    /** Commits unless the status is 400 or more. Returns false if this call has refused the response. */
    private boolean commitBelow400(int status, boolean last) {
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
            DIException failure = commit(lifecycle.container(), status, last);
            if (failure != null) {
                refuse(failure);
            }
            return failure == null;
        } finally {
            lifecycle.release();
        }
    }

    /** Returns why the response must not be a success, or null. */
    private @Nullable DIException commit(Container container, int status, boolean last) {
        boolean hasWork = ServletSupport.awaitsSuccess(container);
        if (hasWork && channel.bodyWasCutShort()) {
            container.fail(Problems.bodyCutShort());
        }
        if (hasWork && delivery != null && delivery.ignoredStatus() != NO_STATUS) {
            container.fail(Problems.errorAfterHeaders(delivery.ignoredStatus()));
        }
        DIException failure = Work.commit(container, last);
        if (hasWork && failure == null && container.failure().isEmpty()) {
            committedStatus = status;
        }
        return failure;
    }

    /** Marks the request as failed, so that nothing more is committed. */
    void fail(Throwable cause) {
        if (lifecycle.retain()) {
            try {
                lifecycle.container().fail(cause);
                workIsUndone(cause);
            } finally {
                lifecycle.release();
            }
        }
    }

    /** Called before the container is closed by force. The request cannot succeed after that. */
    public void closesByForce(DIException reason) {
        forcedClose = reason;
    }

    /**
     * Called when nothing more will be committed. If a participant then loses work, the response must not stay a
     * success.
     */
    public void workIsUndone(@Nullable Throwable cause) {
        HttpServletResponse current = delivery == null ? null : responseInUse();
        if (delivery != null && current != null) {
            delivery.retractIfWorkIsLost(current, cause);
        }
    }

    /** Reads the status for the last time, because an error page or an earlier filter may have changed it. */
    public void serverEnds() {
        if (delivery != null) {
            HttpServletResponse last;
            synchronized (this) {
                last = response;
            }
            delivery.serverEnds(last);
        }
    }

    /**
     * Keeps a late worker from cutting off a response that the server is reusing. {@link #asyncCompleted} is not enough
     * for that, because a server that aborts a request does not call {@code onComplete}.
     */
    public void requestHasEnded() {
        if (delivery != null) {
            moveTo(Phase.COMPLETED);
        }
    }

    /** Ends the transactions of a request that is over, although a sub-container may keep its container open. */
    public void endTransactions(Container container) {
        if (delivery != null) {
            boolean mayCommit = owner == Owner.APPLICATION && delivery.awaitsLastCommit();
            Work.end(container, delivery, mayCommit, refusal == null);
        }
    }

    /**
     * Enters the request's container for a listener or a task, so that a joining {@code DataSource} finds the request.
     */
    Container.@Nullable Entered enter() {
        return delivery == null ? null : lifecycle.container().enter();
    }

    // Refusing

    /** Returns false once the application's writes and headers must be dropped. */
    boolean isOpen() {
        Owner current = owner;
        return current == Owner.RESETTING ? Thread.holdsLock(this) : current != Owner.REFUSED && !isCutOff();
    }

    boolean isCutOff() {
        return delivery != null && delivery.isCutOff();
    }

    /**
     * Returns the exception for a write to a refused response. To the application, it looks like a disconnected client.
     */
    IOException refused() {
        return Problems.responseRefused(refusal);
    }

    private void refuse(DIException cause) {
        AsyncContext toComplete = null;
        HttpServletResponse sent;
        boolean isThrown;
        synchronized (this) {
            if (refusal != null) {
                return;
            }
            refusal = cause;
            if (owner == Owner.APPLICATION) {
                owner = Owner.REFUSED;
            }
            sent = reset() ? null : responseInUse();
            isThrown = phase == Phase.DISPATCHING;
            workerCutsOff = sent != null && !isThrown && owner == Owner.REFUSED;
        }
        // The phase ends only after the response is cut off. If the server's thread completes the request while a
        // worker is here, the server's thread therefore cuts the response off too.
        if (sent != null && (delivery != null || owner == Owner.REFUSED)) {
            retractSuccess(sent, cause);
        }
        if (!isThrown) {
            toComplete = channel.canComplete() ? takeAsync(Phase.COMPLETED) : null;
            if (!isReportedElsewhere(cause)) {
                lifecycle.logRefusal(cause);
            }
        }
        completeQuietly(toComplete);
    }

    /**
     * A write may fail on one thread while a worker thread is committing. The worker then gets a refusal that only
     * repeats the failed write, and the thread in {@link #writeFailed} reports any work that is lost.
     */
    private boolean isReportedElsewhere(DIException cause) {
        Throwable failedWrite = abandonedBecauseOf;
        return (delivery != null && delivery.hasReportedLoss())
                || (failedWrite != null && Problems.isCausedBy(cause, failedWrite));
    }

    /** Cuts off a refused response that could not be reset. */
    private void retractSuccess(HttpServletResponse sent, DIException cause) {
        if (delivery != null) {
            delivery.retractSuccess(sent, cause);
        } else if (!channel.isComplete(sent)) {
            channel.cutOff(sent, cause);
        }
    }

    private synchronized boolean reset() {
        if (phase.isEnd() || owner != Owner.REFUSED || isCutOff() || !channel.prepareReset(response)) {
            return false;
        }
        owner = Owner.RESETTING;
        try {
            response.reset();
            response.setStatus(HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
            channel.finishReset(response);
        } finally {
            owner = Owner.REFUSED;
        }
        return true;
    }

    // Async work

    /** Called when an async cycle has begun. From then on, any thread can reach the server's own response. */
    public void asyncStarted() {
        moveTo(Phase.ASYNC);
        channel.watch();
    }

    /** Makes sure that the server ends a request that has timed out after its response was cut off. */
    public void asyncTimedOut() {
        HttpServletResponse current = isCutOff() ? responseInUse() : null;
        if (current != null) {
            channel.endAfterTimeout(current);
        }
    }

    /** Notes the server's context, which this class completes if the commit or a write fails. */
    synchronized void useAsyncContext(AsyncContext original) {
        async = original;
    }

    /** Returns whether this class has completed the async request instead of the application. */
    boolean hasCompletedItself() {
        Phase current = phase;
        return current == Phase.ABANDONED || (current == Phase.COMPLETED && refusal != null);
    }

    /** Returns whether this class may have ended the async request. Tomcat ends a request as soon as it is cut off. */
    boolean mayHaveEndedRequest() {
        return isCutOff() || refusal != null;
    }

    /**
     * Commits in {@code onComplete}. That is the last chance if the application has called {@code complete()} on the
     * server's own context.
     */
    public void asyncCompleted() {
        synchronized (this) {
            async = null;
        }
        commitAtCompletion();
        moveTo(Phase.COMPLETED);
    }

    /**
     * Commits in {@code complete()}. That commit is not the last if a dispatch is still running, because the dispatch
     * may go on writing.
     */
    void commitAtCompletion() {
        HttpServletResponse current;
        int status;
        synchronized (this) {
            if (phase.isEnd()) {
                return;
            }
            current = response;
            status = channel.finalStatus(current);
        }
        commitAtEnd(current, status, true, !lifecycle.isDispatching());
    }

    @Override
    public void writeFailed(Throwable cause) {
        if (delivery != null) {
            delivery.writeFailed();
        }
        AsyncContext toComplete = takeAsync(Phase.ABANDONED);
        if (toComplete != null) {
            abandonedBecauseOf = cause;
            fail(cause);
            if (delivery != null) {
                // The client has usually disconnected, but a write can also fail while the client is still reading.
                delivery.retractIfWorkIsLost(response, cause);
            }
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
            // The server or the application has completed the request first.
        }
    }
}
