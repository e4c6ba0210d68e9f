package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.support.Log;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the objects of a {@link Store} by identity. A store creates its index when it has too many objects for a linear
 * search, or when it has to recognise an object without keeping the object alive.
 *
 * <p>This object's lock guards everything but {@link #classNames}. A lookup checks that set first, without the lock.
 * The reason is that nearly every object that is looked up is new, and computing an object's identity hash code for the
 * first time costs more than creating the object.
 */
final class ObjectIndex {
    /**
     * The names of the classes of all indexed objects. The set holds names rather than classes, so that it does not
     * keep a plug-in's class loader alive.
     */
    private final Set<String> classNames = ConcurrentHashMap.newKeySet();

    private final IdentityHashMap<Object, Cleanup> cleanups = new IdentityHashMap<>(4);
    private final LeakCounter leaks = new LeakCounter();
    private volatile @Nullable Cleanup newestIndexed;

    private final Set<WeakIdentity> remembered = new HashSet<>();
    private final Map<WeakIdentity, Instance> instances = new HashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    private volatile boolean coversSlots;

    /**
     * The instances that had no object yet when the slots were read. Their creating threads may not have seen
     * {@link #coversSlots}, so the index may lack these instances.
     */
    private volatile @Nullable List<Instance> unfinished;

    private static final class WeakIdentity extends WeakReference<Object> {
        private final int hash;

        WeakIdentity(Object object, @Nullable ReferenceQueue<Object> queue) {
            super(object, queue);
            this.hash = System.identityHashCode(object);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object object = get();
            return this == other || (object != null && other instanceof WeakIdentity weak && weak.refersTo(object));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /**
     * Returns whether an object's identity says nothing about its owner. The JVM shares equal literals and small
     * numbers, so two unrelated factories may return the identical string or number.
     */
    static boolean hasNoIdentity(Object object) {
        return object instanceof String
                || object instanceof Boolean
                || object instanceof Character
                || object instanceof Integer
                || object instanceof Long;
    }

    private boolean mayHave(Object object) {
        return classNames.contains(object.getClass().getName());
    }

    /** Returns a key for a new entry, after removing the entries of the objects that have been collected. */
    private WeakIdentity newKey(Object object) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            remembered.remove(gone);
            instances.remove(gone);
        }
        classNames.add(object.getClass().getName());
        return new WeakIdentity(object, collected);
    }

    @Nullable
    Cleanup newestIndexed() {
        return newestIndexed;
    }

    /** Indexes the cleanups that are new since the last call, and warns if they look like a leak. */
    void catchUp(Store store, Log log) {
        List<Cleanup> leaking = new ArrayList<>(0);
        synchronized (this) {
            Cleanup newest = store.newest();
            for (Cleanup cell = newest; cell != null && cell != newestIndexed; cell = cell.older()) {
                classNames.add(cell.object.getClass().getName());
                cleanups.merge(cell.object, cell, Cleanup::preferClosing);
                if (leaks.reachesLimitWith(cell)) {
                    leaking.add(cell);
                }
            }
            newestIndexed = newest;
        }
        leaking.forEach(cell -> log.warn(() -> LeakCounter.describe(cell)));
    }

    @Nullable
    Cleanup cleanupOf(Object object) {
        if (!mayHave(object)) {
            return null;
        }
        synchronized (this) {
            return cleanups.get(object);
        }
    }

    synchronized void remember(Object object) {
        remembered.add(newKey(object));
    }

    boolean remembers(Object object) {
        if (!mayHave(object)) {
            return false;
        }
        synchronized (this) {
            return remembered.contains(new WeakIdentity(object, null));
        }
    }

    /**
     * Indexes the instance of an object. A shared instance replaces a forgotten instance of the same object, but not
     * the other way round.
     */
    synchronized void putInstance(Object object, Instance instance) {
        if (instance.state.shared) {
            instances.put(newKey(object), instance);
        } else {
            instances.putIfAbsent(newKey(object), instance);
        }
    }

    @Nullable
    Instance instanceOf(Object object) {
        if (!mayHave(object)) {
            return null;
        }
        synchronized (this) {
            return instances.get(new WeakIdentity(object, null));
        }
    }

    /** Returns whether the threads that create shared objects have to call {@link #putInstance}. */
    boolean coversSlots() {
        return coversSlots;
    }

    /** Indexes the objects in the slots on the first call. Every call returns the instances that the index may lack. */
    List<Instance> coverSlots(Object[] table) {
        List<Instance> known = unfinished;
        return known != null ? known : readSlots(table);
    }

    /**
     * Sets {@link #coversSlots} and then reads the slots. A creating thread that claims its slot after this thread has
     * read the slots sees the flag, because a claim is a full fence.
     */
    private synchronized List<Instance> readSlots(Object[] table) {
        List<Instance> withoutObject = unfinished;
        if (withoutObject == null) {
            coversSlots = true;
            withoutObject = new ArrayList<>();
            for (Instance instance : Slots.all(table)) {
                Object object = instance.value();
                if (object != null) {
                    putInstance(object, instance);
                } else {
                    withoutObject.add(instance);
                }
            }
            unfinished = withoutObject;
        }
        return withoutObject;
    }
}
