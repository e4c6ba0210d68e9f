package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.errors.Problem;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets a thread wait for an object that another thread is creating. All the containers of a {@code build()} share one
 * {@code CreationWaits}, which is used only when threads contend for an object.
 *
 * <p><b>Deadlocks.</b> A wait <i>stalls</i> every creation on the waiting thread, and every creation in its chain of
 * dependents. Only a new wait can complete a cycle of waits. So a thread that is about to wait first looks for the
 * waits that stall its target, then for the waits that stall their targets, and so on. The thread does this while it
 * holds this object's lock, and throws {@code CYCLE} if the search leads back to its own wait.
 *
 * <p><b>Failures.</b> If the attempt that a thread is waiting for fails, the waiting threads try again, because that
 * attempt may have begun before the cause of the failure was fixed. One waiting thread runs the second attempt. If that
 * attempt fails too, the other waiting threads receive the same failure. Otherwise fifty requests would time out one
 * after the other on a database that is down.
 *
 * <p><b>Waking.</b> The creating thread publishes its object and then reads whether the container is contended. There
 * is no fence between those steps, which keeps the uncontended path cheap. So the creating thread can miss a waiting
 * thread that has only just arrived. The first thread that waits for an object therefore also polls, often at first and
 * then less often, and wakes the other waiting threads. Those threads poll rarely, because thousands of polling virtual
 * threads would starve the creating thread.
 */
final class CreationWaits {
    private static final long FIRST_POLL_MICROS = 200;
    private static final long LONGEST_POLL_MICROS = 1_000_000;

    /**
     * A thread that wants the object of a slot, from its first wait until it has got the object or claimed the slot.
     */
    private static final class Contender {
        final Instance firstAttempt;

        /** The failure of an attempt that began after {@link #firstAttempt}. */
        volatile @Nullable SharedFailure failure;

        Contender(Instance firstAttempt) {
            this.firstAttempt = firstAttempt;
        }
    }

    /**
     * What a failed attempt threw.
     *
     * @param path the definitions that led to the attempt
     */
    private record SharedFailure(Throwable thrown, List<String> path) {}

    /** One wait of one thread for one attempt. */
    private static final class Wait {
        final Instance target;
        final @Nullable Instance dependent;

        /** The waiting thread, and those creations in its chain of dependents that run on other threads. */
        final List<Object> stalled = new ArrayList<>();

        boolean isFirst;

        Wait(Instance target, @Nullable Instance dependent) {
            this.target = target;
            this.dependent = dependent;
            stalled.add(Thread.currentThread());
            for (Instance above = dependent; above != null && above.isBeingCreated(); above = above.dependent()) {
                if (above.creator() != Thread.currentThread()) {
                    stalled.add(above);
                }
            }
        }

        List<String> path() {
            return Instance.pathTo(dependent, target.node().toString());
        }
    }

    private final Map<Object, Set<Contender>> contendersBySlot = new HashMap<>();
    private final Map<Object, Set<Wait>> waitsByStalled = new HashMap<>();
    private final Map<Instance, CountDownLatch> signals = new HashMap<>();

    /**
     * Waits for a slot that another instance has claimed. Returns true if this thread has claimed the slot in the end,
     * or false if another thread has created the object.
     */
    boolean claim(Instance instance, Object[] table, Instance firstAttempt) {
        ScopeContainer container = instance.container;
        Contender contender = new Contender(firstAttempt);
        container.markContended();
        add(contendersBySlot, slotOf(instance, table), contender);
        try {
            Instance attempt = firstAttempt;
            while (attempt != null) {
                container.requireOpen(instance);
                await(new Wait(attempt, instance.dependent()), container);
                attempt = Slots.claim(table, instance);
                if (attempt != null && attempt.value() != null) {
                    return false;
                }
                // An attempt shares its failure before it frees the slot, so this check has to follow the claim.
                throwSharedFailure(contender, instance);
            }
            return true;
        } finally {
            remove(contendersBySlot, slotOf(instance, table), contender);
        }
    }

    private static Object slotOf(Instance instance, Object[] table) {
        return List.of(instance.state, table);
    }

    /** Passes the failure of an attempt to the threads that were already waiting when the attempt began. */
    void shareFailure(Instance attempt, Object[] table, Throwable thrown) {
        if (attempt.state.shared && attempt.container.isContended() && isSameForEveryThread(thrown)) {
            SharedFailure failure = new SharedFailure(thrown, attempt.path());
            synchronized (this) {
                for (Contender contender : contendersBySlot.getOrDefault(slotOf(attempt, table), Set.of())) {
                    if (contender.firstAttempt != attempt) {
                        contender.failure = failure;
                    }
                }
            }
        }
    }

    /**
     * Returns whether a failure may be passed to the waiting threads. An interrupt, a cycle and a chain that is too
     * deep depend on the thread, so another thread's attempt may still succeed.
     */
    private static boolean isSameForEveryThread(Throwable thrown) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable cause = thrown; cause != null && seen.add(cause); cause = cause.getCause()) {
            DIException.Kind kind = cause instanceof DIException own ? own.kind() : null;
            if (cause instanceof InterruptedException
                    || cause instanceof ClosedByInterruptException
                    || (cause instanceof InterruptedIOException && !(cause instanceof SocketTimeoutException))
                    || cause instanceof StackOverflowError
                    || kind == DIException.Kind.CANCELLED
                    || kind == DIException.Kind.CYCLE
                    || kind == DIException.Kind.TOO_DEEP) {
                return false;
            }
        }
        return !Thread.currentThread().isInterrupted();
    }

    /**
     * Throws the failure of another thread's attempt, if this thread has received one. Each thread gets a
     * {@link DIException} of its own, with its own path and the same cause.
     */
    private static void throwSharedFailure(Contender contender, Instance instance) {
        SharedFailure failure = contender.failure;
        if (failure != null && failure.thrown() instanceof DIException exception) {
            throw Problem.reachedThrough(instance.path(), failure.path(), exception);
        } else if (failure != null) {
            throw (Error) failure.thrown();
        }
    }

    /** Returns once the target has been created or abandoned, or its container has begun to close. */
    private void await(Wait wait, ScopeContainer container) {
        Instance target = wait.target;
        try {
            CountDownLatch signal = enter(wait);
            for (long micros = wait.isFirst ? FIRST_POLL_MICROS : LONGEST_POLL_MICROS;
                    target.isBeingCreated() && container.isOpen();
                    micros = Math.min(micros * 2, LONGEST_POLL_MICROS)) {
                if (signal.await(micros, TimeUnit.MICROSECONDS)) {
                    break;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw LifecycleErrors.waitInterrupted(target.node().shortName()).at(wait.path(), e);
        } finally {
            leave(wait);
            if (!target.isBeingCreated() || !container.isOpen()) {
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
            add(waitsByStalled, stalled, wait);
        }
        List<Wait> cycle = cycleFrom(wait);
        if (!cycle.isEmpty()) {
            // This thread removes its wait while it still holds the lock, or another thread could report the same cycle
            // too.
            leave(wait);
            List<String> path = new ArrayList<>();
            for (Wait step : cycle) {
                List<String> part = step.path();
                int known = path.isEmpty() ? -1 : part.indexOf(path.get(path.size() - 1));
                path.addAll(part.subList(known + 1, part.size()));
            }
            throw cycle.get(cycle.size() - 1).target.node().cycle().at(path);
        }
        wait.isFirst = !signals.containsKey(wait.target);
        return signals.computeIfAbsent(wait.target, unused -> new CountDownLatch(1));
    }

    private synchronized void leave(Wait wait) {
        for (Object stalled : wait.stalled) {
            remove(waitsByStalled, stalled, wait);
        }
    }

    private synchronized <T> void add(Map<Object, Set<T>> sets, Object key, T element) {
        sets.computeIfAbsent(key, unused -> new HashSet<>()).add(element);
    }

    private synchronized <T> void remove(Map<Object, Set<T>> sets, Object key, T element) {
        Set<T> set = sets.get(key);
        if (set != null && set.remove(element) && set.isEmpty()) {
            sets.remove(key);
        }
    }

    /** Returns the waits that lead from this wait back to itself, or an empty list. */
    private List<Wait> cycleFrom(Wait start) {
        Map<Wait, Wait> cameFrom = new HashMap<>();
        Deque<Wait> unvisited = new ArrayDeque<>(List.of(start));
        while (!unvisited.isEmpty() && !cameFrom.containsKey(start)) {
            Wait wait = unvisited.remove();
            Thread thread = wait.target.creator();
            if (thread != null) {
                for (Object stalled : List.of(thread, wait.target)) {
                    for (Wait next : waitsByStalled.getOrDefault(stalled, Set.of())) {
                        if (cameFrom.putIfAbsent(next, wait) == null) {
                            unvisited.add(next);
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
}
