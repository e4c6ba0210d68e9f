package io.github.scopedi.test;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The manual's rule for the order of closing, followed step by step. Objects are numbered in the order of their creation. */
final class CloseOrderModel {
    private final List<Set<Integer>> uses = new ArrayList<>();

    /** Adds an object with the dependencies that it has from the start, and returns its number. */
    int create(Set<Integer> dependencies) {
        uses.add(new HashSet<>(dependencies));
        return uses.size() - 1;
    }

    int size() {
        return uses.size();
    }

    /** A late dependency counts unless it would complete a cycle. */
    void useLate(int user, int used) {
        if (!reachedFrom(used).contains(user)) {
            uses.get(user).add(used);
        }
    }

    /** Returns the object itself, and its direct and indirect dependencies. */
    Set<Integer> reachedFrom(int object) {
        return reach(object, new HashSet<>());
    }

    private Set<Integer> reach(int from, Set<Integer> found) {
        if (found.add(from)) {
            uses.get(from).forEach(next -> reach(next, found));
        }
        return found;
    }

    /** At each step, the newest object that no open object depends on closes. */
    List<Integer> closingOrder() {
        List<Integer> order = new ArrayList<>();
        Set<Integer> open = IntStream.range(0, size()).boxed().collect(Collectors.toCollection(HashSet::new));
        while (!open.isEmpty()) {
            Set<Integer> inUse = new HashSet<>();
            open.forEach(user -> inUse.addAll(uses.get(user)));
            Integer next = open.stream()
                    .filter(id -> !inUse.contains(id))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            open.remove(next);
            order.add(next);
        }
        return order;
    }
}
