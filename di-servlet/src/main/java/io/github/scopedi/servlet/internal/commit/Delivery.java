package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.internal.runtime.ServletSupport;
import io.github.scopedi.servlet.internal.errors.LostWork;
import io.github.scopedi.servlet.internal.server.ResponseChannel;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Tracks what the client has received of one response. If work is lost after a status below 400 has been sent, this
 * class cuts the response off and logs the loss. Only an application with participants has deliveries, because only a
 * participant can have new work after its first commit.
 *
 * <p>The status that a server reports cannot be trusted once the headers have been sent. For example, Tomcat changes
 * the status to 500 after an error, although the client has received 200. So this class remembers the status with which
 * the headers were <i>admitted</i>, which means that the filter allowed the server to send them.
 *
 * <p>No lock is held while a response is cut off. Tomcat and Undertow call {@code onComplete} under a monitor of their
 * own, which a worker thread that cuts off the response may need too.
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

    /** An error status that the application has asked for after the headers had been sent. */
    private volatile int ignoredStatus = NO_STATUS;

    /** Whether the server reports the response as committed while it waits for the filter to admit the headers. */
    private volatile boolean headersAreHeld;

    /** Whether the application's response was never sent, because error handling has replaced it. */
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

    /** Called when the application sets a status while the server still accepts a new status. */
    void statusChanges() {
        admittedStatus = NO_STATUS;
    }

    /** Called when the application asks for an error status that can no longer reach the client. */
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

    /** Called when the call that completes the response has been admitted. */
    void completes() {
        complete = true;
    }

    /**
     * Records that the client has not received the whole response, although a server may report the response as
     * complete from now on.
     */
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
            // The server has recycled the response, so the status that was seen last remains valid.
        }
    }

    /** Called when an exception has left the filter, or when an error page begins. */
    void errorHandlingBegins(HttpServletResponse response) {
        if (!successWasSent(response)) {
            replaced = true;
            seenStatus = HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
        }
    }

    /** Returns whether the response was last seen with a status of 400 or more. */
    boolean showsFailure() {
        return seenStatus >= HttpServletResponse.SC_BAD_REQUEST;
    }

    private boolean successWasSent(HttpServletResponse response) {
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

    /** Called when the application's work has been committed at what seems to be its end. */
    void workHasEnded(boolean withLastCommit) {
        workHasEnded = true;
        if (withLastCommit) {
            hadLastCommit = true;
        }
    }

    boolean hadLastCommit() {
        return hadLastCommit;
    }

    /**
     * Returns whether the work has ended with a success, but its transactions were left open because some caller could
     * still have used them.
     */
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
     * error status. Each call cuts the response off again, because the server's thread may be about to end the response
     * before a worker thread has finished cutting it off.
     */
    void retractSuccess(HttpServletResponse response, @Nullable Throwable cause) {
        if (!successWasSent(response)) {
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

    /**
     * Returns whether lost work has been dealt with, so that an exception for the server would only be logged again.
     */
    boolean isSettled() {
        LostWork outcome = lost;
        return outcome != null && outcome != LostWork.NOT_CUT_OFF;
    }
}
