package io.github.scopedi.internal.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The edges from one object to the objects of the same container that it uses. The edges decide the order of closing.
 *
 * <p>An edge is <i>early</i> if it was added while its user was being created. Any other edge is <i>late</i>, as when
 * the user calls a provider afterwards. The <i>lateness</i> of a late edge is its sequence number in the container,
 * starting at one.
 *
 * <p>Most objects use only one or two other objects, so the representation grows in steps. Null stands for no edge, and
 * an {@link Instance} stands for one early edge to that instance. More edges form a linked list, which is replaced by a
 * hash table once the list is too long to search. A thread may read any of these forms without synchronisation.
 */
sealed interface Edges permits Instance, Edges.Link, Edges.Table {
    /** The lateness of an early edge. */
    int EARLY = 0;

    int LONGEST_LIST = 8;

    record Link(Instance used, int lateness, @Nullable Edges next) implements Edges {}

    record Table(Map<Instance, Integer> lateness) implements Edges {}

    static boolean contain(@Nullable Edges edges, Instance used) {
        Edges rest = edges;
        for (; rest instanceof Link link; rest = link.next()) {
            if (link.used() == used) {
                return true;
            }
        }
        return rest instanceof Table table ? table.lateness().containsKey(used) : rest == used;
    }

    /** Returns the given edges plus an edge to {@code used}, unless there is such an edge already. */
    static Edges plus(@Nullable Edges edges, Instance used, int lateness) {
        if (edges != null && contain(edges, used)) {
            return edges;
        }
        if (edges instanceof Table table) {
            table.lateness().putIfAbsent(used, lateness);
            return table;
        }
        Link longer = new Link(used, lateness, edges);
        int length = 1;
        for (Edges rest = edges; rest instanceof Link link; rest = link.next()) {
            length++;
        }
        if (length <= LONGEST_LIST) {
            return longer;
        }
        Map<Instance, Integer> all = new ConcurrentHashMap<>();
        forEach(longer, all::put);
        return new Table(all);
    }

    static void forEach(@Nullable Edges edges, BiConsumer<Instance, Integer> action) {
        Edges rest = edges;
        for (; rest instanceof Link link; rest = link.next()) {
            action.accept(link.used(), link.lateness());
        }
        if (rest instanceof Table table) {
            table.lateness().forEach(action);
        } else if (rest instanceof Instance only) {
            action.accept(only, EARLY);
        }
    }
}
