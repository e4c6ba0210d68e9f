package io.github.scopedi.internal.plan;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Blueprint;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.NarrowerProviderErrors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds objects that would outlive a dependency that they declare, directly or through floating nodes. A dependency
 * behind a provider counts too, unless narrower providers are allowed. The check takes time linear in the number of new
 * nodes, because each older node already knows the narrowest scope that it depends on.
 */
final class ScopeCheck {
    private final Blueprint blueprint;
    private final List<DIException> problems;

    /** For each node on the path of a problem, the dependencies that it has only through providers. */
    private final Map<Node, Set<Node>> provided = new HashMap<>();

    /** For each lazy level, the floating nodes that have already been searched for another lazy scope. */
    private final Map<Integer, Set<Node>> searched = new HashMap<>();

    ScopeCheck(Blueprint blueprint, List<DIException> problems) {
        this.blueprint = blueprint;
        this.problems = problems;
    }

    void run(List<Node> nodes) {
        Map<Node, List<Node>> floatingUsers = new LinkedHashMap<>();
        for (Node user : nodes) {
            for (Node used : user.isFloating() ? bound(user) : List.<Node>of()) {
                floatingUsers
                        .computeIfAbsent(used, unused -> new ArrayList<>(2))
                        .add(user);
            }
        }
        for (int level = blueprint.scopes.size() - 1; level > 0; level--) {
            spread(level, floatingUsers);
        }
        for (Node node : nodes) {
            if (!node.isFloating()) {
                report(node);
            }
        }
    }

    /** Returns the dependencies that the container of this node must be able to reach. */
    private List<Node> bound(Node user) {
        return blueprint.allowsNarrowerProviders ? withoutProviders(user) : user.declared();
    }

    private static List<Node> withoutProviders(Node user) {
        return user.origin instanceof Origin.Assisted ? user.declared() : user.needs();
    }

    /** Marks the floating nodes that depend on this level, unless they already depend on a narrower level. */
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

    private void report(Node holder) {
        for (Node used : bound(holder)) {
            List<Node> way = new ArrayList<>(0);
            if (!blueprint.order.reaches(holder.level, used.narrowest().level)) {
                for (Node step = used; step != null; step = step.towardsNarrowest()) {
                    way.add(step);
                }
            } else if (blueprint.order.isLazy(holder.level) && used.narrowest().level == holder.level) {
                way = wayToAnotherLazyScope(used, holder.level);
            }
            if (!way.isEmpty()) {
                report(holder, way);
            }
        }
    }

    /**
     * Returns the path from {@code start} to a lazy scope other than {@code level}, or an empty list if there is none.
     * This needs a search, because a floating node records only one of the lazy scopes that it depends on.
     */
    private List<Node> wayToAnotherLazyScope(Node start, int level) {
        Set<Node> seen = searched.computeIfAbsent(level, unused -> new HashSet<>());
        Map<Node, Node> cameFrom = new HashMap<>();
        Deque<Node> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            Node node = open.remove();
            if (!blueprint.order.reaches(level, node.level)) {
                Deque<Node> way = new ArrayDeque<>();
                for (Node step = node; step != null; step = cameFrom.get(step)) {
                    way.addFirst(step);
                }
                return List.copyOf(way);
            }
            for (Node used : node.isFloating() && seen.add(node) ? bound(node) : List.<Node>of()) {
                if (used != start && cameFrom.putIfAbsent(used, node) == null) {
                    open.add(used);
                }
            }
        }
        return List.of();
    }

    private void report(Node holder, List<Node> way) {
        List<String> path = new ArrayList<>(holder.path());
        boolean byProvider = false;
        Node user = holder;
        for (Node step : way) {
            path.add(step.toString());
            byProvider |= provided.computeIfAbsent(user, ScopeCheck::providedTo).contains(step);
            user = step;
        }
        DIException fault = holder.outlives(user, blueprint.order).at(path);
        problems.add(byProvider ? NarrowerProviderErrors.notAllowed(fault) : fault);
    }

    private static Set<Node> providedTo(Node user) {
        Set<Node> found = new HashSet<>(user.declared());
        withoutProviders(user).forEach(found::remove);
        return found;
    }
}
