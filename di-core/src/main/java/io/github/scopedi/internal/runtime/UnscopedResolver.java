package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The resolver that {@code unscoped()} returns. This resolver also reaches the narrower scopes, through one hidden
 * sub-container for each scope.
 */
final class UnscopedResolver implements PlanResolver {
    private final ScopeContainer base;

    UnscopedResolver(ScopeContainer base) {
        this.base = base;
    }

    @Override
    public Object fetch(Node node) {
        int level = node.isFloating() ? reach() : node.level; // an object with no scope may need any scope
        ScopeContainer container = base;
        while (!plan().blueprint.order.reaches(container.config.level, level)) {
            container = hiddenBelow(container);
        }
        return container.fetch(node);
    }

    private static ScopeContainer hiddenBelow(ScopeContainer container) {
        AtomicReference<@Nullable ScopeContainer> current = container.subContainers().forUnscoped;
        while (true) {
            ScopeContainer existing = current.get();
            if (existing != null && existing.isOpen()) {
                return existing;
            }
            ScopeContainer opened = container.openHidden(container.narrowerConfig());
            if (!current.compareAndSet(existing, opened)) {
                opened.close();
            }
        }
    }

    @Override
    public <T extends AutoCloseable> T manage(T resource) {
        return base.manage(resource);
    }

    @Override
    public int reach() {
        return plan().blueprint.scopes.size() - 1;
    }

    @Override
    public ScopeContainer base() {
        return base;
    }

    @Override
    public Plan plan() {
        return base.plan();
    }

    @Override
    public Container container() {
        return base;
    }
}
