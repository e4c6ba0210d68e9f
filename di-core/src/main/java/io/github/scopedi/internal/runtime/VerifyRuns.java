package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.diagnostics.VerifyRun;
import io.github.scopedi.internal.plan.Node;
import java.util.List;
import java.util.stream.Stream;

/** The calls of {@code verify()} that are running now. This class tells each run of the creations that it has caused. */
final class VerifyRuns {
    /** The list is replaced as a whole, so that a creation pays one read while nothing is being verified. */
    private volatile List<VerifyRun> running = List.of();

    synchronized void add(VerifyRun run) {
        running = Stream.concat(running.stream(), Stream.of(run)).toList();
    }

    synchronized void remove(VerifyRun run) {
        running = running.stream().filter(other -> other != run).toList();
    }

    /** Throws the earlier failure of the same definition, so that a run tries a failing factory only once. */
    void repeatEarlierFailure(Instance creation) {
        List<VerifyRun> runs = running;
        for (int i = 0; i < runs.size(); i++) {
            DIException earlier = runs.get(i).failureOf(creation.node());
            if (earlier != null && hasCaused(runs.get(i), creation)) {
                throw earlier;
            }
        }
    }

    void noteFailure(Instance creation, DIException failure) {
        for (VerifyRun run : running) {
            if (hasCaused(run, creation)) {
                run.noteFailure(creation.node(), creation::path, failure);
            }
        }
    }

    void noteUnsupplied(Node supplied, DIException failure) {
        running.forEach(run -> run.noteUnsupplied(supplied, failure));
    }

    /** Other threads may be using the container during a run, and their creations are not the run's business. */
    private static boolean hasCaused(VerifyRun run, Instance creation) {
        Instance step = creation;
        while (step != null && step.creator() != run.thread()) {
            step = step.waitingDependent();
        }
        return step != null;
    }
}
