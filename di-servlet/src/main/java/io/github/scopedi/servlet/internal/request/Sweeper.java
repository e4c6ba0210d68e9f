package io.github.scopedi.servlet.internal.request;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Repeats a check on a thread that exists only while there is something to check. */
public final class Sweeper {
    private static final long JOIN_MILLIS = TimeUnit.SECONDS.toMillis(5);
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

    /** The sweep returns whether it has left something for the next one. */
    public Sweeper(String name, ClassLoader loader, Duration period, BooleanSupplier sweep) {
        this.name = name;
        this.loader = loader;
        this.periodNanos = period.toNanos();
        this.sweep = sweep;
    }

    /** Sees to it that a sweep begins after this call. Mostly that takes a single read. */
    public void request() {
        if (!wanted) {
            start();
        }
    }

    /** Has the next few sweeps follow each other closely, if the thread is running. */
    void hurry() {
        if (quickSweeps.getAndSet(QUICK_SWEEPS) == 0) {
            synchronized (this) {
                LockSupport.unpark(running ? thread : null);
            }
        }
    }

    private synchronized void start() {
        if (!running && !stopped) {
            // Inherits no thread-locals: they would be those of one request.
            Thread started = new Thread(null, this::run, name, 0, false);
            started.setContextClassLoader(loader);
            started.setDaemon(true);
            started.start();
            thread = started;
            running = true;
        }
        wanted = true;
    }

    private void run() {
        while (goesOn()) {
            int quick = quickSweeps.getAndUpdate(left -> Math.max(0, left - 1));
            LockSupport.parkNanos(quick > 0 ? periodNanos / QUICKER : periodNanos);
            wanted = false;
            if (sweep.getAsBoolean()) {
                wanted = true;
            }
            // A closer may have left the flag set, and parking would then spin.
            Thread.interrupted();
        }
    }

    private synchronized boolean goesOn() {
        running = wanted && !stopped;
        return running;
    }

    /** Ends the thread for good, and waits for it unless a closer keeps it for long. */
    public void stop() {
        Thread last;
        synchronized (this) {
            stopped = true;
            last = thread;
        }
        if (last != null) {
            LockSupport.unpark(last);
            try {
                last.join(JOIN_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
