package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.plan.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The state that few containers ever need, kept apart so that opening one allocates less. */
final class Rare {
    /** So many objects of one unshared definition, all waiting to be closed, look like a leak. */
    static final int PILE = 10_000;

    final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    final AtomicReference<@Nullable LiveContainer> hidden = new AtomicReference<>();

    private final AtomicInteger lateEdges = new AtomicInteger();
    private @Nullable Map<Node, Integer> piles;
    private int counted;

    int nextLateness() {
        return lateEdges.incrementAndGet();
    }

    boolean hasLateEdges() {
        return lateEdges.get() > 0;
    }

    /** Counts the closers that are new since the last call, and returns the nodes that have just reached a pile. */
    synchronized List<Node> count(Closer newest) {
        if (piles == null) {
            piles = new HashMap<>();
        }
        List<Node> reached = new ArrayList<>(0);
        for (Closer closer = newest; closer != null && closer.position > counted; closer = closer.older) {
            Node node = closer.traits.node;
            if (node != null && piles.merge(node, 1, Integer::sum) == PILE) {
                reached.add(node);
            }
        }
        counted = Math.max(counted, newest.position);
        return reached;
    }
}
