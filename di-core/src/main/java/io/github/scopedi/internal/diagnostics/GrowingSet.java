package io.github.scopedi.internal.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A thread-safe set that only grows, and keeps the order of insertion. {@link #contains} is the only method that takes
 * no lock.
 */
final class GrowingSet<E> {
    private final Set<E> all = ConcurrentHashMap.newKeySet(2);
    private final List<E> inOrder = new ArrayList<>(0);

    boolean contains(E element) {
        return all.contains(element);
    }

    synchronized void add(E element) {
        if (all.add(element)) {
            inOrder.add(element);
        }
    }

    /** Returns the elements in the order added, without the first {@code skipped} elements. */
    synchronized List<E> from(int skipped) {
        return List.copyOf(inOrder.subList(skipped, inOrder.size()));
    }
}
