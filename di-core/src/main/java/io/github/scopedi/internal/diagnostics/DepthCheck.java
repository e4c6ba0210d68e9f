package io.github.scopedi.internal.diagnostics;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.errors.LookupErrors;
import io.github.scopedi.internal.plan.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the chains of dependencies that are too deep to be created by one get. A get only notices such a chain if none
 * of the chain's objects exists yet, so this check measures the declared and observed dependencies instead.
 */
final class DepthCheck {
    /** The longest chain of dependencies that starts at a node, with its length, its next link and its last node. */
    private static final class Chain {
        final Node node;
        final Iterator<Node> unvisited;
        int length;

        @Nullable
        Chain next;

        Node last;

        /**
         * Whether all the dependencies of the node have been measured. If the walk meets a chain again before that, the
         * chain's node is on a cycle.
         */
        boolean measured;

        Chain(Node node, Iterator<Node> dependencies) {
            this.node = node;
            this.unvisited = dependencies;
            this.length = isCreated(node) ? 1 : 0;
            this.last = node;
        }

        void continueWithIfLonger(Chain dependency) {
            if (dependency.measured && dependency.length > (next == null ? 0 : next.length)) {
                next = dependency;
                length = dependency.length + (isCreated(node) ? 1 : 0);
                last = dependency.last;
            }
        }
    }

    private final Function<Node, ObservedDependencies> observed;
    private final Map<Node, Chain> chains = new HashMap<>();

    /** One problem for each node at which a chain ends, however many definitions lead into the chain. */
    private final Map<Node, DIException> problemsByLastNode = new LinkedHashMap<>();

    DepthCheck(Function<Node, ObservedDependencies> observed) {
        this.observed = observed;
    }

    List<DIException> findProblems(List<Node> nodes) {
        for (Node node : nodes) {
            if (!chains.containsKey(node)) {
                measure(node);
            }
        }
        return List.copyOf(problemsByLastNode.values());
    }

    /**
     * Measures the chains from a node, depth first. The walk does not recurse, because a chain may be too deep for the
     * thread's stack.
     */
    private void measure(Node start) {
        Deque<Chain> stack = new ArrayDeque<>(List.of(begin(start)));
        while (!stack.isEmpty()) {
            Chain top = stack.element();
            if (top.unvisited.hasNext()) {
                Node dependency = top.unvisited.next();
                Chain known = chains.get(dependency);
                if (known == null) {
                    stack.push(begin(dependency));
                } else {
                    top.continueWithIfLonger(known);
                }
            } else {
                finish(stack.pop());
                if (!stack.isEmpty()) {
                    stack.element().continueWithIfLonger(top);
                }
            }
        }
    }

    private Chain begin(Node node) {
        List<Node> dependencies = new ArrayList<>(node.needs());
        dependencies.addAll(observed.apply(node).needed());
        Chain chain = new Chain(node, dependencies.iterator());
        chains.put(node, chain);
        return chain;
    }

    private void finish(Chain chain) {
        chain.measured = true;
        if (chain.length == Node.MAX_DEPTH + 1 && !problemsByLastNode.containsKey(chain.last)) {
            List<String> path = new ArrayList<>();
            for (Chain step = chain; step != null; step = step.next) {
                if (isCreated(step.node)) {
                    path.add(step.node.toString());
                }
            }
            problemsByLastNode.put(
                    chain.last, LookupErrors.tooDeep(Node.MAX_DEPTH).at(path));
        }
    }

    /** Aliases, values and supplied objects are not created, so they add nothing to the depth. */
    private static boolean isCreated(Node node) {
        return !(node.isAlias() || node.origin instanceof Origin.Value || node.origin instanceof Origin.Supplied);
    }
}
