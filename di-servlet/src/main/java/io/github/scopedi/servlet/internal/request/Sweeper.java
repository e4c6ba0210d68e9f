package io.github.scopedi.servlet.internal.request;

import io.github.scopedi.servlet.internal.errors.Problems;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Repeats a check on a thread that exists only while there is something to check. */
public final class Sweeper {
    private static final long JOIN_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final int QUICKER = 20;
    private static final int QUICK_SWEEPS = 4;

    private final String name;
    private final ClassLoader loader;
    private final long periodNanos;
    private final BooleanSupplier sweep;

    private final AtomicInteger quickSweeps = new AtomicInteger();
    private volatile boolean wanted;
    private @Nullable Thread thread;
    private boolean running;
    private boolean stopped;

    /** The sweep returns whether it has left something for the next sweep. */
    public Sweeper(String name, ClassLoader loader, Duration period, BooleanSupplier sweep) {
        this.name = name;
        this.loader = loader;
        this.periodNanos = period.toNanos();
        this.sweep = sweep;
    }

    /** Makes sure that a sweep begins after this call. The call usually costs a single volatile read. */
    public void request() {
        if (!wanted) {
            start();
        }
    }

    /** Shortens the pauses before the next few sweeps, if the thread is running. */
    void hurry() {
        if (quickSweeps.getAndSet(QUICK_SWEEPS) == 0) {
            synchronized (this) {
                LockSupport.unpark(running ? thread : null);
            }
        }
    }

    private synchronized void start() {
        if (!running && !stopped) {
            thread = LibraryThreads.start(name, loader, this::run);
            running = true;
        }
        wanted = true;
    }

    private void run() {
        while (goesOn()) {
            try {
                int quick = quickSweeps.getAndUpdate(left -> Math.max(0, left - 1));
                LockSupport.parkNanos(quick > 0 ? periodNanos / QUICKER : periodNanos);
                wanted = false;
                if (sweep.getAsBoolean()) {
                    wanted = true;
                }
            } catch (Throwable thrown) {
                // The thread must survive any error. The heap may be full only for a moment, and no other thread would
                // take over the sweeps.
                wanted = true;
                report(thrown);
            }
            // Parking would return at once if something had left the interrupt flag set.
            Thread.interrupted();
        }
    }

    private static void report(Throwable thrown) {
        try {
            Problems.logSweepFailure(thrown);
        } catch (Throwable ignored) {
            // Logging needs memory too.
        }
    }

    private synchronized boolean goesOn() {
        running = wanted && !stopped;
        return running;
    }

    /** Ends the thread for good, and waits a few seconds for its last sweep. */
    public void stop() {
        Thread last;
        synchronized (this) {
            stopped = true;
            last = thread;
        }
        if (last != null) {
            LockSupport.unpark(last);
            LibraryThreads.join(last, JOIN_NANOS);
        }
    }
}
