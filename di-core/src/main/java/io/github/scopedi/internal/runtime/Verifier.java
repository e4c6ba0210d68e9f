package io.github.scopedi.internal.runtime;

import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.Problem;
import io.github.scopedi.internal.plan.Definition.Kind;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.ScopeCheck;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes every object once, to find the faults that only running a lambda can show. */
final class Verifier {
    private Verifier() {}

    static void verify(LiveContainer container) {
        List<Node> nodes = container.plan().nodes();
        List<DIException> faults = new ArrayList<>();
        List<LiveContainer> levels = new ArrayList<>(List.of(container));
        try {
            for (Node node : nodes) {
                if (node.canonical == node) {
                    fetch(node, levels, faults);
                }
            }
        } finally {
            try {
                if (levels.size() > 1) {
                    levels.get(1).close();
                }
            } catch (DIException e) {
                faults.addAll(e.problems());
            }
        }
        ScopeCheck.run(nodes, faults); // for providers that were taken but not used yet

        Set<String> supplied = new HashSet<>();
        nodes.stream().filter(node -> node.kind == Kind.SUPPLIED).forEach(node -> supplied.add(node.toString()));
        faults.removeIf(fault -> needsSupplied(fault, supplied));
        List<DIException> roots = roots(faults);
        if (!roots.isEmpty()) {
            throw Problem.combine(roots);
        }
    }

    private static void fetch(Node node, List<LiveContainer> levels, List<DIException> faults) {
        int level = node.level == Node.FLOATING ? node.plan.scopes.size() - 1 : node.level;
        int below = Math.max(0, level - levels.get(0).level());
        while (levels.size() <= below) {
            levels.add(levels.get(levels.size() - 1).open(true));
        }
        try {
            levels.get(below).fetch(node);
        } catch (DIException e) {
            if (Thread.currentThread().isInterrupted()) {
                throw e;
            }
            faults.addAll(e.problems());
        }
    }

    private static boolean needsSupplied(DIException fault, Set<String> supplied) {
        DIException root = fault;
        if (fault.getCause() != null && fault.getCause().getCause() instanceof DIException wrapped) {
            root = wrapped; // a factory threw its own exception around it
        }
        List<String> path = root.path();
        return root.kind() == DIException.Kind.NOT_FOUND
                && !path.isEmpty()
                && supplied.contains(path.get(path.size() - 1));
    }

    /** One fault fails every object that leads to it. This keeps the report that begins nearest to the fault. */
    private static List<DIException> roots(List<DIException> faults) {
        Set<List<Object>> reported = new HashSet<>();
        faults.forEach(fault -> reported.add(List.of(fault.kind(), fault.path())));
        Set<List<Object>> seen = new HashSet<>();
        List<DIException> roots = new ArrayList<>();
        for (DIException fault : faults) {
            List<String> path = fault.path();
            boolean followsAnother = IntStream.range(1, path.size())
                    .anyMatch(from -> reported.contains(List.of(fault.kind(), path.subList(from, path.size()))));
            // A cycle is the same from wherever it is entered; two causes are two faults, even under one label.
            Object identity = fault.kind() == DIException.Kind.CYCLE ? new HashSet<>(path) : path;
            if (!followsAnother && (fault.getCause() != null || seen.add(List.of(fault.kind(), identity)))) {
                roots.add(fault);
            }
        }
        return roots;
    }
}
