package io.github.scopedi.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.DIException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds objects that would outlive what they use, also by way of providers and unshared objects, in linear time. */
public final class ScopeCheck {
    /** For each floating node, the floating nodes that use it. */
    private final Map<Node, List<Node>> users = new LinkedHashMap<>();

    /** For each floating node, the next step towards the narrowest node that it reaches, and that node. */
    private final Map<Node, Node> next = new HashMap<>();

    private final Map<Node, Node> narrowest = new HashMap<>();

    private ScopeCheck() {}

    public static void run(List<Node> nodes, List<DIException> problems) {
        ScopeCheck check = new ScopeCheck();
        check.findFloating(nodes);
        for (int level = nodes.isEmpty() ? 0 : nodes.get(0).plan.scopes.size() - 1; level > 0; level--) {
            check.spread(level);
        }
        for (Node node : nodes) {
            if (node.level != Node.FLOATING) {
                check.report(node, problems);
            }
        }
    }

    private void findFloating(List<Node> nodes) {
        Deque<Node> open = new ArrayDeque<>();
        for (Node node : nodes) {
            if (node.level != Node.FLOATING) {
                open.add(node);
            }
        }
        while (!open.isEmpty()) {
            Node user = open.remove();
            for (Node used : user.dependencies()) {
                if (used.level == Node.FLOATING) {
                    List<Node> known = users.get(used);
                    if (known == null) {
                        known = new ArrayList<>(2);
                        users.put(used, known);
                        open.add(used);
                    }
                    if (user.level == Node.FLOATING) {
                        known.add(user);
                    }
                }
            }
        }
    }

    /** Marks the floating nodes that reach this level, unless they reach a narrower one. */
    private void spread(int level) {
        Deque<Node> open = new ArrayDeque<>();
        for (Node floating : users.keySet()) {
            for (Node used : floating.dependencies()) {
                if (used.level == level) {
                    mark(floating, used, open);
                }
            }
        }
        while (!open.isEmpty()) {
            Node used = open.remove();
            for (Node user : requireNonNull(users.get(used))) {
                mark(user, used, open);
            }
        }
    }

    private void mark(Node user, Node used, Deque<Node> open) {
        if (next.putIfAbsent(user, used) == null) {
            narrowest.put(user, narrowest.getOrDefault(used, used));
            open.add(user);
        }
    }

    private void report(Node holder, List<DIException> problems) {
        for (Node used : holder.dependencies()) {
            Node end = narrowest.getOrDefault(used, used);
            if (end.level > holder.level) {
                List<String> path = new ArrayList<>(holder.path());
                for (Node step = used; step != null; step = next.get(step)) {
                    path.add(step.toString());
                }
                problems.add(holder.outlives(end).at(path));
            }
        }
    }
}
