package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.plan.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A set of nodes that only grows. Adding one that it has already, which is nearly every time, takes no lock. */
final class NodeSet {
    private static final @Nullable Node[] EMPTY = new Node[1];

    /** An open hash table, at most half full. A reader that misses a new element only goes on to take the lock. */
    private @Nullable Node[] table = EMPTY;

    private final List<Node> inOrder = new ArrayList<>(0);

    void add(Node node) {
        @Nullable Node[] known = table;
        if (known == null || known[placeOf(node, known)] != node) {
            addLocked(node);
        }
    }

    private static int placeOf(Node node, @Nullable Node[] table) {
        int mask = table.length - 1;
        int place = (node.number * 0x9E3779B9) >>> 8 & mask;
        for (Node other = table[place]; other != node && other != null; other = table[place]) {
            place = (place + 1) & mask;
        }
        return place;
    }

    private synchronized void addLocked(Node node) {
        if (table[placeOf(node, table)] == node) {
            return;
        }
        inOrder.add(node);
        if (2 * inOrder.size() > table.length) {
            @Nullable Node[] larger = new Node[4 * table.length];
            inOrder.forEach(known -> larger[placeOf(known, larger)] = known);
            table = larger;
        } else {
            table[placeOf(node, table)] = node;
        }
    }

    /** Returns the nodes in the order added, leaving out so many at the start. */
    synchronized List<Node> from(int skipped) {
        return List.copyOf(inOrder.subList(skipped, inOrder.size()));
    }
}
