package io.github.scopedi.internal.runtime;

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

/** A directed graph that takes edges unless they would complete a cycle, and then sorts itself. No step recurses. */
final class AcyclicGraph {
    /** The two ways to follow an edge. */
    private static final int DOWN = 0;

    private static final int UP = 1;

    static final class Vertex {
        private final int number;

        /** By direction: what it uses, and what uses it. */
        private final List<List<Vertex>> next = List.of(new ArrayList<>(2), new ArrayList<>(2));

        /** By direction: a vertex from which it is known to be reached that way. Edges stay, so this stays true. */
        private final @Nullable Vertex[] reachedFrom = new Vertex[2];

        /** Shared by those that could be on one cycle, if every edge were taken. */
        private @Nullable Vertex knot;

        private Vertex(int number) {
            this.number = number;
        }
    }

    record Edge(Vertex user, Vertex used) {}

    private final List<Vertex> vertices = new ArrayList<>();

    /** Adds a vertex. They are numbered from zero. */
    Vertex add() {
        Vertex vertex = new Vertex(vertices.size());
        vertices.add(vertex);
        return vertex;
    }

    void connect(Edge edge) {
        edge.user().next.get(DOWN).add(edge.used());
        edge.used().next.get(UP).add(edge.user());
    }

    /** Takes the edges in turn. Only one that lies in a knot needs a search, and most graphs have no knot. */
    void connectUnlessCyclic(List<Edge> edges) {
        edges.forEach(this::connect);
        findKnots();
        for (Edge edge : edges) {
            removeLast(edge.user().next.get(DOWN));
            removeLast(edge.used().next.get(UP));
        }
        for (Edge edge : edges) {
            if (edge.user().knot != edge.used().knot || !reaches(edge.used(), edge.user())) {
                connect(edge);
            }
        }
    }

    private static void removeLast(List<Vertex> list) {
        list.remove(list.size() - 1);
    }

    /** Kosaraju's two walks, for the strongly connected components. */
    private void findKnots() {
        Deque<Vertex> lastFinishedFirst = new ArrayDeque<>();
        int[] followed = new int[vertices.size()]; // one more than the edges followed, or zero if it is unseen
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
                if (vertex.knot == null) {
                    vertex.knot = start;
                    vertex.next.get(UP).forEach(open::push);
                }
            }
        }
    }

    /** Searches from both ends in turn, so that it costs what the smaller side does, and a hub is never read whole. */
    private static boolean reaches(Vertex from, Vertex to) {
        Search down = new Search(from, DOWN, to);
        Search up = new Search(to, UP, from);
        boolean met = from == to;
        while (!met && down.hasNext() && up.hasNext()) {
            met = down.step() || up.step();
        }
        return met;
    }

    /** A breadth-first walk within one knot, one edge at a time. */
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

        /** Returns whether it has come to the goal, or to a vertex that a search from the goal has come to. */
        boolean step() {
            Vertex vertex = open.element().next.get(direction).get(followed++);
            if (vertex.knot != start.knot || cameFrom.putIfAbsent(vertex, open.element()) != null) {
                return false;
            }
            open.add(vertex);
            vertex.reachedFrom[direction] = start;
            int back = UP - direction;
            if (vertex != goal && vertex.reachedFrom[back] != goal) {
                return false;
            }
            // The whole way is reached from the goal, which spares the next search that has the same one.
            for (Vertex step = vertex;
                    step.reachedFrom[back] != goal || step == vertex;
                    step = requireNonNull(cameFrom.get(step))) {
                step.reachedFrom[back] = goal;
            }
            return true;
        }
    }

    /** Returns the numbers of the vertices, each before all that it uses, and else the lowest in rank first. */
    List<Integer> usersFirst(IntUnaryOperator rank) {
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
