package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides the order of closing: again and again, the newest object that no open one depends on.
 *
 * <p>An object is finished after all that its factory fetched, so newest first is right unless something was fetched
 * late. Only then is the graph built. It includes objects with nothing to close, since dependencies run through them.
 */
final class CloseOrder {
    /** Up to this many, comparing every pair to find an object that is listed twice is cheaper than a set. */
    private static final int FEW = 8;

    private static final class Vertex {
        final List<Vertex> uses = new ArrayList<>(2);
        int users;

        @Nullable
        Closer closer;

        /** What has nothing to close is out of the way as soon as nothing uses it. */
        int priority() {
            return closer == null ? Integer.MAX_VALUE : closer.position;
        }

        void use(Vertex other) {
            uses.add(other);
            other.users++;
        }
    }

    private record LateEdge(Vertex from, Vertex to, int lateness) {}

    private final Map<Object, Vertex> vertices = new HashMap<>();
    private final Deque<Instance> unread = new ArrayDeque<>();

    private CloseOrder() {}

    static boolean isNewestFirst(LiveContainer container, @Nullable Closer newest) {
        if (newest == null || newest.older == null) {
            return true;
        }
        if (newest.position > FEW || container.hasLateEdges()) {
            return false;
        }
        for (Closer closer = newest; closer != null; closer = closer.older) {
            for (Closer other = closer.older; other != null; other = other.older) {
                if (other.object == closer.object) {
                    return false;
                }
            }
        }
        return true;
    }

    static List<Closer> of(LiveContainer container, @Nullable Closer newest) {
        List<Closer> order = new ArrayList<>();
        for (Closer closer = newest; closer != null; closer = closer.older) {
            order.add(closer);
        }
        if (container.hasLateEdges()) {
            order = new CloseOrder().sort(order, Slots.all(requireNonNull(container.table)));
        }
        // An object that got here twice is closed once, at its last turn.
        Set<Object> closed = Collections.newSetFromMap(new IdentityHashMap<>(order.size()));
        for (int i = order.size() - 1; i >= 0; i--) {
            Closer closer = order.get(i);
            if (closer.closes && !closed.add(closer.object) && closer.traits.hooks.closer == null) {
                closer.closes = false;
            }
        }
        return order;
    }

    private List<Closer> sort(List<Closer> closers, List<Instance> shared) {
        for (Closer closer : closers) {
            vertex(closer.instance != null ? closer.instance : closer).closer = closer;
        }
        shared.forEach(this::vertex);
        for (LateEdge edge : readEdges()) {
            if (!reaches(edge.to, edge.from)) {
                edge.from.use(edge.to);
            }
        }
        Queue<Vertex> free =
                new PriorityQueue<>(Comparator.comparingInt(Vertex::priority).reversed());
        vertices.values().stream().filter(vertex -> vertex.users == 0).forEach(free::add);
        Set<Closer> order = new LinkedHashSet<>();
        while (!free.isEmpty()) {
            Vertex vertex = free.remove();
            if (vertex.closer != null) {
                order.add(vertex.closer);
            }
            for (Vertex used : vertex.uses) {
                if (--used.users == 0) {
                    free.add(used);
                }
            }
        }
        order.addAll(closers); // builds that are still running can leave a knot; nothing may stay open for it
        return new ArrayList<>(order);
    }

    private Vertex vertex(Object of) {
        Vertex vertex = vertices.get(of);
        if (vertex == null) {
            vertex = new Vertex();
            vertices.put(of, vertex);
            if (of instanceof Instance instance) {
                unread.add(instance);
            }
        }
        return vertex;
    }

    /** Adds the edges from the time of making, and returns the late ones in the order in which they came. */
    private List<LateEdge> readEdges() {
        List<LateEdge> late = new ArrayList<>();
        while (!unread.isEmpty()) {
            Instance instance = unread.remove();
            Vertex vertex = vertex(instance);
            Instance asker = instance.isBuilding() ? null : instance.asker;
            if (asker != null) {
                vertex(asker).use(vertex);
            }
            if (instance.firstUse != null) {
                vertex.use(vertex(instance.firstUse));
            }
            for (Instance.Use use = instance.uses(); use != null; use = use.next) {
                if (use instanceof Instance.Edge edge && edge.lateness == 0) {
                    vertex.use(vertex(edge.target));
                } else if (use instanceof Instance.Edge edge) {
                    late.add(new LateEdge(vertex, vertex(edge.target), edge.lateness));
                }
            }
        }
        late.sort(Comparator.comparingInt(LateEdge::lateness));
        return late;
    }

    private static boolean reaches(Vertex start, Vertex goal) {
        Set<Vertex> seen = new HashSet<>(List.of(start));
        Deque<Vertex> open = new ArrayDeque<>(seen);
        while (!open.isEmpty() && !seen.contains(goal)) {
            open.remove().uses.stream().filter(seen::add).forEach(open::add);
        }
        return seen.contains(goal);
    }
}
