package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds objects that would outlive what they declare, also by way of providers and unshared objects. It takes time
 * linear in the new nodes, since each earlier one knows already how narrow a scope it reaches.
 */
final class ScopeCheck {
    private ScopeCheck() {}

    static void run(List<Node> nodes, int levels, List<DIException> problems) {
        Map<Node, List<Node>> floatingUsers = new LinkedHashMap<>();
        for (Node user : nodes) {
            for (Node used : user.isFloating() ? user.declared() : List.<Node>of()) {
                floatingUsers
                        .computeIfAbsent(used, unused -> new ArrayList<>(2))
                        .add(user);
            }
        }
        for (int level = levels - 1; level > 0; level--) {
            spread(level, floatingUsers);
        }
        for (Node node : nodes) {
            if (!node.isFloating()) {
                report(node, problems);
            }
        }
    }

    /** Marks the floating nodes that reach this level, unless they reach a narrower one. */
    private static void spread(int level, Map<Node, List<Node>> floatingUsers) {
        Deque<Node> open = new ArrayDeque<>();
        for (Node used : floatingUsers.keySet()) {
            if (used.narrowest().level == level) {
                open.add(used);
            }
        }
        while (!open.isEmpty()) {
            Node used = open.remove();
            for (Node user : floatingUsers.getOrDefault(used, List.of())) {
                if (user.towardsNarrowest() == null) {
                    user.reachNarrowestThrough(used);
                    open.add(user);
                }
            }
        }
    }

    private static void report(Node holder, List<DIException> problems) {
        for (Node used : holder.declared()) {
            if (used.narrowest().level > holder.level) {
                List<String> path = new ArrayList<>(holder.path());
                for (Node step = used; step != null; step = step.towardsNarrowest()) {
                    path.add(step.toString());
                }
                problems.add(holder.outlives(used.narrowest()).at(path));
            }
        }
    }
}
