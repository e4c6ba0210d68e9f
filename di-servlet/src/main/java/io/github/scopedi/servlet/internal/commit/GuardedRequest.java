package io.github.scopedi.servlet.internal.commit;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.servlet.internal.errors.LostWork;
import org.jspecify.annotations.Nullable;

/** What the classes of this package need from the lifecycle of their request. */
public interface GuardedRequest {
    Container container();

    @Nullable
    Container containerIfOpened();

    /** Returns whether some definition of the application enlists a participant. */
    boolean hasParticipants();

    /** Returns whether some thread is inside the filter for this request. */
    boolean isDispatching();

    /** Keeps the container open until {@link #release}. Returns false if the request has ended. */
    boolean retain();

    void release();

    /** Logs a failure that cannot be thrown to any caller. */
    void logRefusal(DIException refusal);

    void logLostWork(LostWork outcome, @Nullable Throwable cause);

    void warnOfStatusAfterCommit(int committed, int status);
}
