package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Action;
import io.github.scopedi.internal.errors.LifecycleErrors;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@code onSuccess} actions of one container's objects, and records the objects whose actions have completed.
 *
 * <p>{@code succeed()} may be called many times, and each call reads only the cleanups that are new. Only the thread
 * that has the turn of the {@link Completion} uses {@link #pending} and the fields after it.
 */
final class SuccessActions {
    /**
     * The objects whose actions have completed. The map is used as a set, because the view that {@code newKeySet}
     * returns would cost each request one more object.
     */
    private final Map<Cleanup, Boolean> completed = new ConcurrentHashMap<>(2);

    /** The objects whose actions have yet to run, dependents first. */
    private final Deque<Cleanup> pending = new ArrayDeque<>(2);

    /** The newest cleanup at the last moment when nothing was pending. Older objects no longer affect the order. */
    private @Nullable Cleanup newestSettled;

    private @Nullable Cleanup newestSeen;
    private int lateEdgesSeen;

    /** Runs the actions that have not run yet, and returns whether any action has run. */
    boolean runPending(ScopeContainer container, Store store) {
        boolean ranAny = false;
        for (Cleanup next = next(store); next != null && container.rollbackCause() == null; next = next(store)) {
            container.requireUsable(); // an action may have closed the container
            try {
                for (Action<Object> action : next.onSuccess()) {
                    action.run(next.object);
                }
            } catch (Throwable thrown) {
                container.fail(thrown);
                throw LifecycleErrors.successActionThrew(next.toString(), thrown);
            }
            completed.put(next, true);
            ranAny = true;
        }
        return ranAny;
    }

    /**
     * Takes the next object out of {@link #pending}. The queue is updated first, because the previous action may have
     * created objects or added late {@link Edges}.
     */
    private @Nullable Cleanup next(Store store) {
        Cleanup newest = store.newest();
        List<Cleanup> added = newest == null || newest == newestSeen ? List.of() : newest.andOlderUntil(newestSeen);
        newestSeen = newest;
        for (int i = added.size() - 1; i >= 0; i--) {
            if (isOutstanding(added.get(i))) {
                pending.push(added.get(i));
            }
        }
        // An older object can only come to use a newer object through a new late edge.
        int lateEdges = store.lateEdges();
        if (newest != null && lateEdges != lateEdgesSeen && pending.size() > 1) {
            pending.clear();
            CloseOrder.of(newest.andOlderUntil(newestSettled)).stream()
                    .filter(this::isOutstanding)
                    .forEach(pending::add);
        }
        lateEdgesSeen = lateEdges;
        newestSettled = pending.isEmpty() ? newest : newestSettled;
        return pending.poll();
    }

    private boolean isOutstanding(Cleanup cleanup) {
        return !cleanup.onSuccess().isEmpty() && !hasCompleted(cleanup);
    }

    boolean hasCompleted(Cleanup cleanup) {
        return completed.containsKey(cleanup);
    }

    boolean haveAnyCompleted() {
        return !completed.isEmpty();
    }

    /** Returns whether an object of the store has actions that have not completed. Any thread may call this method. */
    boolean areOutstanding(Store store) {
        Cleanup cleanup = store.newest();
        while (cleanup != null && !isOutstanding(cleanup)) {
            cleanup = cleanup.older();
        }
        return cleanup != null;
    }

    /** Logs one warning for each definition that has an object whose actions have not completed. */
    void warnOfOutstanding(ScopeContainer container, Store store) {
        Cleanup newest = store.newest();
        if (newest != null && areOutstanding(store)) {
            newest.andOlderUntil(null).stream()
                    .filter(this::isOutstanding)
                    .map(cleanup -> requireNonNull(cleanup.instance()).node())
                    .distinct()
                    .forEach(node -> container.warnOfUncommittedWork(node.toString()));
        }
    }
}
