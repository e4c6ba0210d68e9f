package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.diagnostics.VerifyRun;
import io.github.scopedi.internal.plan.Node;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The calls of {@code verify()} that are running now. This class reports each failed creation to the run that has
 * caused the creation.
 */
final class VerifyRuns {
    private final List<VerifyRun> running = new CopyOnWriteArrayList<>();

    void add(VerifyRun run) {
        running.add(run);
    }

    void remove(VerifyRun run) {
        running.remove(run);
    }

    /** Throws the earlier failure of the same definition, so that a run tries a failing factory only once. */
    void repeatEarlierFailure(Instance creation) {
        for (VerifyRun run : running) {
            DIException earlier = run.failureOf(creation.node());
            if (earlier != null && hasCaused(run, creation)) {
                throw earlier;
            }
        }
    }

    void noteFailure(Instance creation, DIException failure) {
        for (VerifyRun run : running) {
            if (hasCaused(run, creation)) {
                creation.state.noteFailedInVerify();
                run.noteFailure(creation.node(), creation::path, failure);
            }
        }
    }

    void noteUnsupplied(Node supplied, DIException failure) {
        running.forEach(run -> run.noteUnsupplied(supplied, failure));
    }

    /**
     * Returns whether a creation was caused by the run's thread. Other threads may be using the container during a run,
     * and the run must ignore their creations.
     */
    private static boolean hasCaused(VerifyRun run, Instance creation) {
        Instance step = creation;
        while (step != null && step.creator() != run.thread()) {
            step = step.waitingDependent();
        }
        return step != null;
    }
}
