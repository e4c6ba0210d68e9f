package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.LifecycleErrors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the cleanups of one container by where they come from, since very many of one kind look like a leak. */
final class Piles {
    private static final int PILE = 10_000;

    private final Map<Object, Integer> counts = new HashMap<>();

    /** Counts a cleanup, and returns whether it is the one with which its kind reaches a pile. */
    boolean isCompletedBy(Cleanup cleanup) {
        Object kind = cleanup.instance == null
                ? cleanup.object.getClass().getName()
                : List.of(cleanup.instance.node(), cleanup.duty == Cleanup.Duty.CLOSE_RESOURCE);
        return counts.merge(kind, 1, Integer::sum) == PILE;
    }

    static String describe(Cleanup last) {
        if (last.duty != Cleanup.Duty.CLOSE_RESOURCE) {
            return LifecycleErrors.unsharedPileUp(last.toString(), PILE);
        }
        return LifecycleErrors.resourcesPileUp(
                last.toString(),
                last.instance == null ? null : last.instance.node().toString(),
                PILE);
    }
}
