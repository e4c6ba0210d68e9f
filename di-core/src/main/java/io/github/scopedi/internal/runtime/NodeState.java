package io.github.scopedi.internal.runtime;

import io.github.scopedi.Ref;
import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.diagnostics.ObservedDependencies;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.spi.Tags;
import org.jspecify.annotations.Nullable;

/**
 * The runtime's data for one {@link Node}: the node's creation strategy, and what the runtime has learnt from creating
 * the node's objects. The checks of the plan never read this data.
 */
final class NodeState {
    private static final int MOST_KNOWN_HANDLES = 8;

    private record KnownHandle(
            Ref<?> handle,
            NodeState state,
            int count,
            @Nullable KnownHandle next) {}

    final Node node;

    /** The plan that contains the node. The lookups of the node's factory use this plan. */
    final Plan plan;

    // Every get reads these three fields, so they are copied from the node, which saves one memory access.
    final int home;
    final long slot;
    final boolean shared;

    final CreationStrategy strategy;
    final boolean logsCreation;

    /**
     * Whether the node's creations are reported to the listeners. The definitions that the libraries add for their own
     * use are not reported.
     */
    final boolean isReported;

    final boolean supplied;
    final boolean isDecorator;

    /** Whether the factory is the application's code, and so may return an object that is not new. */
    final boolean mayPassOn;

    /**
     * Whether {@link #mayPassOn} is true and the definition has {@code closeWith} or a lifecycle. Such a definition
     * would close even an object that implements no lifecycle interface.
     */
    final boolean mayCloseAnyResult;

    final ObservedDependencies observed = new ObservedDependencies();

    // The next four fields are caches. A thread that misses another thread's write just computes the value again.
    private final @Nullable NodeState[] arguments;
    private @Nullable LifecycleMethods lastLifecycle;
    private @Nullable KnownHandle knownHandles;
    private @Nullable String name;

    private volatile @Nullable Node outOfReach;
    private volatile boolean hasFailedInVerify;

    NodeState(Node node, Plan plan, boolean logsCreation) {
        this.node = node;
        this.plan = plan;
        this.home = node.home;
        this.slot = node.slot;
        this.shared = node.shared;
        this.strategy = CreationStrategy.of(node, plan);
        this.logsCreation = logsCreation;
        this.isReported = !plan.blueprint.listeners.isEmpty()
                && !(node.origin instanceof Origin.Finder)
                && !node.definition().tags().contains(Tags.INFRASTRUCTURE);
        this.arguments = new NodeState[node.arguments().length];
        this.supplied = node.origin instanceof Origin.Supplied;
        this.isDecorator = node.origin instanceof Origin.Wrapper;
        this.mayPassOn = node.origin instanceof Origin.OfFactory || node.origin instanceof Origin.Method;
        this.mayCloseAnyResult = mayPassOn && node.hooks.managesAnyObject();
    }

    /**
     * Returns the node that fills an injection point, or null if the injection point needs something else, such as a
     * provider or a list.
     */
    @Nullable
    NodeState argument(int index, ScopeContainer container) {
        NodeState known = arguments[index];
        if (known == null && node.arguments()[index] instanceof Node dependency) {
            known = container.stateOf(dependency);
            arguments[index] = known;
        }
        return known;
    }

    /** Returns the name of the node's objects for the listeners. */
    String name() {
        String known = name;
        if (known == null) {
            known = node.definition().name().orElseGet(node::toString);
            name = known;
        }
        return known;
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

    /**
     * Returns the cached node for a handle that the factory has asked for before, or null. A factory asks for the same
     * handles on every request, and looking them all up in the plan again would add about a third to the time of the
     * request cycle.
     */
    @Nullable
    NodeState knownTargetOf(Ref<?> handle) {
        for (KnownHandle known = knownHandles; known != null; known = known.next()) {
            if (known.handle() == handle) {
                return known.state();
            }
        }
        return null;
    }

    void rememberTargetOf(Ref<?> handle, NodeState target) {
        KnownHandle known = knownHandles;
        int count = known == null ? 0 : known.count();
        if (count < MOST_KNOWN_HANDLES) {
            knownHandles = new KnownHandle(handle, target, count + 1, known);
        }
    }

    /**
     * Returns whether any call of {@code verify()} has seen this node fail. If not, a creation can skip
     * {@link VerifyRuns#repeatEarlierFailure}.
     */
    boolean hasFailedInVerify() {
        return hasFailedInVerify;
    }

    void noteFailedInVerify() {
        hasFailedInVerify = true;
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
            // The object needs two lazy scopes, and only a request can reach both.
            outOfReach = plan.finderOf(narrower.level);
        }
    }
}
