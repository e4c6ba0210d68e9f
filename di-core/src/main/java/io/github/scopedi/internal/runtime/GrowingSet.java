package io.github.scopedi.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A set that only grows, in order. Adding what it has already, which is nearly every time, takes no lock. */
final class GrowingSet<E> {
    private final Set<E> all = ConcurrentHashMap.newKeySet(2);
    private final List<E> inOrder = new ArrayList<>(0);

    /** Returns whether it is new. */
    boolean add(E element) {
        return !all.contains(element) && addLocked(element);
    }

    private synchronized boolean addLocked(E element) {
        return all.add(element) && inOrder.add(element);
    }

    int size() {
        return all.size();
    }

    /** Returns the elements in the order added, leaving out so many at the start. */
    synchronized List<E> from(int skipped) {
        return List.copyOf(inOrder.subList(skipped, inOrder.size()));
    }
}
