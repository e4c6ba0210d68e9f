package io.github.scopedi.internal.runtime;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds a store's objects by identity, once there are too many to go through; and those that it must know but not keep.
 *
 * <p>The monitor guards all but {@link #classNames}. That is asked first and with no lock, because nearly every object
 * that is looked for is new, and an object's first identity hash costs more than making it.
 */
final class ObjectIndex {
    /** The record of an object that a definition has had, but that is in no list. */
    private static final Cleanup UNLISTED = new Cleanup(null, ObjectIndex.class, Cleanup.Duty.NONE, null);

    /** Names, since a class may be a plug-in's. */
    private final Set<String> classNames = ConcurrentHashMap.newKeySet();

    private final IdentityHashMap<Object, Cleanup> listed = new IdentityHashMap<>(4);
    private final Piles piles = new Piles();
    private volatile @Nullable Cleanup newestIndexed;

    private final Set<WeakIdentity> unlisted = new HashSet<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    private volatile boolean coversSlots;

    /** What was being made as the slots were read, and so may have missed {@link #coversSlots}. Null until then. */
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

    /** The JVM shares equal literals and small numbers, so two factories that return one have nothing in common. */
    static boolean hasNoIdentity(Object object) {
        return object instanceof String
                || object instanceof Boolean
                || object instanceof Character
                || object instanceof Integer
                || object instanceof Long;
    }

    /** Of two records of one object, returns the one that closes it, if any does. */
    static @Nullable Cleanup better(@Nullable Cleanup one, @Nullable Cleanup other) {
        return one == null || (other != null && other.closes()) ? other : one;
    }

    @Nullable
    Cleanup newestIndexed() {
        return newestIndexed;
    }

    @Nullable
    Cleanup find(Object object) {
        if (!classNames.contains(object.getClass().getName())) {
            return null;
        }
        synchronized (this) {
            Cleanup found = listed.get(object);
            return found == null && unlisted.contains(new WeakIdentity(object, null)) ? UNLISTED : found;
        }
    }

    /** Reads the cleanups that are new since the last call, and warns of those that pile up. */
    void catchUp(Supplier<@Nullable Cleanup> list, Log log) {
        List<Cleanup> piled = new ArrayList<>(0);
        synchronized (this) {
            Cleanup newest = list.get();
            for (Cleanup cell = newest; cell != null && cell != newestIndexed; cell = cell.older()) {
                classNames.add(cell.object.getClass().getName());
                listed.merge(cell.object, cell, ObjectIndex::better);
                if (piles.isCompletedBy(cell)) {
                    piled.add(cell);
                }
            }
            newestIndexed = newest;
        }
        piled.forEach(cell -> log.warn(() -> Piles.describe(cell)));
    }

    synchronized void remember(Object object) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            unlisted.remove(gone);
        }
        classNames.add(object.getClass().getName());
        unlisted.add(new WeakIdentity(object, collected));
    }

    /** Returns whether the builders of shared objects have to {@link #remember} each. */
    boolean coversSlots() {
        return coversSlots;
    }

    boolean holdsInSlot(Object object, Object[] table) {
        List<Instance> late = unfinished;
        for (Instance instance : late != null ? late : cover(table)) {
            if (instance.value() == object) {
                return true;
            }
        }
        return find(object) != null;
    }

    /** A build that claims its slot after the slots were read sees the flag, as the claim is a full fence. */
    private synchronized List<Instance> cover(Object[] table) {
        List<Instance> late = unfinished;
        if (late == null) {
            coversSlots = true;
            late = new ArrayList<>();
            for (Instance instance : Slots.all(table)) {
                Object object = instance.value();
                if (object != null) {
                    remember(object);
                } else {
                    late.add(instance);
                }
            }
            unfinished = late;
        }
        return late;
    }
}
