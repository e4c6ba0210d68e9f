package io.github.scopedi.internal.runtime;

import io.github.scopedi.Action;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs the {@code onSuccess} actions of one container, and knows whose have completed.
 *
 * <p><b>Threads.</b> One thread runs them at a time. It claims {@link #runner} and then looks whether the store is open,
 * while a closing seals the store and then waits for the runner. So either no action starts, or nothing closes under it.
 */
final class Successes implements EndWaits.Ending {
    private final AtomicReference<@Nullable Thread> runner = new AtomicReference<>();
    private final Set<Cleanup> completed = ConcurrentHashMap.newKeySet(2);

    /** Takes the turn to run actions. Returns false if the actions that are running cannot end before this call does. */
    boolean begin() {
        while (!runner.compareAndSet(null, Thread.currentThread())) {
            if (!EndWaits.await(this)) {
                return false;
            }
        }
        return true;
    }

    void end() {
        runner.set(null);
    }

    /** Returns the objects of a list that have actions still to run, dependents first. */
    List<Cleanup> pending(@Nullable Cleanup newest, boolean hasLateEdges) {
        List<Cleanup> pending = new ArrayList<>(2);
        for (Cleanup cleanup = newest; cleanup != null; cleanup = cleanup.older()) {
            if (isPending(cleanup)) {
                pending.add(cleanup);
            }
        }
        return newest != null && pending.size() > 1 && hasLateEdges
                ? CloseOrder.of(newest).stream().filter(this::isPending).toList()
                : pending;
    }

    private boolean isPending(Cleanup cleanup) {
        return !cleanup.onSuccess().isEmpty() && !hasCompleted(cleanup);
    }

    void run(Cleanup cleanup) throws Exception {
        for (Action<Object> action : cleanup.onSuccess()) {
            action.run(cleanup.object);
        }
        completed.add(cleanup);
    }

    boolean hasCompleted(Cleanup cleanup) {
        return completed.contains(cleanup);
    }

    @Override
    public boolean hasEnded() {
        return runner.get() == null;
    }

    @Override
    public @Nullable Thread closingThread() {
        return runner.get();
    }

    @Override
    public List<EndWaits.Ending> below() {
        return List.of();
    }
}
