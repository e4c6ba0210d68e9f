package io.github.scopedi.servlet.internal.request;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Counts what keeps a request's container open, in one word. Whoever lets go last ends it, and nobody takes hold after.
 * It is a superclass only to spare each request an object.
 */
abstract class Holds {
    /** A pass through the filter. */
    static final int PASS = 1;

    /** An async cycle, or a call of the engine to the application. */
    static final int WORK = 1 << 14;

    private static final int ENGINE = 1 << 28;
    private static final int ENDED = 1 << 29;

    /** A new one has these two holds, which its word leaves out so that it needs no first write. */
    private static final int AT_FIRST = PASS + ENGINE;

    private static final AtomicIntegerFieldUpdater<Holds> CHANGE =
            AtomicIntegerFieldUpdater.newUpdater(Holds.class, "change");

    private volatile int change;

    /** Called once, when the last hold goes. */
    abstract void end();

    private int holds() {
        return change + AT_FIRST;
    }

    private boolean replace(int before, int after) {
        return CHANGE.compareAndSet(this, before - AT_FIRST, after - AT_FIRST);
    }

    /** Takes a hold, unless the request has ended. */
    final boolean take(int hold) {
        for (int now = holds(); now < ENDED; now = holds()) {
            if (replace(now, now + hold)) {
                return true;
            }
        }
        return false;
    }

    final void release(int hold) {
        int now;
        do {
            now = holds();
            if (hold == ENGINE && (now & ENGINE) == 0) {
                return;
            }
        } while (!replace(now, now == hold ? ENDED : now - hold));
        if (now == hold) {
            end();
        }
    }

    /** Gives up the engine's hold, if it is still there. */
    final void releaseEngine() {
        release(ENGINE);
    }

    /** Counts it as ended whatever holds it, with no call of {@link #end}, and returns whether it was running. */
    final boolean endByForce() {
        return take(ENDED);
    }

    final int passes() {
        return holds() % WORK;
    }

    final boolean hasEnded() {
        return holds() >= ENDED;
    }
}
