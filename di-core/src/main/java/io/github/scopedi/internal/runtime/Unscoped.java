package io.github.scopedi.internal.runtime;

import io.github.scopedi.Container;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A container's view that also reaches narrower scopes, through one hidden sub-container for each. */
final class Unscoped implements Resolving {
    private final Maker base;

    Unscoped(Maker base) {
        this.base = base;
    }

    @Override
    public Object fetch(Node node) {
        int level = node.isFloating() ? reach() : node.level; // a floating object may need any scope
        Maker container = base;
        while (!plan().blueprint.order.reaches(container.tier.level, level)) {
            container = hiddenBelow(container);
        }
        return container.fetch(node);
    }

    private static Maker hiddenBelow(Maker container) {
        AtomicReference<@Nullable Occupant> current = container.subs().unscoped();
        while (true) {
            Occupant known = current.get();
            if (known != null && known.isOpen()) {
                return (Maker) known;
            }
            Maker opened = container.open(true);
            if (!current.compareAndSet(known, opened)) {
                opened.container().close();
            }
        }
    }

    @Override
    public <T extends AutoCloseable> T manage(T resource) {
        return container().manage(resource);
    }

    @Override
    public int reach() {
        return plan().blueprint.scopes.size() - 1;
    }

    @Override
    public Producer producerOf(Node node) {
        return base.producerOf(node);
    }

    @Override
    public Entries entries() {
        return base.tier.family.entries;
    }

    @Override
    public void requireUsable() {
        base.requireUsable(null);
    }

    @Override
    public Plan plan() {
        return base.tier.plan;
    }

    @Override
    public Container container() {
        return base.container();
    }
}
