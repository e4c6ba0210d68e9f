package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Def;
import io.github.scopedi.Key;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@code deps} of a factory, or an injected {@code Resolver}. Whatever this resolver returns counts as a dependency
 * of one object. If narrower providers are allowed, {@code get} and {@code find} work like a {@link ContainerProvider}
 * once that object has been created.
 */
@SuppressWarnings("unchecked") // the plan has matched the type
final class Deps implements PlanResolver {
    private final Instance instance;

    Deps(Instance instance) {
        this.instance = instance;
    }

    @Override
    public <T> T get(Ref<T> ref) {
        if (followsEnteredContainer()) {
            return (T) requireNonNull(provide(sourceOrMissing(plan().find(ref, asking()), ref)));
        }
        NodeState known = instance.state.knownTargetOf(ref);
        if (known != null) {
            return (T) Absent.require(instance.fetch(known), known.node, instance);
        }
        if (ref instanceof Def<?> && instance.isBeingCreated() && plan().find(ref, null) instanceof Node node) {
            instance.state.rememberTargetOf(ref, instance.container.stateOf(node));
            return (T) Absent.require(fetch(node), node, instance);
        }
        return PlanResolver.super.get(ref);
    }

    @Override
    public <T> T get(Class<T> type) {
        return followsEnteredContainer() ? get(Key.of(type)) : PlanResolver.super.get(type);
    }

    @Override
    public Object get(String name) {
        Source source = followsEnteredContainer() ? plan().find(name) : null;
        return source != null ? requireNonNull(provide(source)) : PlanResolver.super.get(name);
    }

    @Override
    public <T> T get(String name, Class<T> type) {
        return followsEnteredContainer() ? get(Key.of(type).named(name)) : PlanResolver.super.get(name, type);
    }

    @Override
    public <T> Optional<T> find(Ref<T> ref) {
        Source source = followsEnteredContainer() ? plan().findOptional(ref, asking()) : null;
        return source != null
                ? Optional.ofNullable((T) provide(new Source.IfPresent(source, null)))
                : PlanResolver.super.find(ref);
    }

    private boolean followsEnteredContainer() {
        return !instance.isBeingCreated() && plan().blueprint.allowsNarrowerProviders;
    }

    private @Nullable Object provide(Source source) {
        return new ContainerProvider(this, source).get();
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
