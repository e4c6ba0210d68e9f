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
 * The runtime's companion of a {@link Node}. It holds the node's creation strategy, and what the runtime has learnt from
 * creating the node's objects. No check of the plan reads any of this.
 */
final class NodeState {
    private static final int MOST_KNOWN_HANDLES = 8;

    private record KnownHandle(
            Ref<?> handle,
            NodeState state,
            int count,
            @Nullable KnownHandle next) {}

    final Node node;

    /** The plan that has the node, and that answers the lookups of the node's factory. */
    final Plan plan;

    // Every get reads these three, so they are copied from the node, which saves one step through memory.
    final int home;
    final long slot;
    final boolean shared;

    final CreationStrategy strategy;
    final boolean logsCreation;

    /** Whether the listeners hear of a creation. They do not hear of the definitions that the libraries add for themselves. */
    final boolean isReported;

    final boolean supplied;
    final boolean isDecorator;

    /** Whether the factory is the application's code, and so may return an object that is not new. */
    final boolean mayPassOn;

    /** Whether the factory also has {@code closeWith} or a lifecycle, and so would close even a plain object. */
    final boolean mayCloseAnyResult;

    final ObservedDependencies observed = new ObservedDependencies();

    // The next four fields are caches. A thread that misses another thread's write only works the answer out again.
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
        this.mayPassOn = node.origin instanceof Origin.Lambda || node.origin instanceof Origin.Method;
        this.mayCloseAnyResult = mayPassOn && node.hooks.takesOnAnyObject();
    }

    /** Returns the node that fills an injection point, or null if the injection point takes more than a plain object. */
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
     * Returns the node that a handle led to when the factory asked for it before, or null. A factory asks for the same
     * handles on every request, and looking them all up in the plan again would add about a third to the request cycle.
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

    /** Returns false if no call of {@code verify()} has seen this node fail, which spares a creation the question. */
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
            outOfReach = plan.finderOf(narrower.level); // the object needs two lazy scopes, so it needs a request
        }
    }
}
