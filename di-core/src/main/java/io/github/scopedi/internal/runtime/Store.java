package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.Fields;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.support.Log;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The contents of one container: a table of its shared objects, and a list of its {@link Cleanup}s, newest first.
 *
 * <p>The container drops its store when it has closed. A creation that is still running then keeps its own reference to
 * the store, and so to the ancestors' stores. {@link Ownership} can therefore still tell which definition owns the
 * object that the factory returns.
 */
final class Store {
    /** Up to this many objects, a linear search is cheaper than an {@link ObjectIndex}. */
    private static final int FEW = 16;

    /** Replaces the head of the list when closing begins. */
    private static final Cleanup SEALED = new Cleanup(null, Store.class, Cleanup.Duty.NONE, null);

    private static final VarHandle HEAD = Fields.find(Store.class, "head", Cleanup.class);
    private static final VarHandle COMPLETION = Fields.find(Store.class, "completion", Completion.class);
    private static final VarHandle INDEX = Fields.find(Store.class, "index", ObjectIndex.class);
    private static final VarHandle LATE_EDGES = Fields.find(Store.class, "lateEdges", int.class);

    /**
     * An object that could not be listed, because the stack overflowed during its creation.
     *
     * @param started whether the object's start had completed
     */
    record Stranded(Instance instance, Object object, boolean started) {}

    final @Nullable Store parent;

    /** The table of {@link Slots}. */
    final Object[] table;

    /** Null unless the container is a request, and the application has lazy scopes. */
    final @Nullable LazyScopes lazyScopes;

    /** Created with the store if the application has something to commit, and otherwise on first use. */
    private volatile @Nullable Completion completion;

    private volatile @Nullable Cleanup head;

    /** The list as it was when it was sealed. The compare-and-set that seals the list publishes this field. */
    private @Nullable Cleanup sealedList;

    private volatile @Nullable ObjectIndex index;
    private volatile int lateEdges;

    /**
     * A linked list of the stranded objects. Each array has the three parts of a {@link Stranded}, and then the next
     * array. The list uses arrays because calling a constructor after a stack overflow could overflow the stack again.
     */
    private volatile @Nullable Object @Nullable [] stranded;

    Store(@Nullable Store parent, ScopeConfig config) {
        this.parent = parent;
        this.table = new Object[config.tableSize];
        this.lazyScopes = config.findsLazyScopes ? new LazyScopes() : null;
        if (config.plan.hasSuccessActions || config.plan.hasParticipants) {
            COMPLETION.set(this, new Completion(config.plan)); // no other thread can see the store yet
        }
    }

    @Nullable
    Completion completion() {
        return completion;
    }

    Completion requireCompletion(Plan plan) {
        if (completion == null) {
            COMPLETION.compareAndSet(this, (Completion) null, new Completion(plan));
        }
        return requireNonNull(completion);
    }

    // The list of cleanups

    /** Refuses all further cleanups. Only the closing thread calls this method. */
    void seal() {
        Cleanup newest;
        do {
            newest = head;
            sealedList = newest;
        } while (!HEAD.compareAndSet(this, newest, SEALED));
    }

    /** Returns the newest cleanup, also after the list has been sealed. */
    @Nullable
    Cleanup newest() {
        Cleanup newest = head;
        return newest != SEALED ? newest : sealedList;
    }

    /**
     * Adds a cleanup to the list and returns that cleanup. If a listed cleanup already closes the same object, this
     * method returns the listed cleanup instead. If there is no such cleanup and the list is sealed, the result is
     * null.
     */
    @Nullable
    Cleanup add(Cleanup cleanup, Log log) {
        while (true) {
            Cleanup newest = head;
            Cleanup earlier = cleanup.closes() ? cleanupOf(cleanup.object) : null;
            if (earlier != null && earlier.closes()) {
                return earlier;
            }
            if (newest == SEALED) {
                return null;
            }
            cleanup.follow(newest);
            if (HEAD.compareAndSet(this, newest, cleanup)) {
                if (isLong(cleanup)) {
                    index().catchUp(this, log);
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

    /**
     * Keeps an object for {@link Ownership#closeStranded}, unless the object is null or absent. This method needs
     * almost no stack.
     */
    void strand(Instance instance, @Nullable Object object, boolean started) {
        if (object != null && object != Absent.OBJECT) {
            synchronized (this) {
                stranded = new Object[] {instance, object, started ? instance : null, stranded};
            }
        }
    }

    /** Returns the stranded objects, newest first. */
    List<Stranded> stranded() {
        @Nullable Object[] link = stranded;
        if (link == null) {
            return List.of();
        }
        List<Stranded> all = new ArrayList<>();
        for (; link != null; link = (Object[]) link[3]) {
            all.add(new Stranded((Instance) requireNonNull(link[0]), requireNonNull(link[1]), link[2] != null));
        }
        return all;
    }

    // Finding an object by identity

    /** Returns a listed cleanup of the identical object, or null. A cleanup that closes the object is preferred. */
    @Nullable
    Cleanup cleanupOf(Object object) {
        ObjectIndex known = index;
        // The newest indexed cleanup is read before the list, so that the list is certain to contain that cleanup.
        Cleanup indexed = known == null ? null : known.newestIndexed();
        Cleanup found = null;
        for (Cleanup cell = newest(); cell != null && cell != indexed; cell = cell.older()) {
            found = cell.object == object ? Cleanup.preferClosing(found, cell) : found;
        }
        found = known == null ? found : Cleanup.preferClosing(found, known.cleanupOf(object));
        return found == null || ObjectIndex.hasNoIdentity(object) ? null : found;
    }

    /**
     * Records that an object which is not listed is already known to a definition, so that no other definition treats
     * the object as new. The record does not keep the object alive.
     */
    void remember(Object object) {
        index().remember(object);
    }

    boolean remembers(Object object) {
        ObjectIndex known = index;
        return known != null && known.remembers(object) && !ObjectIndex.hasNoIdentity(object);
    }

    /** Lets {@link #instanceOf} find a forgotten object, without keeping the object alive. */
    void rememberInstance(Object object, Instance instance) {
        index().putInstance(object, instance);
    }

    /**
     * Lets {@link #instanceOf} find a shared object. Call this method after claiming the slot and before publishing.
     */
    void beforePublishing(Instance instance, Object object) {
        ObjectIndex known = index;
        if (known != null && known.coversSlots()) {
            known.putInstance(object, instance);
        }
    }

    /** Returns the instance of an object that is in a slot or was given to {@link #rememberInstance}. */
    @Nullable
    Instance instanceOf(Object object) {
        if (ObjectIndex.hasNoIdentity(object)) {
            return null;
        }
        ObjectIndex known = index;
        List<Instance> few =
                table.length <= 2 * FEW && (known == null || !known.coversSlots()) ? Slots.all(table) : null;
        List<Instance> unindexed = few != null && few.size() <= 2 * FEW ? few : index().coverSlots(table);
        for (Instance instance : unindexed) {
            if (instance.value() == object) {
                return instance;
            }
        }
        known = index;
        return known == null ? null : known.instanceOf(object);
    }

    private ObjectIndex index() {
        if (index == null) {
            INDEX.compareAndSet(this, (ObjectIndex) null, new ObjectIndex());
        }
        return requireNonNull(index);
    }

    // Late edges; see Edges

    int nextLateness() {
        return (int) LATE_EDGES.getAndAdd(this, 1) + 1;
    }

    int lateEdges() {
        return lateEdges;
    }
}
