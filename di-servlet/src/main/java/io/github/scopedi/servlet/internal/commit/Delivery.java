package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.errors.LostWork;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Knows what the client has got of one response, and tells the client and the log when work is lost after a status below
 * 400 has left. Only an application with participants has deliveries, because only a participant can have new work after
 * its first commit.
 *
 * <p>The servers' own status cannot be trusted once the headers have left. Tomcat, for one, changes it to 500 after an
 * error, although the client has got 200. So this class remembers the status with which the headers were admitted.
 *
 * <p>No lock is held while a response is cut off. Tomcat and Undertow call {@code onComplete} under a monitor of their own,
 * which a worker thread that cuts off the response may need too.
 */
final class Delivery {
    private static final int NO_STATUS = 0;

    final BodyLength body;

    private final GuardedRequest request;
    private final ResponseChannel channel;
    private final boolean isHead;
    private final AtomicBoolean reported = new AtomicBoolean();

    /** The status with which the headers were last admitted. A server may still have held them back. */
    private volatile int admittedStatus = NO_STATUS;

    /** The latest status that the response has been seen to have. */
    private volatile int seenStatus = NO_STATUS;

    /** An error status that the application has asked for after the headers had left. */
    private volatile int ignoredStatus = NO_STATUS;

    /** Whether the server calls the response committed while it waits for the filter to admit the headers. */
    private volatile boolean headersAreHeld;

    /** Whether the application's response never left, because error handling has taken its place. */
    private volatile boolean replaced;

    private volatile boolean sentError;
    private volatile boolean complete;
    private volatile boolean writeHasFailed;
    private volatile boolean workHasEnded;
    private volatile boolean hadLastCommit;
    private volatile @Nullable LostWork lost;

    Delivery(GuardedRequest request, ResponseChannel channel, String method) {
        this.request = request;
        this.channel = channel;
        this.isHead = "HEAD".equals(method);
        this.body = new BodyLength(channel);
    }

    // What the client gets

    void holdHeaders(boolean held) {
        headersAreHeld = held;
    }

    void headersAdmitted(int status) {
        admittedStatus = status;
        seenStatus = status;
    }

    /** Hears that the application sets a status while the server still accepts one. */
    void statusChanges() {
        admittedStatus = NO_STATUS;
    }

    /** Hears that the application asks for an error status that can no longer reach the client. */
    void statusIsIgnored(int status) {
        ignoredStatus = status;
    }

    /** Returns the error status that the application has asked for too late, or zero. */
    int ignoredStatus() {
        return ignoredStatus;
    }

    void errorSent() {
        sentError = true;
    }

    /** Returns whether the application has called {@code sendError}, which an error page may follow for any status. */
    boolean hasSentError() {
        return sentError;
    }

    /** Returns whether the response is complete as soon as its headers have reached the client. */
    boolean hasNoBody(HttpServletResponse response) {
        int status = response.getStatus();
        return isHead
                || status == HttpServletResponse.SC_NO_CONTENT
                || status == HttpServletResponse.SC_NOT_MODIFIED
                || channel.contentLength(response) == 0;
    }

    /** Hears that the call that completes the response has been admitted. */
    void completes() {
        complete = true;
    }

    /** Hears that the client has not got the whole response, although a server may call the response complete from now on. */
    void writeFailed() {
        writeHasFailed = true;
    }

    boolean isComplete() {
        return complete;
    }

    /** Returns the status that the client gets, given the status that the response reports now. */
    int statusForClient(HttpServletResponse response, int reportedStatus) {
        int admitted = admittedStatus;
        int status = admitted != NO_STATUS && !replaced && channel.hasSentHeaders(response) ? admitted : reportedStatus;
        if (status < HttpServletResponse.SC_BAD_REQUEST && reportedStatus >= HttpServletResponse.SC_BAD_REQUEST) {
            ignoredStatus = reportedStatus;
        }
        seenStatus = status;
        return status;
    }

    void serverEnds(HttpServletResponse response) {
        try {
            statusForClient(response, replaced ? response.getStatus() : channel.finalStatus(response));
        } catch (RuntimeException recycled) {
            // The status that was seen last stands.
        }
    }

    /** Hears that an exception has left the filter, or that an error page begins. */
    void errorHandlingBegins(HttpServletResponse response) {
        if (!successHasLeft(response)) {
            replaced = true;
            seenStatus = HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
        }
    }

    /** Returns whether the response was last seen with a status of 400 or more. */
    boolean showsFailure() {
        return seenStatus >= HttpServletResponse.SC_BAD_REQUEST;
    }

    private boolean successHasLeft(HttpServletResponse response) {
        try {
            return !replaced
                    && !headersAreHeld
                    && channel.hasSentHeaders(response)
                    && statusForClient(response, channel.finalStatus(response)) < HttpServletResponse.SC_BAD_REQUEST;
        } catch (RuntimeException recycled) {
            return false; // the server has dropped the request, and the end of the request reports the lost work
        }
    }

    // The end of the application's work

    /** Hears that the application's work has been committed at what seems to be its end. */
    void workHasEnded(boolean withLastCommit) {
        workHasEnded = true;
        if (withLastCommit) {
            hadLastCommit = true;
        }
    }

    boolean hadLastCommit() {
        return hadLastCommit;
    }

    /** Returns whether the work has ended with a success, but some caller could still have used the transactions. */
    boolean awaitsLastCommit() {
        return workHasEnded && !hadLastCommit && !sentError && ignoredStatus == NO_STATUS;
    }

    // Lost work

    /** Calls {@link #retractSuccess} if a participant has work that can no longer be committed. */
    void retractIfWorkIsLost(HttpServletResponse response, @Nullable Throwable cause) {
        Container container = request.containerIfOpened();
        if (container != null && ServletSupport.hasUncommittedTransaction(container)) {
            retractSuccess(response, cause != null ? cause : container.failure().orElse(null));
        }
    }

    /**
     * Cuts off a response that has begun as a success, and logs that once. Does nothing if the client can still get an
     * error status. The cut is repeated at each call, because the server's thread may be about to end the response while a
     * worker thread is still on its way to the cut.
     */
    void retractSuccess(HttpServletResponse response, @Nullable Throwable cause) {
        if (!successHasLeft(response)) {
            return;
        }
        boolean wasCutOff = lost == LostWork.CUT_OFF;
        LostWork outcome;
        if (!wasCutOff && !writeHasFailed && (complete || channel.isComplete(response))) {
            outcome = LostWork.AFTER_RESPONSE;
        } else {
            outcome = channel.cutOff(response, cause) || wasCutOff ? LostWork.CUT_OFF : LostWork.NOT_CUT_OFF;
        }
        lost = outcome;
        report(outcome, cause);
    }

    /** Logs work that the end of the request has discarded, unless the status has told the client of a failure. */
    void reportDiscardedWork(@Nullable Throwable cause) {
        if (!showsFailure()) {
            report(complete && !writeHasFailed ? LostWork.AFTER_RESPONSE : LostWork.NOT_CUT_OFF, cause);
        }
    }

    private void report(LostWork outcome, @Nullable Throwable cause) {
        if (!reported.getAndSet(true)) {
            request.logLostWork(outcome, cause);
        }
    }

    boolean hasReportedLoss() {
        return reported.get();
    }

    boolean isCutOff() {
        return lost == LostWork.CUT_OFF;
    }

    /** Returns whether lost work has been dealt with, so that an exception for the server would only be logged again. */
    boolean isSettled() {
        LostWork outcome = lost;
        return outcome != null && outcome != LostWork.NOT_CUT_OFF;
    }
}
