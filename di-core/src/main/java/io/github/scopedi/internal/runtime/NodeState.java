package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.diagnostics.ObservedDependencies;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * The runtime's companion of a {@link Node}. It holds the node's creation strategy, and what the runtime has learnt from
 * creating the node's objects. No check of the plan reads any of this.
 */
final class NodeState {
    final Node node;

    /** The plan that has the node, and that answers the lookups of the node's factory. */
    final Plan plan;

    // Every get reads these three, so they are copied from the node, which saves one step through memory.
    final int home;
    final long slot;
    final boolean shared;

    final CreationStrategy strategy;
    final boolean supplied;
    final boolean isDecorator;

    /** Whether the factory is the application's code, and so may return an object that is not new. */
    final boolean mayPassOn;

    /** Whether the factory also has {@code closeWith} or a lifecycle, and so would close even a plain object. */
    final boolean mayCloseAnyResult;

    final ObservedDependencies observed = new ObservedDependencies();

    /** A cache. If another thread does not see this field, that thread only works the methods out again. */
    private @Nullable LifecycleMethods lastLifecycle;

    private volatile @Nullable Node outOfReach;

    NodeState(Node node, Plan plan) {
        this.node = node;
        this.plan = plan;
        this.home = node.home;
        this.slot = node.slot;
        this.shared = node.shared;
        this.strategy = CreationStrategy.of(node, plan);
        this.supplied = node.origin instanceof Origin.Supplied;
        this.isDecorator = node.origin instanceof Origin.Wrapper;
        this.mayPassOn = node.origin instanceof Origin.Lambda || node.origin instanceof Origin.Method;
        this.mayCloseAnyResult = mayPassOn && node.hooks.takesOnAnyObject();
    }

    LifecycleMethods lifecycleOf(Object object) {
        LifecycleMethods lifecycle = lastLifecycle;
        if (lifecycle == null || lifecycle.type != object.getClass()) {
            lifecycle = new LifecycleMethods(this, object);
            if (lifecycle.type == node.declaredClass || plan.mayKeep(lifecycle.type)) {
                lastLifecycle = lifecycle;
            }
        }
        return lifecycle;
    }

    /** Returns the narrowest node that an unshared object of this node has asked for and could not reach, or null. */
    @Nullable
    Node outOfReach() {
        return outOfReach;
    }

    void noteOutOfReach(Node narrower) {
        Node known = outOfReach;
        ScopeOrder order = plan.blueprint.order;
        if (known == null || order.reaches(narrower.level, known.level)) {
            outOfReach = narrower;
        } else if (!order.reaches(known.level, narrower.level)) {
            outOfReach = plan.finderOf(narrower.level); // the object needs two lazy scopes, so it needs a request
        }
    }
}
