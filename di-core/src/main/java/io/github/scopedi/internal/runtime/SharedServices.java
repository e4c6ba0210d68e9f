package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.support.Log;
import java.lang.ref.ReferenceQueue;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The objects that all the containers of one {@code build()} share, including the child containers. */
final class SharedServices {
    final Log log;
    final @Nullable Duration startTimeout;
    final CreationWaits waits = new CreationWaits();
    final ThreadContext threads = new ThreadContext();
    final VerifyRuns verifyRuns = new VerifyRuns();

    /** Receives the references to the tasks that an executor has discarded. See {@link SubmittedUnit}. */
    final ReferenceQueue<Runnable> discardedTasks = new ReferenceQueue<>();

    SharedServices(Log log, @Nullable Duration startTimeout) {
        this.log = log;
        this.startTimeout = startTimeout;
    }
}
