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
 * Lets a thread wait for containers that others are closing, unless that would be a deadlock. It polls, so that the end
 * of a request has nobody to signal.
 *
 * <p>A closer may close any container, even one of another {@code build()}, so no one object can know all the waits.
 * Instead each waiting thread shows what it waits for as its {@linkplain LockSupport#getBlocker blocker}.
 */
final class EndWaits {
    private static final long POLL_NANOS = 500_000;

    /** Something that ends after all that is below it. */
    interface Ending {
        boolean hasEnded();

        /** Returns the thread that is closing it now, if any. */
        @Nullable
        Thread closingThread();

        List<? extends Ending> below();
    }

    private record Waiting(Ending target) {}

    private EndWaits() {}

    /** Returns true once the target has ended; or false as soon as it cannot end before this thread goes on. */
    static boolean await(Ending target) {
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

    /** Returns whether all that {@code awaited} gives ended in time. An interrupt ends the wait. */
    static boolean awaitAll(Supplier<List<? extends Ending>> awaited, Duration grace) {
        long limit = TimeUnit.NANOSECONDS.convert(grace);
        long start = System.nanoTime();
        for (List<? extends Ending> left = awaited.get(); !left.isEmpty(); left = awaited.get()) {
            if (System.nanoTime() - start >= limit
                    || Thread.currentThread().isInterrupted()
                    || left.stream().allMatch(EndWaits::waitsForThisThread)) {
                return false;
            }
            LockSupport.parkNanos(4 * POLL_NANOS);
        }
        return true;
    }

    private static boolean waitsForThisThread(Ending target) {
        Set<Ending> seen = new HashSet<>(List.of(target));
        Deque<Ending> open = new ArrayDeque<>(seen);
        while (!open.isEmpty()) {
            Ending next = open.remove();
            Thread closing = next.closingThread();
            if (closing == Thread.currentThread()) {
                return true;
            }
            if (closing != null
                    && LockSupport.getBlocker(closing) instanceof Waiting waiting
                    && seen.add(waiting.target())) {
                open.add(waiting.target());
            }
            next.below().stream().filter(seen::add).forEach(open::add);
        }
        return false;
    }
}
