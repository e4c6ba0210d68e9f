package io.github.scopedi.internal.runtime;

import io.github.scopedi.Scope;
import io.github.scopedi.internal.define.ScopeOrder;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What all the containers of one plan and one scope have in common. Immutable. */
final class Tier {
    /** A sub-container is opened for every request, so its table is small however many definitions there are. */
    private static final int MOST_SUB_SLOTS = 32;

    private static final int FEWEST_BRANCH_SLOTS = 4;
    private static final int NOBODYS_HOME = -2;

    final Family family;
    final Producers producers;
    final Plan plan;
    final int level;
    final int home;
    final Scope scope;
    final List<Node> eager;
    final boolean mayBeTooDeep;
    final boolean isLazy;
    private final boolean hasSuccessActions;
    private final boolean findsLazyScopes;

    /** The sizes of the {@link Slots} table, and of each branch that grows from it. */
    final int tableSize;

    final int branchSize;

    /** Null for the last scope. */
    final @Nullable Tier narrower;

    /** Below the widest level, those of the lazy scopes. */
    private final List<Tier> lazy = new ArrayList<>(0);

    /** Makes the tiers of a plan, and returns the widest. */
    static Tier of(Family family, Producers producers) {
        int level = producers.plan.blueprint.level;
        return new Tier(family, producers, level, producers.plan.layout.home(level));
    }

    private Tier(Family family, Producers producers, int level, int home) {
        this.family = family;
        this.producers = producers;
        this.plan = producers.plan;
        this.level = level;
        this.home = home;
        this.scope = plan.blueprint.scopes.get(level);
        this.mayBeTooDeep = plan.mayBeTooDeep();
        this.hasSuccessActions = plan.hasSuccessActions;
        this.eager = List.copyOf(plan.eager(level));

        int used = plan.layout.slotsUsed(level);
        int reserve = plan.layout.slotsInReserve(level);
        this.tableSize = Math.max(
                1, level == plan.blueprint.level ? used + reserve : Math.min(MOST_SUB_SLOTS, used + reserve / 4));
        this.branchSize = Math.max(FEWEST_BRANCH_SLOTS, (used + reserve) / tableSize + 1);
        ScopeOrder order = plan.blueprint.order;
        this.isLazy = order.isLazy(level);
        this.findsLazyScopes = level == order.ofRequests && order.hasLazy();
        this.narrower = order.next(level) == order.scopes.size() ? null : at(order.next(level));
        for (int below = 1; level == 0 && order.isLazy(below); below++) {
            lazy.add(at(below));
        }
    }

    private Tier at(int otherLevel) {
        return new Tier(family, producers, otherLevel, plan.layout.home(otherLevel));
    }

    Tier lazy(int lazyLevel) {
        return lazy.get(lazyLevel - 1);
    }

    Store newStore(@Nullable Store parent) {
        return Store.below(parent, tableSize, hasSuccessActions, findsLazyScopes ? new Holdings() : null);
    }

    /** Returns the tier of a container of this scope that owns only the unshared objects which go with their asker. */
    Tier forFloatingObjects() {
        return new Tier(family, producers, level, NOBODYS_HOME);
    }
}
