package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.define.Origin;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.wiring.Site;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A node at work: what the runtime has learnt from making its objects. No check of the plan ever reads this. */
final class Producer {
    final Node node;

    /** The plan that has the node, and so answers its lookups. */
    final Plan plan;

    /** What its objects have looked up for themselves, which for a lambda cannot be known sooner. For the graph. */
    final NodeSet fetched = new NodeSet();

    /** What its objects, or the unshared ones that go with them, have been given a provider of. For verifying. */
    final NodeSet provided = new NodeSet();

    final List<Site> preDestroy;

    /** Whether it has any hook or {@code @PreDestroy} method. */
    final boolean hasActions;

    /** Whether its factory is the application's code, and so may return an object that somebody had before. */
    final boolean mayPassOn;

    final boolean declaresExecutor;

    /** Of the last object that it made. They are immutable, so a race only works them out again. */
    private @Nullable Traits traits;

    Producer(Node node, Plan plan) {
        this.node = node;
        this.plan = plan;
        this.preDestroy = node.recipe == null ? List.of() : node.recipe.preDestroy();
        this.hasActions = node.hooks.hasActions() || !preDestroy.isEmpty();
        this.mayPassOn = node.origin instanceof Origin.Lambda || node.origin instanceof Origin.Method;
        this.declaresExecutor = Executor.class.isAssignableFrom(node.declaredClass);
    }

    Traits traitsOf(Object object) {
        Traits known = traits;
        if (known == null || !known.areThoseOf(object)) {
            known = new Traits(object);
            traits = known;
        }
        return known;
    }
}
