package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.Fields;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one container holds: a table of shared objects, and a list of cleanups. The container drops its store when it
 * has closed, but a build that is still running keeps it, and through it the ancestors', to learn who had what.
 *
 * <p><b>Threads.</b> The list and the container's state are one field, {@link #newest}. Adding pushes onto it, and
 * closing swaps it for {@link #SEALED}, each by compare-and-set. So an object is either in the list that the closing
 * thread took, or refused and closed by its own builder; and it is published only after it is in the list. An object
 * with nothing to close needs no such step, as a late store to a dropped table harms nobody.
 */
sealed class Store implements Edges.Clock {
    /** Up to so many, going through them all is cheaper than an index. */
    private static final int FEW = 16;

    private static final Cleanup SEALED = new Cleanup(null, Store.class, Cleanup.Duty.NONE, null);

    private static final VarHandle NEWEST = Fields.find(Store.class, "newest", Cleanup.class);
    private static final VarHandle TAKEN = Fields.find(Store.class, "taken", boolean.class);
    private static final VarHandle INDEX = Fields.find(Store.class, "index", ObjectIndex.class);
    private static final VarHandle LATE_EDGES = Fields.find(Store.class, "lateEdges", int.class);

    final @Nullable Store parent;

    /** For {@link Slots}. */
    final Object[] table;

    private volatile @Nullable Cleanup newest;

    /** What {@link #newest} was when it was sealed. It is written just after that, and published by {@link #taken}. */
    private @Nullable Cleanup sealedList;

    @SuppressWarnings("UnusedVariable") // through TAKEN
    private boolean taken;

    private volatile @Nullable ObjectIndex index;
    private volatile int lateEdges;

    /** Whether a thread has ever waited for one of its objects. */
    private volatile boolean contended;

    private Store(@Nullable Store parent, Object[] table) {
        this.parent = parent;
        this.table = table;
    }

    /** The containers of lazy scopes that a request has found. Their objects are as an ancestor's to it. */
    interface Found {
        List<Store> stores();

        boolean has(Object container);

        /** The request's last step, which closes those that were waiting for it. */
        @Nullable
        Failures letGo(@Nullable Throwable cause, @Nullable Failures earlier);
    }

    /** The table is made first, since stores into the newest object need none of the collector's barriers. */
    static Store below(@Nullable Store parent, int tableSize, boolean withSuccesses, @Nullable Found found) {
        Object[] table = new Object[tableSize];
        return withSuccesses || found != null
                ? new WithMore(parent, table, withSuccesses ? new Successes() : null, found)
                : new Store(parent, table);
    }

    /** For a plan that has {@code onSuccess} actions or lazy scopes, so that the others' requests do not pay for the fields. */
    private static final class WithMore extends Store {
        private final @Nullable Successes successes;
        private final @Nullable Found found;

        WithMore(@Nullable Store parent, Object[] table, @Nullable Successes successes, @Nullable Found found) {
            super(parent, table);
            this.successes = successes;
            this.found = found;
        }

        @Override
        @Nullable
        Successes successes() {
            return successes;
        }

        @Override
        @Nullable
        Found found() {
            return found;
        }
    }

    /** Returns null unless it is a request's, in a plan that has lazy scopes. */
    @Nullable
    Found found() {
        return null;
    }

    /** Returns null if none of its objects can have an {@code onSuccess} action. */
    @Nullable
    Successes successes() {
        return null;
    }

    boolean isOpen() {
        return newest != SEALED;
    }

    /** Refuses all further cleanups, and returns whether this call was the one to do so. */
    boolean seal() {
        for (Cleanup now = newest; now != SEALED; now = newest) {
            if (NEWEST.compareAndSet(this, now, SEALED)) {
                sealedList = now;
                TAKEN.setRelease(this, true);
                return true;
            }
        }
        return false;
    }

    /** Returns the newest cleanup, sealed or not. */
    @SuppressWarnings("ThreadPriorityCheck") // the wait is for two stores, so yielding is enough
    @Nullable
    Cleanup list() {
        Cleanup now = newest;
        if (now != SEALED) {
            return now;
        }
        while (!(boolean) TAKEN.getAcquire(this)) {
            Thread.yield();
        }
        return sealedList;
    }

    /**
     * Lists a cleanup and returns it. If it would close what one in the list closes, it returns that one instead; and
     * else null, if the store is sealed.
     */
    @Nullable
    Cleanup add(Cleanup cleanup, Log log) {
        while (true) {
            Cleanup now = newest;
            Cleanup earlier = cleanup.closes() ? recordOf(cleanup.object) : null;
            if (earlier != null && earlier.closes()) {
                return earlier;
            }
            if (now == SEALED) {
                return null;
            }
            cleanup.follow(now);
            if (NEWEST.compareAndSet(this, now, cleanup)) {
                if (isLong(cleanup)) {
                    index().catchUp(this::list, log);
                }
                return cleanup;
            }
        }
    }

    private static boolean isLong(Cleanup list) {
        int length = 0;
        for (Cleanup cell = list; cell != null && length <= FEW; cell = cell.older()) {
            length++;
        }
        return length > FEW;
    }

    /** Returns a record of this very object, one that closes it if there is one; or null if it has none. */
    @Nullable
    Cleanup recordOf(Object object) {
        ObjectIndex known = index;
        Cleanup indexed = known == null ? null : known.newestIndexed(); // read first, so that it is in the list below
        Cleanup found = null;
        for (Cleanup cell = list(); cell != null && cell != indexed; cell = cell.older()) {
            found = cell.object == object ? ObjectIndex.better(found, cell) : found;
        }
        found = known == null ? found : ObjectIndex.better(found, known.find(object));
        return found == null || ObjectIndex.hasNoIdentity(object) ? null : found;
    }

    /** Has {@link #recordOf} know an object for as long as others keep it alive. */
    void remember(Object object) {
        index().remember(object);
    }

    /** Has {@link #holdsInSlot} know an object. It must be called between claiming its slot and publishing it. */
    void beforePublishing(Object object) {
        ObjectIndex known = index;
        if (known != null && known.coversSlots()) {
            known.remember(object);
        }
    }

    /** Returns whether this is a shared object of this store, even one that nobody starts or closes. */
    boolean holdsInSlot(Object object) {
        ObjectIndex known = index;
        if (table.length <= 2 * FEW && (known == null || !known.coversSlots())) {
            List<Instance> all = Slots.all(table);
            if (all.size() <= 2 * FEW) {
                return all.stream().anyMatch(instance -> instance.value() == object);
            }
        }
        return index().holdsInSlot(object, table);
    }

    private ObjectIndex index() {
        if (index == null) {
            INDEX.compareAndSet(this, (ObjectIndex) null, new ObjectIndex());
        }
        return requireNonNull(index);
    }

    @Override
    public int nextLateness() {
        return (int) LATE_EDGES.getAndAdd(this, 1) + 1;
    }

    int lateEdges() {
        return lateEdges;
    }

    void markContended() {
        contended = true;
    }

    boolean isContended() {
        return contended;
    }
}
