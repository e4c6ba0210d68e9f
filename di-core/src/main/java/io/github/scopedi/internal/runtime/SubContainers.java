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
 * The set of everything that keeps one container open: its sub-containers, its children and, if the container has a
 * lazy scope, the requests that hold the container.
 *
 * <p>Every request joins and leaves this set, so the set is divided into <i>stripes</i>. Each stripe is a linked list
 * with a lock of its own. A thread chooses its stripe by its id, so two threads seldom touch the same memory. The lock
 * is a spin lock, because it is held for only a few writes.
 */
final class SubContainers {
    private static final int STRIPES_OF_WIDEST_SCOPE =
            Math.min(64, 4 * Integer.highestOneBit(2 * Runtime.getRuntime().availableProcessors() - 1));

    private static final int SPINS_BEFORE_YIELD = 64;

    /** One entry of the set. The lock of its stripe guards the links. */
    static final class Member implements CloseWaits.Awaited {
        private static final VarHandle STRIPE = Fields.find(Member.class, "stripe", Stripe.class);

        /** The sub-container, the child, or the request that holds a lazy scope's container. */
        final ScopeContainer container;

        /** Null before the member has joined, and after it has left. */
        private @Nullable Stripe stripe;

        private @Nullable Member older;
        private @Nullable Member newer;

        Member(ScopeContainer container) {
            this.container = container;
        }

        void leave() {
            Stripe joined = stripe;
            if (joined == null) {
                return; // the widest container has no parent
            }
            joined.lock();
            if (older != null) {
                older.newer = newer;
            }
            if (newer != null) {
                newer.older = older;
            } else {
                joined.newest = older;
            }
            older = null;
            newer = null;
            STRIPE.setRelease(this, (Stripe) null);
            joined.unlock();
        }

        @Override
        public boolean hasEnded() {
            return STRIPE.getAcquire(this) == null;
        }

        @Override
        public @Nullable Thread workingThread() {
            return container.closingThread();
        }

        @Override
        public List<Member> endsAfter() {
            return container.members();
        }
    }

    private static class Stripe {
        private static final VarHandle LOCKED = Fields.find(Stripe.class, "locked", int.class);

        @SuppressWarnings("UnusedVariable") // accessed through LOCKED
        private int locked;

        private @Nullable Member newest;

        @SuppressWarnings("ThreadPriorityCheck") // yielding only lets a preempted owner of the lock run sooner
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

    /**
     * Keeps the next stripe out of this stripe's cache line, and out of the line that the processor fetches with it.
     */
    @SuppressWarnings("UnusedVariable")
    private static final class PaddedStripe extends Stripe {
        private long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15;
    }

    /** The hidden sub-container from which {@code unscoped()} currently gets the objects of narrower scopes. */
    final AtomicReference<@Nullable ScopeContainer> forUnscoped = new AtomicReference<>();

    private final Stripe[] stripes;
    private volatile boolean refusesRequests;
    private volatile boolean refusesHolds;

    /**
     * Creates an empty set. Only a container of the widest scope is shared by so many threads that it needs several
     * stripes.
     */
    SubContainers(boolean ofWidestScope) {
        stripes = new Stripe[ofWidestScope ? STRIPES_OF_WIDEST_SCOPE : 1];
        for (int i = 0; i < stripes.length; i++) {
            stripes[i] = ofWidestScope ? new PaddedStripe() : new Stripe();
        }
    }

    /**
     * Refuses new sub-containers and children, because this container or an ancestor is shutting down. The requests
     * that are still running may need their session or tenant, so they can still open and hold a lazy scope's
     * container.
     */
    void refuseNewRequests() {
        refusesRequests = true;
    }

    /**
     * Refuses new holds, because this container itself is shutting down, and new requests could otherwise keep it busy
     * for ever.
     */
    void refuseNewHolds() {
        refusesHolds = true;
    }

    /**
     * Adds a member and returns true. Returns false instead if the parent has begun to close or refuses such members.
     *
     * @param continuesWork whether the member is part of work that a shutdown is waiting for, and so is not refused
     */
    boolean add(ScopeContainer parent, Member member, boolean continuesWork) {
        boolean isHold = member != member.container.membership;
        Stripe stripe = stripes[(int) Thread.currentThread().getId() & (stripes.length - 1)];
        stripe.lock();
        try {
            boolean refused = isHold ? refusesHolds : refusesRequests && !member.container.config.isLazy;
            if ((refused && !continuesWork) || !parent.isOpen()) {
                return false;
            }
            Member older = stripe.newest;
            if (older != null) {
                member.older = older;
                older.newer = member;
            }
            member.stripe = stripe;
            stripe.newest = member;
            return true;
        } finally {
            stripe.unlock();
        }
    }

    /** Returns the members at one moment, the hidden members included. */
    List<Member> snapshot() {
        return withAllLocks(() -> {
            List<Member> members = new ArrayList<>();
            for (Stripe stripe : stripes) {
                for (Member member = stripe.newest; member != null; member = member.older) {
                    members.add(member);
                }
            }
            return members;
        });
    }

    /**
     * If the set is empty, runs a step while no member can join, and returns the step's result. Otherwise returns
     * false.
     */
    boolean ifNoneLeft(BooleanSupplier step) {
        return withAllLocks(() -> !hasAny(true) && step.getAsBoolean());
    }

    /** Works like {@link #ifNoneLeft}, but does not count hidden members. */
    boolean ifOnlyHiddenLeft(BooleanSupplier step) {
        return withAllLocks(() -> !hasAny(false) && step.getAsBoolean());
    }

    private boolean hasAny(boolean countHidden) {
        for (Stripe stripe : stripes) {
            for (Member member = stripe.newest; member != null; member = member.older) {
                if (countHidden || !member.container.hidden) {
                    return true;
                }
            }
        }
        return false;
    }

    private <T> T withAllLocks(Supplier<T> steps) {
        for (Stripe stripe : stripes) {
            stripe.lock();
        }
        try {
            return steps.get();
        } finally {
            for (Stripe stripe : stripes) {
                stripe.unlock();
            }
        }
    }
}
