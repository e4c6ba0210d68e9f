package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.Fields;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The open sub-containers and children of one container. Every request passes through its parent's, so there is a list
 * for each of several stripes, chosen by thread, and two threads seldom touch the same memory.
 *
 * <p>A stripe has a spin lock, since it is held for a few stores and never around the application's code. Opening reads
 * the parent's state under that lock, and closing takes the lock after it has changed the state. So a sub-container
 * that opens during the closing is either refused or found. The flags below work the same way.
 *
 * @param <M> the type of the containers
 */
final class SubContainers<M extends SubContainers.Member<M>> {
    /** The stripes of a container that requests are opened from. Narrower ones have one. */
    static final int WIDE =
            Math.min(64, 4 * Integer.highestOneBit(2 * Runtime.getRuntime().availableProcessors() - 1));

    private static final int SPINS_BEFORE_YIELD = 64;

    /** A container, with its place among its parent's. That is guarded by the lock of its stripe. */
    abstract static class Member<M extends Member<M>> {
        /** A hidden one is not counted, and holds no closing back. */
        final boolean hidden;

        private byte stripe;
        private @Nullable Member<M> older;
        private @Nullable Member<M> newer;

        Member(boolean hidden) {
            this.hidden = hidden;
        }

        abstract M self();

        abstract boolean isOpen();

        /** Returns whether the requests that a shutdown waits for may need it, so that it is let in even then. */
        abstract boolean servesRequests();
    }

    private static class Stripe<M extends Member<M>> {
        private static final VarHandle LOCKED = Fields.find(Stripe.class, "locked", int.class);

        @SuppressWarnings("UnusedVariable") // through LOCKED
        private int locked;

        @Nullable
        Member<M> newest;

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
    private static final class PaddedStripe<M extends Member<M>> extends Stripe<M> {
        private long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15;
    }

    private final Stripe<M>[] stripes;

    /** The parent is shutting down. */
    private volatile boolean refusing;

    /** The parent begins to close once only hidden ones are left. */
    private volatile boolean deleted;

    /** The parent has begun to close, and has left the rest of that to the last one to go. */
    private volatile boolean leftToLast;

    /** The hidden one that serves {@code unscoped()} now. */
    private final AtomicReference<@Nullable M> unscoped = new AtomicReference<>();

    @SuppressWarnings("unchecked") // there is no other way to make an array of a generic type
    SubContainers(int count) {
        stripes = (Stripe<M>[]) new Stripe<?>[count];
        for (int i = 0; i < count; i++) {
            stripes[i] = count == 1 ? new Stripe<>() : new PaddedStripe<>();
        }
    }

    /** Adds a sub-container, unless its parent has begun to close or to shut down. */
    boolean add(Member<M> parent, Member<M> sub) {
        int index = (int) Thread.currentThread().getId() & (stripes.length - 1);
        sub.stripe = (byte) index;
        Stripe<M> stripe = stripes[index];
        stripe.lock();
        try {
            if ((refusing && !sub.servesRequests()) || !parent.isOpen()) {
                return false;
            }
            Member<M> older = stripe.newest;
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

    void remove(Member<M> sub) {
        Stripe<M> stripe = stripes[sub.stripe];
        stripe.lock();
        Member<M> older = sub.older;
        Member<M> newer = sub.newer;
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
    List<M> open() {
        return whileStill(() -> {
            List<M> open = new ArrayList<>();
            for (Stripe<M> stripe : stripes) {
                for (Member<M> sub = stripe.newest; sub != null; sub = sub.older) {
                    open.add(sub.self());
                }
            }
            return open;
        });
    }

    AtomicReference<@Nullable M> unscoped() {
        return unscoped;
    }

    void refuseNew() {
        refusing = true;
    }

    boolean isDeleted() {
        return deleted;
    }

    void markDeleted() {
        deleted = true;
    }

    /** If the parent was deleted and only hidden ones are left, has it begin to close; and returns whether it did. */
    boolean beginIfDeletedAndIdle(BooleanSupplier begin) {
        return whileStill(() -> deleted && !hasAny(false) && begin.getAsBoolean());
    }

    /** Returns whether a sub-container that goes may have to close the parent. */
    boolean isAwaited() {
        return deleted || leftToLast;
    }

    /** Leaves the rest of the parent's closing to the last one to go. Returns false if all have gone by now. */
    boolean leaveToLast() {
        return whileStill(() -> {
            leftToLast = hasAny(true);
            return leftToLast;
        });
    }

    /** Returns true to one caller, once all have gone that the parent's closing was left to. */
    boolean takeOverAsLast() {
        return whileStill(() -> {
            boolean last = leftToLast && !hasAny(true);
            leftToLast &= !last;
            return last;
        });
    }

    private boolean hasAny(boolean evenHidden) {
        for (Stripe<M> stripe : stripes) {
            for (Member<M> sub = stripe.newest; sub != null; sub = sub.older) {
                if (evenHidden || !sub.hidden) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Runs a few steps while none can come or go. */
    private <T> T whileStill(Supplier<T> steps) {
        for (Stripe<M> stripe : stripes) {
            stripe.lock();
        }
        try {
            return steps.get();
        } finally {
            for (Stripe<M> stripe : stripes) {
                stripe.unlock();
            }
        }
    }
}
