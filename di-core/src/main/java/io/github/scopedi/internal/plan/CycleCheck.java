package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sorts nodes by their dependencies and reports cycles, in one depth-first walk. The walk keeps its own stack, so that
 * a long chain of dependencies cannot cause a {@link StackOverflowError}.
 */
final class CycleCheck {
    /** The most cycles to report. A graph can have more cycles than nodes, and each report is as long as its cycle. */
    private static final int MOST_REPORTED = 100;

    private static final int UNSEEN = -1;
    private static final int DONE = -2;

    private CycleCheck() {}

    /**
     * Returns the nodes, each after the nodes that it needs. The given nodes must be numbered consecutively. If they
     * need a node that is not in the list, that node must have been checked before.
     */
    static List<Node> order(List<Node> nodes, List<DIException> problems) {
        int[] places = new int[nodes.size()]; // Each node's index in the path, or UNSEEN, or DONE.
        Arrays.fill(places, UNSEEN);
        List<Node> ordered = new ArrayList<>(nodes.size());
        List<Node> path = new ArrayList<>();
        Deque<Iterator<Node>> remaining = new ArrayDeque<>();
        remaining.push(nodes.iterator());
        int reported = 0;
        while (!path.isEmpty() || remaining.element().hasNext()) {
            if (!remaining.element().hasNext()) {
                remaining.pop();
                Node finished = path.remove(path.size() - 1);
                places[indexOf(finished, nodes)] = DONE;
                ordered.add(finished);
                continue;
            }
            Node next = remaining.element().next();
            int index = indexOf(next, nodes);
            int place = index < 0 ? DONE : places[index];
            if (place == UNSEEN) {
                places[index] = path.size();
                path.add(next);
                remaining.push(next.needs().iterator());
            } else if (place != DONE && reported++ < MOST_REPORTED) {
                Stream<Node> cycle = Stream.concat(path.subList(place, path.size()).stream(), Stream.of(next));
                Node blamed = path.subList(place, path.size()).stream()
                        .filter(Node::isReplacement)
                        .findFirst()
                        .orElse(next);
                problems.add(blamed.cycle().at(cycle.map(Node::toString).toList()));
            }
        }
        return ordered;
    }

    private static int indexOf(Node node, List<Node> nodes) {
        Node first = nodes.get(0);
        return node.generation == first.generation ? node.number - first.number : -1;
    }
}
