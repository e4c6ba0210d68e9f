package io.github.scopedi.internal.runtime;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a thread wait for a container that another thread is closing or committing, unless the wait would be a deadlock.
 * The waiting thread polls, so that a request does not have to signal any thread when it ends.
 *
 * <p>A closer may close any container, even a container of another {@code build()}, so no single object can know all
 * the waits. Instead, each waiting thread shows what it waits for as its {@linkplain LockSupport#getBlocker blocker}.
 */
final class CloseWaits {
    private static final long POLL_NANOS = 500_000;

    /** What a thread can wait for: the closing of a sub-container, or a commit. */
    interface Awaited {
        boolean hasEnded();

        /** Returns the thread that is doing the awaited work now, if there is such a thread. */
        @Nullable
        Thread workingThread();

        /** Returns the work that has to end before this work can end. */
        List<? extends Awaited> endsAfter();
    }

    private record Waiting(Awaited target) {}

    private CloseWaits() {}

    /**
     * Waits for the target, and returns true once it has ended. Returns false as soon as the target turns out to be
     * waiting for this thread, because waiting would then be a deadlock.
     */
    static boolean await(Awaited target) {
        if (target.hasEnded()) {
            return true;
        }
        boolean interrupted = false;
        try {
            while (!target.hasEnded()) {
                LockSupport.setCurrentBlocker(new Waiting(target));
                if (waitsForThisThread(target)) {
                    return false;
                }
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(POLL_NANOS);
            }
            return true;
        } finally {
            LockSupport.setCurrentBlocker(null);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Returns whether {@code remaining} became empty within the grace period. An interrupt ends the wait. */
    static boolean awaitAll(Supplier<List<? extends Awaited>> remaining, Duration grace) {
        long limit = TimeUnit.NANOSECONDS.convert(grace);
        long start = System.nanoTime();
        for (List<? extends Awaited> left = remaining.get(); !left.isEmpty(); left = remaining.get()) {
            if (System.nanoTime() - start >= limit
                    || Thread.currentThread().isInterrupted()
                    || left.stream().allMatch(CloseWaits::waitsForThisThread)) {
                return false;
            }
            LockSupport.parkNanos(4 * POLL_NANOS);
        }
        return true;
    }

    private static boolean waitsForThisThread(Awaited target) {
        Set<Awaited> seen = new HashSet<>(List.of(target));
        Deque<Awaited> unvisited = new ArrayDeque<>(seen);
        while (!unvisited.isEmpty()) {
            Awaited next = unvisited.remove();
            Thread working = next.workingThread();
            if (working == Thread.currentThread()) {
                return true;
            }
            if (working != null
                    && LockSupport.getBlocker(working) instanceof Waiting waiting
                    && seen.add(waiting.target())) {
                unvisited.add(waiting.target());
            }
            next.endsAfter().stream().filter(seen::add).forEach(unvisited::add);
        }
        return false;
    }
}
