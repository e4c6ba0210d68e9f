package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Producer} of a node of one plan or of its ancestors. Reading takes no lock. */
final class Producers {
    final Plan plan;

    private final @Nullable Producers parent;
    private final int generation;

    /** By the nodes' numbers. An element is written once, and is safe to read in a race. */
    @SuppressWarnings("VolatileArrayField")
    private volatile @Nullable Producer[] byNumber;

    Producers(Plan plan, @Nullable Producers parent) {
        this.plan = plan;
        this.parent = parent;
        this.generation = plan.blueprint.generation;
        this.byNumber = new Producer[plan.ownNodes().size()];
    }

    Producer of(Node node) {
        if (node.generation != generation) {
            return requireNonNull(parent).of(node);
        }
        @Nullable Producer[] known = byNumber;
        Producer producer = node.number < known.length ? known[node.number] : null;
        return producer != null ? producer : add(node);
    }

    private synchronized Producer add(Node node) {
        @Nullable Producer[] known = byNumber;
        if (node.number >= known.length) {
            known = Arrays.copyOf(known, 2 * node.number + 1);
            byNumber = known;
        }
        Producer producer = known[node.number];
        if (producer == null) {
            producer = new Producer(node, plan);
            known[node.number] = producer;
        }
        return producer;
    }
}
