package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.Fields;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What one object uses among the others of its container, each once. It is a superclass only to spare every object an
 * allocation.
 *
 * <p>The thread that makes the object owns {@link #first}, so the commonest edge is one plain store. All others are
 * added by compare-and-set to a list, which gives way to a hash table once it is too long to search.
 */
abstract class Edges {
    /** The lateness of an edge from the time of making. Later ones count from one. */
    static final int EARLY = 0;

    private static final int LONGEST_LIST = 8;
    private static final VarHandle MORE = Fields.find(Edges.class, "more", More.class);

    /** Numbers the late edges of one container, in the order in which they come. */
    interface Clock {
        int nextLateness();
    }

    private sealed interface More {}

    private record Link(
            Edges target, int lateness, @Nullable Link next) implements More {}

    private record Table(Map<Edges, Integer> lateness) implements More {}

    private @Nullable Edges first;
    private volatile @Nullable More more;

    final boolean uses(Edges target) {
        More known = more;
        if (known instanceof Table table) {
            return first == target || table.lateness().containsKey(target);
        }
        for (Link link = (Link) known; link != null; link = link.next()) {
            if (link.target() == target) {
                return true;
            }
        }
        return first == target;
    }

    /** Only for the thread that is making the object. */
    final void addWhileMaking(Edges target) {
        if (first == null) {
            first = target;
        } else if (!uses(target)) {
            add(target, EARLY);
        }
    }

    /** For any thread. If two add one edge at once, it is there twice, which does no harm. */
    final void add(Edges target, int lateness) {
        while (true) {
            More known = more;
            if (known instanceof Table table) {
                table.lateness().putIfAbsent(target, lateness);
                return;
            }
            Link longer = new Link(target, lateness, (Link) known);
            if (MORE.compareAndSet(this, known, isTooLong(longer) ? tableOf(longer) : longer)) {
                return;
            }
        }
    }

    private static boolean isTooLong(Link list) {
        int length = 0;
        for (Link link = list; link != null; link = link.next()) {
            length++;
        }
        return length > LONGEST_LIST;
    }

    private static More tableOf(Link list) {
        Map<Edges, Integer> lateness = new ConcurrentHashMap<>();
        for (Link link = list; link != null; link = link.next()) {
            lateness.put(link.target(), link.lateness());
        }
        return new Table(lateness);
    }

    /** Gives each target with the lateness of its edge. */
    final void forEachEdge(BiConsumer<Edges, Integer> action) {
        if (first != null) {
            action.accept(first, EARLY);
        }
        More known = more;
        if (known instanceof Table table) {
            table.lateness().forEach(action);
            return;
        }
        for (Link link = (Link) known; link != null; link = link.next()) {
            action.accept(link.target(), link.lateness());
        }
    }
}
