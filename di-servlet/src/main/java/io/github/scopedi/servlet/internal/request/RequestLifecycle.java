package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.commit.GuardedRequest;
import io.github.scopedi.servlet.internal.commit.RequestGuard;
import io.github.scopedi.servlet.internal.errors.LostWork;
import io.github.scopedi.servlet.internal.errors.Problems;
import io.github.scopedi.servlet.internal.errors.RequestLabel;
import io.github.scopedi.servlet.internal.server.RequestEnd;
import io.github.scopedi.servlet.internal.server.RequestObserver;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import io.github.scopedi.servlet.internal.server.ServerAdapter;
import io.github.scopedi.spi.Containers;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one request is over, and then deletes the request's container. Other classes only report events to this
 * class.
 *
 * <pre>
 *   the first dispatch                the last running dispatch returns
 *   ------------------> DISPATCHING ------------------------------------> WAITING
 *                          |    ^                                          |   |
 *                          |    +------ an async or error dispatch --------+   |
 *                          |                                                   |
 *                          +--------------------> ENDED <----------------------+
 *                               nothing is left to wait for, or the application stops
 * </pre>
 *
 * No single callback marks the end of a request on every server. So the request waits for all of the following:
 *
 * <ul>
 *   <li>each dispatch that is inside the filter;
 *   <li>the server's own end of the request, which keeps the container open between a dispatch and its error page;
 *   <li>each <i>reference</i> that {@link #retain} has counted. The {@link AsyncCycles} keep a reference until the last
 *       cycle is complete. A commit keeps a reference while it runs. Each call from Undertow to the application also
 *       keeps a reference, because Undertow may report the end of the request before that call returns.
 * </ul>
 *
 * <p>The monitor guards these three conditions, and no other code is called while it is held. A worker thread that
 * wants to commit therefore either gets its reference before the server's thread ends the request, or learns that the
 * request has ended.
 */
final class RequestLifecycle implements RequestObserver {
    final OpenRequests owner;
    private final Object key;

    // These two values are copied, because the label and the warnings need them after the server has recycled the
    // request.
    final String method;
    final String uri;

    private int dispatches = 1;
    private int references;
    private boolean serverHasEnded;
    private volatile boolean ended;

    /**
     * How the response has turned out, as a constant of {@link Outcome}. Only a request without a guard uses this
     * field.
     */
    private volatile byte outcome = Outcome.UNKNOWN;

    // The first dispatch sets these four fields before it calls the application.
    private @Nullable CurrentDispatch current;
    private @Nullable Container container;
    private @Nullable RequestEnd serverEnd;
    private @Nullable RequestGuard guard;

    private volatile @Nullable AsyncCycles cycles;

    /** The exception of a forward or include whose caller is outside the filter, and may or may not have caught it. */
    private volatile @Nullable Throwable escaped;

    /** The first dispatch is already counted. */
    RequestLifecycle(OpenRequests owner, Object key, HttpServletRequest request) {
        this.owner = owner;
        this.key = key;
        this.method = RequestLabel.clientsMethod(request);
        this.uri = RequestLabel.clientsUri(request);
    }

    // The parts of the request

    /** Creates the guard, which only an application with {@code onSuccess} actions or participants needs. */
    void createGuard(ResponseChannel.Factory channels, HttpServletRequest request, HttpServletResponse response) {
        guard = new RequestGuard(new CommitAccess(), channels, request, response);
    }

    /** Stores the first dispatch, and asks the server to report the end of the request. */
    void start(CurrentDispatch first, HttpServletRequest request) {
        current = first;
        try {
            serverEnd = owner.server.awaitEnd(request, key, this);
        } finally {
            if (serverEnd == null) {
                stopWaitingForServer();
            }
        }
    }

    void containerOpened(Container opened) {
        // The container need not warn of uncommitted work, because the status or the filter reports such work.
        Containers.allowUncommittedWork(opened);
        container = opened;
    }

    Container container() {
        Container opened = container;
        if (opened == null) {
            throw Problems.containerClosed();
        }
        return opened;
    }

    /** Returns null if opening the container has not begun, or if the application's container was closed. */
    @Nullable
    Container containerIfOpened() {
        return container;
    }

    /** Returns null until the first dispatch has reached the filter. */
    @Nullable
    CurrentDispatch currentDispatch() {
        return current;
    }

    @Nullable
    RequestGuard guard() {
        return guard;
    }

    /** Returns the async context that the application gets instead of the server's. */
    AsyncContext wrap(AsyncContext original, ServletRequest filtersRequest) {
        AsyncContext context = serverEnd == null ? original : serverEnd.wrap(original);
        return guard == null ? context : guard.wrap(context, filtersRequest);
    }

    String label() {
        return RequestLabel.of(method, uri);
    }

    // The state

    boolean hasEnded() {
        return ended;
    }

    synchronized int runningDispatches() {
        return dispatches;
    }

    /** Counts a further dispatch. Returns false if the request has ended. */
    synchronized boolean beginDispatch() {
        if (!ended) {
            dispatches++;
        }
        return !ended;
    }

    void endDispatch() {
        boolean endsNow;
        synchronized (this) {
            dispatches--;
            endsNow = endIfNothingIsLeft();
        }
        if (endsNow) {
            finish();
        }
    }

    /** Keeps the request from ending until {@link #release}. Returns false if the request has ended. */
    synchronized boolean retain() {
        if (!ended) {
            references++;
        }
        return !ended;
    }

    void release() {
        boolean endsNow;
        synchronized (this) {
            references--;
            endsNow = endIfNothingIsLeft();
        }
        if (endsNow) {
            finish();
        }
    }

    private void stopWaitingForServer() {
        boolean endsNow;
        synchronized (this) {
            serverHasEnded = true;
            endsNow = endIfNothingIsLeft();
        }
        if (endsNow) {
            finish();
        }
    }

    private boolean endIfNothingIsLeft() {
        if (ended || dispatches > 0 || references > 0 || !serverHasEnded) {
            return false;
        }
        ended = true;
        return true;
    }

    /**
     * Runs once for a request that has ended without being aborted. Closing an object may block, so the container is
     * never closed on a selector thread. Callbacks may take long, so they never run on the thread that has to finish
     * the response or read the next request.
     */
    private void finish() {
        if (guard != null) {
            guard.commit().requestHasEnded();
        }
        boolean mayTakeLong =
                container != null && ServletSupport.hasCallbacks(container) && owner.server != ServerAdapter.UNKNOWN;
        if (!mayTakeLong && (serverEnd == null || serverEnd.mayBlockCurrentThread())) {
            deleteContainer();
        } else {
            Executor workers = serverEnd == null ? null : serverEnd.workers();
            owner.closer.handOver(workers != null ? workers : owner.server.workers(), this::deleteContainer);
        }
    }

    private void deleteContainer() {
        try {
            if (container != null) {
                settle(container);
                owner.closer.delete(container, method, uri);
                if (outcome == Outcome.SUCCESS && !container.isClosed()) {
                    owner.closer.run(container, Outcome::warnOfLaterCallbacks, method, uri);
                }
            }
        } finally {
            owner.forget(key, this);
        }
    }

    /**
     * Ends the request's transactions. For a successful request without a guard, lets the {@code afterSuccess}
     * callbacks run instead.
     */
    private void settle(Container opened) {
        if (guard != null && owner.hasParticipants) {
            owner.closer.run(opened, guard.commit()::endTransactions, method, uri);
        } else if (outcome == Outcome.SUCCESS && ServletSupport.hasCallbacks(opened)) {
            owner.closer.run(opened, Outcome::succeedUnlessClosed, method, uri);
        }
    }

    /** Ends the request and closes its container at once, because the application is stopping. */
    void abort() {
        DIException reason = Problems.stoppedWhileOpen(method, uri);
        if (!ended && guard != null) {
            // The guard is told first, so that a worker whose commit finds the request ended can give the reason.
            guard.commit().closesByForce(reason);
        }
        boolean wasRunning;
        synchronized (this) {
            wasRunning = !ended;
            ended = true;
        }
        Container opened = container;
        if (opened != null && wasRunning) {
            failAndTellGuard(opened, reason);
            settle(opened);
            owner.closer.force(opened, reason, method, uri);
        } else if (opened != null) {
            settle(opened); // the task that would delete the container may still be in the server's queue
            owner.closer.close(opened, method, uri);
        }
        owner.forget(key, this);
    }

    // Failures

    void fail(Throwable cause) {
        if (!ended && container != null) {
            failAndTellGuard(container, cause);
        }
    }

    private void failAndTellGuard(Container opened, Throwable cause) {
        opened.fail(cause);
        if (guard != null) {
            guard.commit().workIsUndone(cause);
        }
    }

    /** Called when an outermost dispatch has returned and no async work follows. */
    void lastDispatchReturns(HttpServletRequest request, HttpServletResponse response) {
        if (guard == null && container != null) {
            outcome = Outcome.after(outcome, container, request, response);
        }
    }

    void errorPageBegins() {
        outcome = Outcome.ERROR_PAGE;
    }

    /**
     * Records the exception of an outermost forward or include. The exception fails the request unless the caller
     * catches it.
     */
    void failUnlessCaught(Throwable thrown) {
        if (serverEnd == null) {
            // This server will not report whether the exception was caught, and a needless rollback is safer than a
            // wrong commit.
            fail(thrown);
        } else {
            escaped = thrown;
        }
    }

    private void failIfUncaught() {
        Throwable thrown = escaped;
        if (thrown != null && serverEnd != null && serverEnd.sawException()) {
            fail(thrown);
        }
    }

    // Async work

    /** Called when the application has called {@code startAsync} on the filter's wrapper. */
    void asyncStartedOn(ServletRequest filtersRequest, AsyncContext context) {
        asyncStarted(context);
        if (serverEnd != null && serverEnd.cycleStarted(context, filtersRequest)) {
            owner.lookForDropped();
        }
    }

    private void asyncStarted(AsyncContext context) {
        cycles().watch(context);
        if (current != null) {
            current.keepWrappersOfServer();
        }
        if (guard != null) {
            guard.commit().asyncStarted();
        }
    }

    /** Makes sure that any async work of the request is watched, and returns whether there is such work. */
    boolean outermostDispatchReturns(HttpServletRequest request) {
        if (serverEnd != null && owner.server.mayDrop(request)) {
            owner.lookForDropped();
        }
        AsyncCycles known = cycles;
        if (known != null && known.watchAgain()) {
            return true;
        }
        // The application may have started async work on a request that lacks the filter's wrapper.
        AsyncContext unseen = ServerAdapter.asyncContextOf(request);
        if (unseen != null) {
            asyncStarted(unseen);
        }
        return unseen != null;
    }

    void asyncTimedOut() {
        asyncFailed(Problems.asyncTimedOut());
        if (guard != null) {
            guard.commit().asyncTimedOut();
        }
    }

    void asyncFailed(Throwable cause) {
        fail(cause);
        if (serverEnd != null && serverEnd.cycleFailed()) {
            owner.lookForDropped();
        }
        owner.hurryForDropped();
    }

    void asyncCompleted() {
        if (guard != null) {
            guard.commit().asyncCompleted();
        } else if (current != null && container != null && !ended) {
            outcome = Outcome.after(outcome, container, current.request(), current.response());
        }
    }

    private synchronized AsyncCycles cycles() {
        AsyncCycles known = cycles;
        if (known == null) {
            known = new AsyncCycles(this);
            cycles = known;
        }
        return known;
    }

    // Events of the server

    @Override
    public boolean callBegins() {
        return retain();
    }

    @Override
    public void callEnded(ServletRequest request) {
        try {
            failIfUncaught();
            AsyncContext running = ServerAdapter.asyncContextOf(request); // an earlier filter may have started it
            if (running != null && !cycles().hasSeen(running)) {
                asyncStarted(running);
            }
        } finally {
            release();
        }
    }

    @Override
    public void serverEnded(boolean asyncToo) {
        if (guard != null && !ended) {
            guard.commit().serverEnds();
        }
        endWithServer(asyncToo);
    }

    private void endWithServer(boolean asyncToo) {
        try {
            failIfUncaught();
            AsyncCycles known = cycles;
            if (asyncToo && known != null) {
                known.giveUp();
            }
        } finally {
            stopWaitingForServer();
        }
    }

    /** Returns whether the server has ended the request without telling any listener. */
    boolean wasDropped() {
        return !ended && serverEnd != null && serverEnd.wasMissed();
    }

    void endDropped() {
        AsyncCycles known = cycles;
        if (known != null && known.isRunning() && !ended && container != null) {
            // The guard is not told, because it would read a response that the server may be reusing.
            container.fail(Problems.asyncFailed());
        }
        endWithServer(true);
    }

    private final class CommitAccess implements GuardedRequest {
        @Override
        public Container container() {
            return RequestLifecycle.this.container();
        }

        @Override
        public @Nullable Container containerIfOpened() {
            return container;
        }

        @Override
        public boolean hasParticipants() {
            return owner.hasParticipants;
        }

        @Override
        public boolean isDispatching() {
            return runningDispatches() > 0;
        }

        @Override
        public boolean retain() {
            return container != null && RequestLifecycle.this.retain();
        }

        @Override
        public void release() {
            RequestLifecycle.this.release();
        }

        @Override
        public void logRefusal(DIException refusal) {
            Problems.logRefusal(refusal, method, uri);
        }

        @Override
        public void logLostWork(LostWork lost, @Nullable Throwable cause) {
            lost.log(method, uri, cause);
        }

        @Override
        public void warnOfStatusAfterCommit(int committed, int status) {
            Problems.warnOfStatusAfterCommit(method, uri, committed, status);
        }
    }
}
