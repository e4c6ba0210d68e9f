package io.github.scopedi.internal.runtime;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides the order of closing: again and again, the newest object that no open one depends on.
 *
 * <p>An object is finished after all that its factory fetched, so newest first is right unless something was fetched
 * late. Only then is this needed. It takes in objects with nothing to close, since dependencies run through them.
 */
final class CloseOrder {
    private final AcyclicGraph graph = new AcyclicGraph();
    private final Map<Edges, AcyclicGraph.Vertex> vertices = new HashMap<>();
    private final Deque<Edges> unread = new ArrayDeque<>();

    private record LateEdge(AcyclicGraph.Edge edge, int lateness) {}

    private CloseOrder() {}

    static List<Cleanup> of(Cleanup newest) {
        return new CloseOrder().sort(newest);
    }

    private List<Cleanup> sort(Cleanup newest) {
        List<Cleanup> newestFirst = new ArrayList<>();
        for (Cleanup cleanup = newest; cleanup != null; cleanup = cleanup.older()) {
            newestFirst.add(cleanup);
            AcyclicGraph.Vertex vertex = graph.add(); // so that its number is its place in the list
            if (cleanup.instance != null) {
                vertices.put(cleanup.instance, vertex);
                unread.add(cleanup.instance);
            }
        }
        List<LateEdge> late = new ArrayList<>();
        while (!unread.isEmpty()) {
            Edges user = unread.remove();
            user.forEachEdge((target, lateness) -> {
                AcyclicGraph.Edge edge = new AcyclicGraph.Edge(vertexOf(user), vertexOf(target));
                if (lateness == Edges.EARLY) {
                    graph.connect(edge);
                } else {
                    late.add(new LateEdge(edge, lateness));
                }
            });
        }
        late.sort(Comparator.comparingInt(LateEdge::lateness));
        graph.connectUnlessCyclic(late.stream().map(LateEdge::edge).toList());

        // What has nothing to close is out of the way as soon as nothing uses it.
        int listed = newestFirst.size();
        Set<Cleanup> order = new LinkedHashSet<>();
        for (int number : graph.usersFirst(number -> number < listed ? number : -1)) {
            if (number < listed) {
                order.add(newestFirst.get(number));
            }
        }
        order.addAll(newestFirst); // builds that are still running can leave a knot; nothing may stay open for it
        return new ArrayList<>(order);
    }

    private AcyclicGraph.Vertex vertexOf(Edges object) {
        return vertices.computeIfAbsent(object, unknown -> {
            unread.add(unknown);
            return graph.add();
        });
    }
}
