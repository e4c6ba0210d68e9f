package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.scopedi.internal.Fields;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The life of a container in its tree: open, closing, ended. It closes its sub-containers, then its objects, and then
 * leaves its parent.
 *
 * <p>The thread that seals the {@link Store} closes the container. If it cannot wait for a sub-container, because that
 * one's closer is what it was called from, it leaves its objects to that sub-container's last step. A deleted container
 * is closed by that same step.
 */
abstract class Lifespan extends Occupant {
    private static final VarHandle STORE = Fields.find(Lifespan.class, "store", Store.class);
    private static final VarHandle SUBS = Fields.find(Lifespan.class, "subs", SubContainers.class);
    private static final VarHandle FAILURE = Fields.find(Lifespan.class, "failure", Throwable.class);
    private static final VarHandle CLOSING_THREAD = Fields.find(Lifespan.class, "closingThread", Thread.class);

    final @Nullable Lifespan parent;

    /** Null once it has ended. */
    @SuppressWarnings({"UnusedVariable", "FieldCanBeFinal"}) // through STORE
    private @Nullable Store store;

    private volatile @Nullable SubContainers<Occupant> subs;
    private volatile @Nullable Throwable failure;

    @SuppressWarnings("UnusedVariable") // through CLOSING_THREAD
    private @Nullable Thread closingThread;

    Lifespan(@Nullable Lifespan parent, Store store, boolean hidden) {
        super(hidden);
        this.parent = parent;
        this.store = store;
    }

    /** Returns whether it is a child or of a lazy scope, and so is at work only while a sub-container of it is. */
    abstract boolean idles();

    /** Returns whether many threads open sub-containers of it. */
    abstract boolean isWidest();

    void closingBegins() {}

    /** Stops what has started but is not in the store. Sub-containers have closed, and the store's objects are next. */
    @Nullable
    Failures stopUnlisted(@Nullable Failures earlier) {
        return earlier;
    }

    void closingEnded() {}

    final @Nullable Store store() {
        return (Store) STORE.getAcquire(this);
    }

    @Override
    final boolean isOpen() {
        Store known = store();
        return known != null && known.isOpen();
    }

    @Override
    public final boolean hasEnded() {
        return store() == null;
    }

    @Override
    public final @Nullable Thread closingThread() {
        return (Thread) CLOSING_THREAD.getAcquire(this);
    }

    @Override
    public final List<Occupant> below() {
        SubContainers<Occupant> known = subs;
        return known == null ? List.of() : known.open();
    }

    final @Nullable Throwable failedWith() {
        return failure;
    }

    /** The first cause stays. */
    final void markFailed(Throwable cause) {
        FAILURE.compareAndSet(this, (Throwable) null, cause);
    }

    final SubContainers<Occupant> subs() {
        SubContainers<Occupant> known = subs;
        if (known != null) {
            return known;
        }
        SubContainers<Occupant> fresh = new SubContainers<>(isWidest() ? SubContainers.WIDE : 1);
        // One that has ended has no sealing left to keep out.
        synchronized (requireNonNullElse(store(), fresh)) {
            SUBS.compareAndSet(this, (SubContainers<?>) null, fresh);
        }
        return requireNonNull(subs);
    }

    @Override
    final @Nullable Failures closeNow(@Nullable Throwable cause, @Nullable Failures earlier) {
        if (!seal()) {
            return earlier;
        }
        if (cause != null) {
            markFailed(cause);
        }
        return closeSealed(earlier);
    }

    /** Closes it once no sub-container holds it open. */
    final @Nullable Failures closeWhenIdle() {
        return sealIfIdle() ? closeSealed(null) : null;
    }

    /** Most requests never get a list of sub-containers. The store's monitor keeps one from coming between look and seal. */
    private boolean sealIfIdle() {
        Store guard = store();
        if (guard == null) {
            return false;
        }
        synchronized (guard) {
            if (subs == null) {
                return guard.seal();
            }
        }
        SubContainers<Occupant> known = subs();
        known.markDeleted();
        return known.beginIfDeletedAndIdle(this::seal);
    }

    private boolean seal() {
        Store known = store();
        return known != null && known.seal();
    }

    private @Nullable Failures closeSealed(@Nullable Failures earlier) {
        CLOSING_THREAD.setRelease(this, Thread.currentThread());
        closingBegins();
        SubContainers<Occupant> known = subs;
        return known == null ? closeObjects(earlier) : closeWithSubs(known, earlier);
    }

    private @Nullable Failures closeWithSubs(SubContainers<Occupant> known, @Nullable Failures earlier) {
        Failures failures = earlier;
        boolean allEnded = true;
        for (Occupant sub : known.open()) {
            failures = sub.closeNow(failure, failures);
            allEnded &= EndWaits.await(sub);
        }
        if (!allEnded) {
            CLOSING_THREAD.setRelease(this, (Thread) null);
            if (known.leaveToLast()) {
                return failures;
            }
            CLOSING_THREAD.setRelease(this, Thread.currentThread());
        }
        return closeObjects(failures);
    }

    private @Nullable Failures closeObjects(@Nullable Failures earlier) {
        Failures failures = earlier;
        Store sealed = requireNonNull(store());
        SubContainers<Occupant> siblings = parent == null ? null : parent.subs;
        Successes successes = sealed.successes();
        try {
            if (successes != null) {
                EndWaits.await(successes);
            }
            failures = stopUnlisted(failures);
            Cleanup newest = sealed.list();
            if (newest != null && newest.older() != null && sealed.lateEdges() != 0) {
                for (Cleanup cleanup : CloseOrder.of(newest)) {
                    failures = run(cleanup, successes, failures);
                }
            } else {
                for (Cleanup cleanup = newest; cleanup != null; cleanup = cleanup.older()) {
                    failures = run(cleanup, successes, failures);
                }
            }
        } finally {
            if (siblings != null) {
                siblings.remove(this);
            }
            CLOSING_THREAD.setRelease(this, (Thread) null);
            STORE.setRelease(this, (Store) null);
        }
        closingEnded();
        Store.Found found = sealed.found();
        failures = found == null ? failures : found.letGo(failure, failures);
        return siblings != null && siblings.isAwaited()
                ? requireNonNull(parent).afterSubContainer(siblings, failures)
                : failures;
    }

    private @Nullable Failures run(Cleanup cleanup, @Nullable Successes successes, @Nullable Failures earlier) {
        if (cleanup.instance != null && cleanup.duty != Cleanup.Duty.NONE) {
            cleanup.instance.withdraw();
        }
        return cleanup.run(successes != null && successes.hasCompleted(cleanup) ? null : failure, earlier);
    }

    /** The last step of a sub-container for which this one may have been waiting. */
    final @Nullable Failures afterSubContainer(SubContainers<Occupant> known, @Nullable Failures earlier) {
        if (known.takeOverAsLast()) {
            CLOSING_THREAD.setRelease(this, Thread.currentThread());
            return closeObjects(earlier);
        }
        return known.beginIfDeletedAndIdle(this::seal) ? closeSealed(earlier) : earlier;
    }

    /** Refuses new sub-containers, and returns whether the open ones ended in time. */
    final boolean drain(Duration grace) {
        return EndWaits.awaitAll(() -> refuseNewAndAddBusy(new ArrayList<>()), grace);
    }

    private List<Occupant> refuseNewAndAddBusy(List<Occupant> busy) {
        subs().refuseNew();
        below().forEach(sub -> sub.shutDown(busy));
        return busy;
    }

    @Override
    final void shutDown(List<Occupant> busy) {
        if (idles()) {
            refuseNewAndAddBusy(busy);
        } else if (!hidden) {
            busy.add(this);
        }
    }

    final boolean isDeleted() {
        SubContainers<Occupant> known = subs;
        return !isOpen() || (known != null && known.isDeleted());
    }

    /** Returns whether an object is a container above this one, which closes this one and never the other way round. */
    final boolean isAncestor(Object object) {
        Lifespan above = parent;
        while (above != null && above != object) {
            above = above.parent;
        }
        return above != null;
    }
}
