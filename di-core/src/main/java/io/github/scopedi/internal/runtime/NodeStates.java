package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the {@link NodeState} of a node of one plan, or of that plan's ancestors. Reading takes no lock. */
final class NodeStates {
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(NodeState[].class);

    final Plan plan;
    private final @Nullable NodeStates parent;
    private final int generation;
    private final boolean logsCreations;

    /** Indexed by the numbers of the nodes. The array grows when registry types come into use. */
    @SuppressWarnings("VolatileArrayField") // the elements are accessed through CELL
    private volatile @Nullable NodeState[] byNumber;

    NodeStates(Plan plan, @Nullable NodeStates parent, boolean logsCreations) {
        this.logsCreations = logsCreations;
        this.plan = plan;
        this.parent = parent;
        this.generation = plan.blueprint.generation;
        this.byNumber = new NodeState[plan.ownNodes().size()];
    }

    NodeState of(Node node) {
        if (node.generation != generation) {
            return requireNonNull(parent).of(node);
        }
        @Nullable NodeState[] states = byNumber;
        NodeState state = node.number < states.length ? (NodeState) CELL.getAcquire(states, node.number) : null;
        return state != null ? state : add(node);
    }

    private synchronized NodeState add(Node node) {
        @Nullable NodeState[] states = byNumber;
        if (node.number >= states.length) {
            states = Arrays.copyOf(states, 2 * node.number + 1);
            byNumber = states;
        }
        NodeState state = states[node.number];
        if (state == null) {
            state = new NodeState(node, plan, logsCreations);
            CELL.setRelease(states, node.number, state);
        }
        return state;
    }
}
