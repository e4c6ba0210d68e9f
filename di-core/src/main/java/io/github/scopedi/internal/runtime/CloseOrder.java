package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.support.AcyclicGraph;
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
 * Sorts cleanups so that every object comes before the objects that it uses. Where that leaves a choice, the newest
 * object comes first.
 *
 * <p>The graph includes the objects with nothing to close, because one listed object may depend on another through
 * them. A late edge (see {@link Edges}) is left out if it would complete a cycle.
 */
final class CloseOrder {
    private final AcyclicGraph graph = new AcyclicGraph();
    private final Map<Instance, AcyclicGraph.Vertex> vertices = new HashMap<>();
    private final Deque<Instance> unread = new ArrayDeque<>();

    private record LateEdge(AcyclicGraph.Edge edge, int lateness) {}

    private CloseOrder() {}

    static List<Cleanup> of(List<Cleanup> newestFirst) {
        return new CloseOrder().sort(newestFirst);
    }

    private List<Cleanup> sort(List<Cleanup> newestFirst) {
        for (Cleanup cleanup : newestFirst) {
            AcyclicGraph.Vertex vertex = graph.add(); // the number of the vertex is the cleanup's index in the list
            Instance instance = cleanup.instance();
            if (instance != null) {
                vertices.put(instance, vertex);
                unread.add(instance);
            }
        }
        connectEdges();

        // An object that is not listed has the lowest rank, so it leaves the graph as soon as no remaining object uses
        // it.
        int listed = newestFirst.size();
        Set<Cleanup> order = new LinkedHashSet<>();
        for (int number : graph.usersFirst(number -> number < listed ? number : -1)) {
            if (number < listed) {
                order.add(newestFirst.get(number));
            }
        }
        // Creations that are still running can leave a cycle in the graph, and the objects on that cycle must close
        // too.
        order.addAll(newestFirst);
        return new ArrayList<>(order);
    }

    private void connectEdges() {
        List<LateEdge> late = new ArrayList<>();
        while (!unread.isEmpty()) {
            Instance user = unread.remove();
            user.forEachEdge((used, lateness) -> {
                AcyclicGraph.Edge edge = new AcyclicGraph.Edge(vertexOf(user), vertexOf(used));
                if (lateness == Edges.EARLY) {
                    graph.connect(edge);
                } else {
                    late.add(new LateEdge(edge, lateness));
                }
            });
        }
        late.sort(Comparator.comparingInt(LateEdge::lateness));
        graph.connectUnlessCyclic(late.stream().map(LateEdge::edge).toList());
    }

    private AcyclicGraph.Vertex vertexOf(Instance instance) {
        return vertices.computeIfAbsent(instance, unknown -> {
            unread.add(unknown);
            return graph.add();
        });
    }
}
