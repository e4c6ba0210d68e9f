package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import java.util.ArrayList;
import java.util.List;

/** The {@code deps} of a factory: a resolver whose results count as the dependencies of one object. */
final class Deps implements PlanResolver {
    private final Instance instance;

    Deps(Instance instance) {
        this.instance = instance;
    }

    @Override
    @SuppressWarnings("unchecked") // the handle has the object's type
    public <T> T get(Ref<T> ref) {
        NodeState known = instance.state.knownTargetOf(ref);
        if (known != null) {
            return (T) instance.fetch(known);
        }
        if (ref instanceof Def<?> && instance.isBeingCreated() && plan().find(ref, null) instanceof Node node) {
            instance.state.rememberTargetOf(ref, instance.container.stateOf(node));
            return (T) fetch(node);
        }
        return PlanResolver.super.get(ref);
    }

    @Override
    public Object fetch(Node node) {
        instance.state.observed.noteFetched(node, instance.isBeingCreated());
        return instance.fetch(instance.container.stateOf(node));
    }

    @Override
    public void noteProviderOf(Source source) {
        List<Node> targets = new ArrayList<>(1);
        source.addNodes(targets, targets);
        NodeState scoped = instance.nearestWithScope();
        for (Node target : targets) {
            instance.state.observed.noteFetched(target, false);
            if (scoped != null) {
                scoped.observed.noteProviderOf(target);
            }
        }
    }

    @Override
    public <T extends AutoCloseable> T manage(T resource) {
        Ownership.manage(instance.container, requireNonNull(resource, "resource"), instance);
        return resource;
    }

    @Override
    public ScopeContainer base() {
        return instance.container;
    }

    @Override
    public Plan plan() {
        return instance.state.plan;
    }

    @Override
    public Instance dependent() {
        return instance;
    }

    @Override
    public Container container() {
        return instance.container;
    }

    @Override
    public String toString() {
        return "Resolver for " + instance.node();
    }
}
