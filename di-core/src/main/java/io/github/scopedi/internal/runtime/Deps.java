package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.DIException;
import io.github.scopedi.internal.errors.LifecycleErrors;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.wiring.Arguments;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** An instance as its own factory sees it: the {@code deps}, through which it is known who uses what. */
class Deps extends Instance implements Resolving, Arguments {
    final Maker owner;

    Deps(Producer producer, Maker owner, @Nullable Deps asker) {
        super(producer, asker);
        this.owner = owner;
    }

    /** Starts an object that this thread is about to make. */
    static Deps of(Producer producer, Maker owner, @Nullable Deps asker) {
        boolean mayCloseAnything = producer.mayPassOn && producer.node.hooks.closer != null;
        return mayCloseAnything ? new Borrowing(producer, owner, asker) : new Deps(producer, owner, asker);
    }

    /** Returns whether the factory's result is an object that it was handed here, and so somebody else's. */
    boolean wasHanded(Object result) {
        return false;
    }

    /**
     * For a factory with a {@code closeWith}, which could close even a string or a plain unshared object. No store has
     * a record of those, so it notes what it is handed until it returns.
     */
    private static final class Borrowing extends Deps {
        private volatile @Nullable Queue<Object> handed = new ConcurrentLinkedQueue<>();

        Borrowing(Producer producer, Maker owner, @Nullable Deps asker) {
            super(producer, owner, asker);
        }

        @Override
        Object fetchDeclared(Node dependency) {
            Object object = super.fetchDeclared(dependency);
            Queue<Object> known = handed;
            if (known != null && (!dependency.shared || ObjectIndex.hasNoIdentity(object))) {
                known.add(object);
            }
            return object;
        }

        @Override
        boolean wasHanded(Object result) {
            Queue<Object> known = requireNonNull(handed);
            handed = null;
            return !known.isEmpty() && known.stream().anyMatch(object -> object == result);
        }
    }

    @Override
    public final Object fetch(Node dependency) {
        producer.fetched.add(dependency);
        return fetchDeclared(dependency);
    }

    Object fetchDeclared(Node dependency) {
        return owner.fetch(dependency, this);
    }

    @Override
    public final @Nullable Object argument(int index) {
        Source source = node().arguments()[index];
        return source instanceof Node dependency ? fetchDeclared(dependency) : evaluate(source);
    }

    @Override
    public final void takesProviderOf(Source source) {
        if (source instanceof Node target) {
            producer.fetched.add(target);
            Producer holder = holder();
            if (holder != null) {
                holder.provided.add(target);
            }
        } else {
            List<Node> targets = new ArrayList<>();
            source.addNodes(targets, targets);
            targets.forEach(this::takesProviderOf);
        }
    }

    @Override
    public final <T extends AutoCloseable> T manage(T resource) {
        owner.manage(requireNonNull(resource, "resource"), this);
        return resource;
    }

    /** Returns what its asker gets when its factory or a hook has thrown. */
    final DIException failure(Throwable thrown) {
        return LifecycleErrors.threw(thrown, this::path);
    }

    @Override
    final boolean sharesContainerWith(Instance other) {
        return other instanceof Deps deps && deps.owner == owner;
    }

    @Override
    public final Plan plan() {
        return producer.plan;
    }

    @Override
    public final Node asking() {
        return node();
    }

    @Override
    public final int reach() {
        return owner.tier.level;
    }

    @Override
    public final void requireUsable() {
        owner.requireUsable(this);
    }

    @Override
    public final Container container() {
        return owner.container();
    }

    @Override
    public final String toString() {
        return "Resolver for " + node();
    }
}
