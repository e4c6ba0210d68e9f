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
 * Finds objects that would outlive one of their declared dependencies, whether the dependency is direct or is reached
 * through floating nodes. A dependency that is injected through a provider counts too, unless narrower providers are
 * allowed. The check takes time linear in the number of new nodes, because each older node already knows the narrowest
 * scope that it depends on.
 */
final class ScopeCheck {
    private final Blueprint blueprint;
    private final List<DIException> problems;

    /** For each node on the path of a problem, the dependencies that it has only through providers. */
    private final Map<Node, Set<Node>> throughProviders = new HashMap<>();

    /** For each lazy level, the floating nodes that have already been searched for another lazy scope. */
    private final Map<Integer, Set<Node>> searched = new HashMap<>();

    ScopeCheck(Blueprint blueprint, List<DIException> problems) {
        this.blueprint = blueprint;
        this.problems = problems;
    }

    void run(List<Node> nodes) {
        Map<Node, List<Node>> floatingDependents = new LinkedHashMap<>();
        for (Node node : nodes) {
            for (Node dependency : node.isFloating() ? dependenciesToCheck(node) : List.<Node>of()) {
                floatingDependents
                        .computeIfAbsent(dependency, unused -> new ArrayList<>(2))
                        .add(node);
            }
        }
        for (int level = blueprint.scopes.size() - 1; level > 0; level--) {
            spread(level, floatingDependents);
        }
        for (Node node : nodes) {
            if (!node.isFloating()) {
                report(node);
            }
        }
    }

    /** Returns the dependencies that the container of this node must be able to reach. */
    private List<Node> dependenciesToCheck(Node node) {
        return blueprint.allowsNarrowerProviders ? withoutProviders(node) : node.declared();
    }

    private static List<Node> withoutProviders(Node node) {
        return node.origin instanceof Origin.Assisted ? node.declared() : node.needs();
    }

    /** Marks the floating nodes that depend on this level, unless they already depend on a narrower level. */
    private static void spread(int level, Map<Node, List<Node>> floatingDependents) {
        Deque<Node> queue = new ArrayDeque<>();
        for (Node dependency : floatingDependents.keySet()) {
            if (dependency.narrowest().level == level) {
                queue.add(dependency);
            }
        }
        while (!queue.isEmpty()) {
            Node dependency = queue.remove();
            for (Node node : floatingDependents.getOrDefault(dependency, List.of())) {
                if (node.towardsNarrowest() == null) {
                    node.reachNarrowestThrough(dependency);
                    queue.add(node);
                }
            }
        }
    }

    private void report(Node dependent) {
        for (Node dependency : dependenciesToCheck(dependent)) {
            List<Node> chain = new ArrayList<>(0);
            if (!blueprint.order.reaches(dependent.level, dependency.narrowest().level)) {
                for (Node step = dependency; step != null; step = step.towardsNarrowest()) {
                    chain.add(step);
                }
            } else if (blueprint.order.isLazy(dependent.level) && dependency.narrowest().level == dependent.level) {
                chain = chainToAnotherLazyScope(dependency, dependent.level);
            }
            if (!chain.isEmpty()) {
                report(dependent, chain);
            }
        }
    }

    /**
     * Returns the path from {@code start} to a lazy scope other than {@code level}, or an empty list if there is none.
     * This needs a search, because a floating node records only one of the lazy scopes that it depends on.
     */
    private List<Node> chainToAnotherLazyScope(Node start, int level) {
        Set<Node> seen = searched.computeIfAbsent(level, unused -> new HashSet<>());
        Map<Node, Node> cameFrom = new HashMap<>();
        Deque<Node> queue = new ArrayDeque<>(List.of(start));
        while (!queue.isEmpty()) {
            Node node = queue.remove();
            if (!blueprint.order.reaches(level, node.level)) {
                Deque<Node> chain = new ArrayDeque<>();
                for (Node step = node; step != null; step = cameFrom.get(step)) {
                    chain.addFirst(step);
                }
                return List.copyOf(chain);
            }
            for (Node dependency : node.isFloating() && seen.add(node) ? dependenciesToCheck(node) : List.<Node>of()) {
                if (dependency != start && cameFrom.putIfAbsent(dependency, node) == null) {
                    queue.add(dependency);
                }
            }
        }
        return List.of();
    }

    private void report(Node dependent, List<Node> chain) {
        List<String> path = new ArrayList<>(dependent.path());
        boolean byProvider = false;
        Node node = dependent;
        for (Node step : chain) {
            path.add(step.toString());
            byProvider |= throughProviders
                    .computeIfAbsent(node, ScopeCheck::dependenciesThroughProviders)
                    .contains(step);
            node = step;
        }
        DIException problem = dependent.outlives(node, blueprint.order).at(path);
        problems.add(byProvider ? NarrowerProviderErrors.notAllowed(problem) : problem);
    }

    private static Set<Node> dependenciesThroughProviders(Node node) {
        Set<Node> found = new HashSet<>(node.declared());
        withoutProviders(node).forEach(found::remove);
        return found;
    }
}
