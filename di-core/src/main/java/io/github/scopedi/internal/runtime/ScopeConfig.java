package io.github.scopedi.internal.runtime;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that all the containers of one plan and one scope have in common. This class is immutable. */
final class ScopeConfig {
    /**
     * The limit on the table of a sub-container. A sub-container is opened for every request, so its table has to stay
     * small however many definitions there are.
     */
    private static final int MOST_SUB_CONTAINER_SLOTS = 32;

    private static final int FEWEST_BRANCH_SLOTS = 4;

    /** A home that no node has. */
    private static final int NO_HOME = -2;

    final SharedServices services;
    final NodeStates nodeStates;
    final Plan plan;
    final Scope scope;

    /** Null if the plan has no listeners. */
    final @Nullable Listeners listeners;

    /** The index of the scope, counted from the widest scope. */
    final int level;

    /** A container owns the objects of the nodes whose {@link Node#home} equals this number. */
    final int home;

    final List<Node> eager;
    final boolean isLazy;

    /** Whether the containers are requests or lie below a request. */
    final boolean isRequestOrNarrower;

    /** Whether this is the scope of requests, and the application has lazy scopes for requests to find. */
    final boolean findsLazyScopes;

    /** Whether the plan has enough definitions for a chain of dependencies that is too deep. */
    final boolean mayBeTooDeep;

    /** The size of the table of {@link Slots}. */
    final int tableSize;

    /** The size of each branch that grows from that table. */
    final int branchSize;

    /** The configuration of the sub-containers. Null for the narrowest scope. */
    final @Nullable ScopeConfig narrower;

    /** The configurations of the lazy scopes. Empty unless this is the widest scope. */
    private final List<ScopeConfig> lazy = new ArrayList<>(0);

    private final List<Class<?>> assistedArgumentTypes;

    /** Creates the configurations of a plan, and returns the configuration of the plan's widest scope. */
    static ScopeConfig widest(SharedServices services, Plan plan, @Nullable NodeStates ofParent) {
        int level = plan.blueprint.level;
        NodeStates states = new NodeStates(plan, ofParent, services.log.debugging);
        return new ScopeConfig(services, states, AssistedCalls.argumentTypes(plan), level, plan.layout.home(level));
    }

    private ScopeConfig(
            SharedServices services, NodeStates nodeStates, List<Class<?>> assistedArgumentTypes, int level, int home) {
        this.services = services;
        this.nodeStates = nodeStates;
        this.assistedArgumentTypes = assistedArgumentTypes;
        this.plan = nodeStates.plan;
        this.level = level;
        this.home = home;
        this.scope = plan.blueprint.scopes.get(level);
        this.listeners = Listeners.of(plan.blueprint.listeners, level, services.log);
        this.mayBeTooDeep = plan.mayBeTooDeep();
        this.eager = List.copyOf(plan.eager(level));

        int used = plan.layout.slotsUsed(level);
        int reserve = plan.layout.slotsInReserve(level);
        int wanted =
                level == plan.blueprint.level ? used + reserve : Math.min(MOST_SUB_CONTAINER_SLOTS, used + reserve / 4);
        this.tableSize = Math.max(1, wanted);
        this.branchSize = Math.max(FEWEST_BRANCH_SLOTS, (used + reserve) / tableSize + 1);

        ScopeOrder order = plan.blueprint.order;
        this.isLazy = order.isLazy(level);
        // An application with scopes of its own may lack Scope.REQUEST. The containers that subContainer() opens then
        // count as its requests.
        this.isRequestOrNarrower = level >= Math.max(order.ofRequests, order.scopes.indexOf(Scope.REQUEST));
        this.findsLazyScopes = level == order.ofRequests && order.hasLazy();
        this.narrower = order.next(level) == order.scopes.size() ? null : at(order.next(level));
        for (int below = 1; level == 0 && order.isLazy(below); below++) {
            lazy.add(at(below));
        }
    }

    private ScopeConfig at(int otherLevel) {
        return new ScopeConfig(services, nodeStates, assistedArgumentTypes, otherLevel, plan.layout.home(otherLevel));
    }

    ScopeConfig lazy(int lazyLevel) {
        return lazy.get(lazyLevel - 1);
    }

    /** Returns the configuration of a container of this scope that owns only the objects which have no scope. */
    ScopeConfig forObjectsWithoutScope() {
        return new ScopeConfig(services, nodeStates, assistedArgumentTypes, level, NO_HOME);
    }

    /**
     * Returns whether the object fits a parameter of an assisted factory, so that a product may come to depend on it.
     */
    boolean mayBeAssistedArgument(Object object) {
        for (int i = 0; i < assistedArgumentTypes.size(); i++) {
            if (assistedArgumentTypes.get(i).isInstance(object)) {
                return true;
            }
        }
        return false;
    }
}
