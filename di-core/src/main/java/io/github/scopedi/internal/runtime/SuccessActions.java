package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import io.github.scopedi.Container;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.support.Failures;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Commits one container: runs the {@code onSuccess} actions of its objects, and knows whose actions have completed.
 *
 * <p>{@code succeed()} may be called again and again, and each call reads only the cleanups that are new. One thread
 * has the turn at a time, and only that thread touches {@link #pending} and the fields after it.
 */
final class SuccessActions implements CloseWaits.Awaited {
    private final AtomicReference<@Nullable Thread> runner = new AtomicReference<>();
    private final Set<Cleanup> completed = ConcurrentHashMap.newKeySet(2);

    /** The objects whose actions have yet to run, dependents first. */
    private final Deque<Cleanup> pending = new ArrayDeque<>(2);

    /** The newest cleanup at the last moment when nothing was pending. Older objects no longer affect the order. */
    private @Nullable Cleanup newestSettled;

    private @Nullable Cleanup newestSeen;
    private int lateEdgesSeen;

    /** Implements {@link Container#succeed()}. */
    static void succeed(ScopeContainer container) {
        Store store = container.store();
        SuccessActions actions = store == null ? null : store.successActions;
        if (store == null || actions == null || container.failedWith() != null) {
            requireOpenOrFailed(container);
        } else if (actions.takeTurn()) {
            Throwable thrown = null;
            try {
                requireOpenOrFailed(container);
                actions.runPending(container, store);
            } catch (RuntimeException | Error e) {
                thrown = e;
            } finally {
                actions.runner.set(null);
            }
            closeIfDeleted(container, thrown);
        }
    }

    private static void requireOpenOrFailed(ScopeContainer container) {
        if (container.failedWith() == null) {
            container.requireOpen(null);
        }
    }

    /** An action may have closed the last sub-container of a deleted container, whose closing then had to wait. */
    private static void closeIfDeleted(ScopeContainer container, @Nullable Throwable thrownByActions) {
        Failures failures = new Failures();
        Closing.resumeIfIdle(container, failures);
        if (thrownByActions != null) {
            throw failures.suppressIn(thrownByActions);
        }
        failures.throwIfAny();
    }

    /** Returns false if the actions that are running now cannot end before this thread goes on. */
    private boolean takeTurn() {
        while (!runner.compareAndSet(null, Thread.currentThread())) {
            if (!CloseWaits.await(this)) {
                return false;
            }
        }
        return true;
    }

    private void runPending(ScopeContainer container, Store store) {
        for (Cleanup next = next(store); next != null && container.failedWith() == null; next = next(store)) {
            container.requireUsable(); // an action may have closed the container
            try {
                for (Action<Object> action : next.onSuccess()) {
                    action.run(next.object);
                }
            } catch (Throwable thrown) {
                container.fail(thrown);
                throw LifecycleErrors.successActionThrew(next.toString(), thrown);
            }
            completed.add(next);
        }
    }

    /** Takes the next object out of {@link #pending}. The action before may have created objects or fetched some late. */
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
        return completed.contains(cleanup);
    }

    /** Returns whether an object of the container has actions that have not completed. Any thread may ask. */
    static boolean areOutstanding(ScopeContainer container) {
        Store store = container.store();
        SuccessActions actions = store == null ? null : store.successActions;
        for (Cleanup cleanup = store == null ? null : store.newest(); cleanup != null; cleanup = cleanup.older()) {
            if (actions != null && actions.isOutstanding(cleanup)) {
                return true;
            }
        }
        return false;
    }

    static boolean areRunningOnThisThread(ScopeContainer container) {
        Store store = container.store();
        return store != null
                && store.successActions != null
                && store.successActions.workingThread() == Thread.currentThread();
    }

    @Override
    public boolean hasEnded() {
        return runner.get() == null;
    }

    @Override
    public @Nullable Thread workingThread() {
        return runner.get();
    }

    @Override
    public List<CloseWaits.Awaited> endsAfter() {
        return List.of();
    }
}
