package io.github.scopedi.internal.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The open sub-containers and children of one container. Every request passes through its parent's, so there is a list
 * for each of several stripes, chosen by thread, and two threads seldom touch the same memory.
 *
 * <p>A stripe has a spin lock, since it is held for a few stores and never around the application's code. Opening reads
 * the parent's state under that lock, and closing takes the lock after it has changed the state. So a sub-container
 * that opens during the closing is either refused or found. The flags below work the same way.
 */
final class SubContainers {
    /** The stripes of a container that requests are opened from. Narrower ones have one. */
    static final int WIDE =
            Math.min(64, 4 * Integer.highestOneBit(2 * Runtime.getRuntime().availableProcessors() - 1));

    private static final int SPINS_BEFORE_YIELD = 64;

    private static class Stripe {
        private static final VarHandle LOCKED = Handles.field(MethodHandles.lookup(), "locked", int.class);

        @SuppressWarnings("UnusedVariable") // through LOCKED
        private int locked;

        @Nullable
        LiveContainer newest;

        @SuppressWarnings("ThreadPriorityCheck") // yielding only gives a holder that was preempted its turn sooner
        final void lock() {
            for (int spins = 0; !LOCKED.compareAndSet(this, 0, 1); spins++) {
                if (spins < SPINS_BEFORE_YIELD) {
                    Thread.onSpinWait();
                } else {
                    Thread.yield();
                }
            }
        }

        final void unlock() {
            LOCKED.setRelease(this, 0);
        }
    }

    /** Keeps the next stripe out of this one's cache line, and of the line that is fetched along with it. */
    @SuppressWarnings("UnusedVariable")
    private static final class PaddedStripe extends Stripe {
        private long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15;
    }

    private final Stripe[] stripes;

    /** The parent waits to close. */
    volatile boolean deleted;

    /** The parent is shutting down. */
    volatile boolean refusing;

    SubContainers(int count) {
        stripes = new Stripe[count];
        for (int i = 0; i < count; i++) {
            stripes[i] = count == 1 ? new Stripe() : new PaddedStripe();
        }
    }

    /** Adds a sub-container, unless its parent has begun to close or to shut down. */
    boolean add(LiveContainer parent, LiveContainer sub) {
        int index = (int) Thread.currentThread().getId() & (stripes.length - 1);
        sub.stripe = (byte) index;
        Stripe stripe = stripes[index];
        stripe.lock();
        try {
            if (refusing || !parent.isOpen()) {
                return false;
            }
            LiveContainer older = stripe.newest;
            if (older != null) {
                sub.older = older;
                older.newer = sub;
            }
            stripe.newest = sub;
            return true;
        } finally {
            stripe.unlock();
        }
    }

    void remove(LiveContainer sub) {
        Stripe stripe = stripes[sub.stripe];
        stripe.lock();
        LiveContainer older = sub.older;
        LiveContainer newer = sub.newer;
        if (older != null) {
            older.newer = newer;
            sub.older = null;
        }
        if (newer != null) {
            newer.older = older;
            sub.newer = null;
        } else {
            stripe.newest = older;
        }
        stripe.unlock();
    }

    /** Returns those that are open at one moment, the hidden ones too. */
    List<LiveContainer> open() {
        List<LiveContainer> open = new ArrayList<>();
        lockAll();
        try {
            for (Stripe stripe : stripes) {
                for (LiveContainer sub = stripe.newest; sub != null; sub = sub.older) {
                    open.add(sub);
                }
            }
        } finally {
            unlockAll();
        }
        return open;
    }

    /** As {@link LiveContainer#beginClosing}, but refused as well while a sub-container that is not hidden is open. */
    @Nullable
    Object beginClosingIfIdle(LiveContainer parent) {
        lockAll();
        try {
            for (Stripe stripe : stripes) {
                for (LiveContainer sub = stripe.newest; sub != null; sub = sub.older) {
                    if (!sub.hidden) {
                        return LiveContainer.CLOSED;
                    }
                }
            }
            return parent.beginClosing();
        } finally {
            unlockAll();
        }
    }

    private void lockAll() {
        for (Stripe stripe : stripes) {
            stripe.lock();
        }
    }

    private void unlockAll() {
        for (Stripe stripe : stripes) {
            stripe.unlock();
        }
    }
}
