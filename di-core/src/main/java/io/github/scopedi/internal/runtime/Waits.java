package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.errors.LifecycleErrors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a thread wait for an object that another is making, unless that would be a deadlock. One serves a whole tree of
 * containers, and only contended builds ever touch it.
 *
 * <p>A wait stalls every build on its own thread, and every build up its chain of askers. Only a new wait can complete a
 * cycle, so each one first follows the stalls from its target, under this monitor, to see whether they lead back to it.
 *
 * <p>A builder publishes its object and then reads whether its container is contended, with no fence between, to keep the
 * uncontended path cheap. It can therefore miss a waiter that has only just come. So an object's first waiter also looks
 * again by itself, soon at first and then ever less often, and wakes the others. Those look seldom: thousands of virtual
 * threads that all looked often would starve the builder.
 */
final class Waits {
    private static final long FIRST_LOOK_MICROS = 200;
    private static final long LAST_LOOK_MICROS = 1_000_000;

    private static final class Wait {
        final Instance target;
        final @Nullable Instance asker;

        /** This thread, and the builds up the chain that run on other threads. */
        final List<Object> stalled = new ArrayList<>();

        boolean first;

        Wait(Instance target, @Nullable Instance asker) {
            this.target = target;
            this.asker = asker;
            stalled.add(Thread.currentThread());
            for (Instance above = asker; above != null && above.isBuilding(); above = above.asker()) {
                if (above.builder() != Thread.currentThread()) {
                    stalled.add(above);
                }
            }
        }
    }

    private final Map<Object, Set<Wait>> byStalled = new HashMap<>();
    private final Map<Instance, CountDownLatch> signals = new HashMap<>();

    /** Returns once the target is made or abandoned, or its container has begun to close. */
    void await(Instance target, @Nullable Instance asker, BooleanSupplier isOpen) {
        Wait wait = new Wait(target, asker);
        try {
            CountDownLatch signal = enter(wait);
            for (long micros = wait.first ? FIRST_LOOK_MICROS : LAST_LOOK_MICROS;
                    target.isBuilding() && isOpen.getAsBoolean();
                    micros = Math.min(micros * 2, LAST_LOOK_MICROS)) {
                if (signal.await(micros, TimeUnit.MICROSECONDS)) {
                    break;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw LifecycleErrors.waitInterrupted(target.node().shortName()).at(pathTo(wait), e);
        } finally {
            leave(wait);
            if (!target.isBuilding() || !isOpen.getAsBoolean()) {
                wake(target);
            }
        }
    }

    synchronized void wake(Instance target) {
        CountDownLatch signal = signals.remove(target);
        if (signal != null) {
            signal.countDown();
        }
    }

    private synchronized CountDownLatch enter(Wait wait) {
        for (Object stalled : wait.stalled) {
            byStalled.computeIfAbsent(stalled, unused -> new HashSet<>()).add(wait);
        }
        List<Wait> cycle = cycleFrom(wait);
        if (!cycle.isEmpty()) {
            leave(wait); // before the monitor is let go, or another thread could blame this wait too
            List<String> path = new ArrayList<>();
            for (Wait step : cycle) {
                List<String> part = pathTo(step);
                int known = path.isEmpty() ? -1 : part.indexOf(path.get(path.size() - 1));
                path.addAll(part.subList(known + 1, part.size()));
            }
            throw cycle.get(cycle.size() - 1).target.node().cycle().at(path);
        }
        wait.first = !signals.containsKey(wait.target);
        return signals.computeIfAbsent(wait.target, unused -> new CountDownLatch(1));
    }

    private synchronized void leave(Wait wait) {
        for (Object stalled : wait.stalled) {
            Set<Wait> waits = byStalled.get(stalled);
            if (waits != null && waits.remove(wait) && waits.isEmpty()) {
                byStalled.remove(stalled);
            }
        }
    }

    /** Returns the waits that lead from this one back to itself, or none. */
    private List<Wait> cycleFrom(Wait start) {
        Map<Wait, Wait> cameFrom = new HashMap<>();
        Deque<Wait> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty() && !cameFrom.containsKey(start)) {
            Wait wait = open.remove();
            Thread thread = wait.target.builder();
            if (thread != null) {
                for (Object stalled : List.of(thread, wait.target)) {
                    for (Wait next : byStalled.getOrDefault(stalled, Set.of())) {
                        if (cameFrom.putIfAbsent(next, wait) == null) {
                            open.add(next);
                        }
                    }
                }
            }
        }
        List<Wait> cycle = new ArrayList<>();
        for (Wait wait = cameFrom.get(start); wait != null; wait = wait == start ? null : cameFrom.get(wait)) {
            cycle.add(0, wait);
        }
        return cycle;
    }

    private static List<String> pathTo(Wait wait) {
        String target = wait.target.node().toString();
        return wait.asker == null ? List.of(target) : wait.asker.path(target);
    }
}
