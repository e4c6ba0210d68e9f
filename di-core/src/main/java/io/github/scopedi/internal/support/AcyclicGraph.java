package io.github.scopedi.internal.support;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A directed graph that accepts an edge unless the edge would complete a cycle, and that can be sorted topologically.
 * No method recurses, so even a very deep graph cannot overflow the stack.
 */
public final class AcyclicGraph {
    // An edge leads from a user to the vertex that it uses. DOWN follows an edge in that direction, and UP follows it
    // backwards.
    private static final int DOWN = 0;

    private static final int UP = 1;

    public static final class Vertex {
        private final int number;

        /** For each direction, the neighbours: the vertices that this vertex uses, and those that use it. */
        private final List<List<Vertex>> next = List.of(new ArrayList<>(2), new ArrayList<>(2));

        /**
         * For each direction, a vertex that is known to reach this vertex. An accepted edge is never removed, so the
         * entry stays true.
         */
        private final @Nullable Vertex[] reachedFrom = new Vertex[2];

        /**
         * The vertex that represents this vertex's strongly connected component, in the graph that has every edge,
         * including the edges that will be left out.
         */
        private @Nullable Vertex component;

        private Vertex(int number) {
            this.number = number;
        }
    }

    public record Edge(Vertex user, Vertex used) {}

    private final List<Vertex> vertices = new ArrayList<>();
    private long searchSteps;

    /** Adds a vertex. Vertices are numbered from zero. */
    public Vertex add() {
        Vertex vertex = new Vertex(vertices.size());
        vertices.add(vertex);
        return vertex;
    }

    public void connect(Edge edge) {
        edge.user().next.get(DOWN).add(edge.used());
        edge.used().next.get(UP).add(edge.user());
    }

    /**
     * Accepts the edges in order, leaving out each edge that would complete a cycle. Only an edge inside a strongly
     * connected component needs a search, and most graphs have no such edge.
     */
    public void connectUnlessCyclic(List<Edge> edges) {
        edges.forEach(this::connect);
        findComponents();
        for (Edge edge : edges) {
            removeLast(edge.user().next.get(DOWN));
            removeLast(edge.used().next.get(UP));
        }
        for (Edge edge : edges) {
            if (edge.user().component != edge.used().component || !reaches(edge.used(), edge.user())) {
                connect(edge);
            }
        }
    }

    private static void removeLast(List<Vertex> list) {
        list.remove(list.size() - 1);
    }

    /** Finds the strongly connected components with Kosaraju's two walks. */
    private void findComponents() {
        Deque<Vertex> lastFinishedFirst = new ArrayDeque<>();
        // For each vertex, the number of its edges that have been followed, plus one. Zero means that the vertex has
        // not been seen.
        int[] followed = new int[vertices.size()];
        Deque<Vertex> open = new ArrayDeque<>();
        for (Vertex start : vertices) {
            if (followed[start.number] == 0) {
                followed[start.number] = 1;
                open.push(start);
            }
            while (!open.isEmpty()) {
                List<Vertex> used = open.element().next.get(DOWN);
                int turn = followed[open.element().number]++;
                if (turn > used.size()) {
                    lastFinishedFirst.push(open.pop());
                } else if (followed[used.get(turn - 1).number] == 0) {
                    followed[used.get(turn - 1).number] = 1;
                    open.push(used.get(turn - 1));
                }
            }
        }
        for (Vertex start : lastFinishedFirst) {
            open.push(start);
            while (!open.isEmpty()) {
                Vertex vertex = open.pop();
                if (vertex.component == null) {
                    vertex.component = start;
                    vertex.next.get(UP).forEach(open::push);
                }
            }
        }
    }

    /**
     * Returns whether a path leads from one vertex to another. The search takes turns from both ends, so it costs only
     * as much as its smaller side, and never has to read all the edges of a vertex that has very many.
     */
    private boolean reaches(Vertex from, Vertex to) {
        Search down = new Search(from, DOWN, to);
        Search up = new Search(to, UP, from);
        boolean met = from == to;
        while (!met && down.hasNext() && up.hasNext()) {
            searchSteps++;
            met = down.step() || up.step();
        }
        return met;
    }

    /** Returns how many steps the searches for cycles have taken, so that a test can check how their cost grows. */
    long searchSteps() {
        return searchSteps;
    }

    /** A breadth-first walk within one component, one edge at a time. */
    private static final class Search {
        private final Vertex start;
        private final int direction;
        private final Vertex goal;
        private final Map<Vertex, Vertex> cameFrom = new HashMap<>();
        private final Deque<Vertex> open = new ArrayDeque<>();
        private int followed;

        Search(Vertex start, int direction, Vertex goal) {
            this.start = start;
            this.direction = direction;
            this.goal = goal;
            cameFrom.put(start, start);
            open.add(start);
        }

        boolean hasNext() {
            while (!open.isEmpty()
                    && followed == open.element().next.get(direction).size()) {
                open.remove();
                followed = 0;
            }
            return !open.isEmpty();
        }

        /**
         * Follows one edge. Returns whether the edge led to the goal, or to a vertex that a search from the goal has
         * seen.
         */
        boolean step() {
            Vertex vertex = open.element().next.get(direction).get(followed++);
            if (vertex.component != start.component || cameFrom.putIfAbsent(vertex, open.element()) != null) {
                return false;
            }
            open.add(vertex);
            vertex.reachedFrom[direction] = start;
            int back = UP - direction;
            if (vertex != goal && vertex.reachedFrom[back] != goal) {
                return false;
            }
            // The goal reaches every vertex on this path, which shortens the next search that has the same goal.
            for (Vertex step = vertex;
                    step.reachedFrom[back] != goal || step == vertex;
                    step = requireNonNull(cameFrom.get(step))) {
                step.reachedFrom[back] = goal;
            }
            return true;
        }
    }

    /**
     * Returns the numbers of the vertices, with each vertex before all the vertices that it uses. Where that leaves a
     * choice, the vertex with the lowest rank comes first.
     */
    public List<Integer> usersFirst(IntUnaryOperator rank) {
        int[] users = new int[vertices.size()];
        Queue<Vertex> free = new PriorityQueue<>(Comparator.comparingInt(vertex -> rank.applyAsInt(vertex.number)));
        for (Vertex vertex : vertices) {
            users[vertex.number] = vertex.next.get(UP).size();
            if (users[vertex.number] == 0) {
                free.add(vertex);
            }
        }
        List<Integer> order = new ArrayList<>();
        while (!free.isEmpty()) {
            Vertex vertex = free.remove();
            order.add(vertex.number);
            for (Vertex used : vertex.next.get(DOWN)) {
                if (--users[used.number] == 0) {
                    free.add(used);
                }
            }
        }
        return order;
    }
}
