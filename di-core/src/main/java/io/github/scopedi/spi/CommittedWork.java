package io.github.scopedi.spi;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.internal.runtime.SpiSupport;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * A suppressed exception that marks a failure which came after some of a container's work had been committed. Running
 * such work again would store that part twice. In an application that has {@linkplain Participant participants}, the
 * container marks the exceptions of its callbacks, and each exception that is given to {@code fail} or leaves a unit of work.
 */
public final class CommittedWork extends Exception {
    private static final long serialVersionUID = 1;

    private CommittedWork() {
        super("Some of the work was committed before this failure, so do not run the work again.", null, false, false);
    }

    /** Marks a failure if the container has committed work. A container that has closed no longer knows. */
    public static void markIfAny(Container container, Throwable failure) {
        SpiSupport.markIfCommitted(container, requireNonNull(failure, "failure"));
    }

    /** Marks a failure. If the failure accepts no suppressed exceptions, the first of its causes that does is marked. */
    public static void mark(Throwable failure) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable link = failure; link != null && seen.add(link) && !isMarked(failure); link = link.getCause()) {
            link.addSuppressed(new CommittedWork());
        }
    }

    /** Returns whether a failure or any of its causes has the mark. */
    public static boolean isMarked(Throwable failure) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable link = failure; link != null && seen.add(link); link = link.getCause()) {
            if (Arrays.stream(link.getSuppressed()).anyMatch(CommittedWork.class::isInstance)) {
                return true;
            }
        }
        return false;
    }
}
