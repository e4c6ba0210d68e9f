package io.github.scopedi.internal.support;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Interrupts the thread that created the watchdog when a time limit passes, unless the watchdog was stopped first. */
public final class Watchdog {
    private final Thread watched = Thread.currentThread();
    private final CountDownLatch stopped = new CountDownLatch(1);

    private boolean fired;

    public Watchdog(Duration limit) {
        long nanos = TimeUnit.NANOSECONDS.convert(limit);
        Thread timer = new Thread(() -> watch(nanos), "scoped-di-start-timeout");
        timer.setDaemon(true);
        timer.start();
    }

    private void watch(long nanos) {
        try {
            if (!stopped.await(nanos, TimeUnit.NANOSECONDS)) {
                fire();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void fire() {
        if (stopped.getCount() > 0) {
            fired = true;
            watched.interrupt();
        }
    }

    public synchronized boolean hasFired() {
        return fired;
    }

    /** Returns whether the time had run out. The watchdog's own interrupt is cleared, and no interrupt comes later. */
    public synchronized boolean stop() {
        stopped.countDown();
        if (fired) {
            Thread.interrupted();
        }
        return fired;
    }
}
