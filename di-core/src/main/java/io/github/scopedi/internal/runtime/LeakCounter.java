package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.LifecycleErrors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the cleanups of one container by their definition, or by their class if they have no definition. A very large
 * number of cleanups of one kind is probably a leak.
 */
final class LeakCounter {
    private static final int LIMIT = 10_000;

    private final Map<Object, Integer> counts = new HashMap<>();

    /** Counts a cleanup, and returns whether this cleanup has brought the count of its kind to the limit. */
    boolean reachesLimitWith(Cleanup cleanup) {
        Instance instance = cleanup.instance();
        Object kind =
                instance == null ? cleanup.object.getClass().getName() : List.of(instance.node(), cleanup.isManaged());
        return counts.merge(kind, 1, Integer::sum) == LIMIT;
    }

    static String describe(Cleanup last) {
        if (!last.isManaged()) {
            return LifecycleErrors.unsharedPileUp(last.toString(), LIMIT);
        }
        Instance user = last.instance();
        return LifecycleErrors.resourcesPileUp(
                last.toString(), user == null ? null : user.node().toString(), LIMIT);
    }
}
