package io.github.scopedi.internal.runtime;

import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A container's view that also reaches narrower scopes, through one hidden sub-container for each. */
final class Unscoped extends Asker {
    private final LiveContainer base;

    Unscoped(LiveContainer base) {
        this.base = base;
    }

    @Override
    Object fetch(Node node) {
        int level = node.level == Node.FLOATING ? level() : node.level; // a floating object may need any scope
        LiveContainer container = base;
        while (container.level() < level) {
            container = hiddenBelow(container);
        }
        return container.fetch(node);
    }

    private static LiveContainer hiddenBelow(LiveContainer container) {
        AtomicReference<@Nullable LiveContainer> current = container.rare().hidden;
        while (true) {
            LiveContainer known = current.get();
            if (known != null && known.isOpen()) {
                return known;
            }
            LiveContainer opened = container.open(true);
            if (!current.compareAndSet(known, opened)) {
                opened.close();
            }
        }
    }

    @Override
    int level() {
        return plan().scopes.size() - 1;
    }

    @Override
    Plan plan() {
        return base.plan();
    }

    @Override
    public LiveContainer container() {
        return base;
    }
}
