package io.github.scopedi.internal.runtime;

import static java.util.Objects.requireNonNull;

import io.github.scopedi.Container;
import io.github.scopedi.Ref;
import io.github.scopedi.internal.plan.Node;
import io.github.scopedi.internal.plan.Plan;
import io.github.scopedi.internal.plan.Source;
import io.github.scopedi.internal.wiring.Arguments;
import java.util.ArrayList;
import java.util.Arrays;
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
        if (producer.mayCloseAnything) {
            return new Borrowing(producer, owner, asker);
        }
        return producer.declaresExecutor ? new OfExecutor(producer, owner, asker) : new Deps(producer, owner, asker);
    }

    /** Starts a product of an assisted factory, with the arguments of the call. */
    static Deps ofProduct(Producer product, Deps factory, @Nullable Object[] given) {
        return new OfProduct(product, factory, given);
    }

    private static final class OfProduct extends Deps {
        private final @Nullable Object[] given;

        OfProduct(Producer producer, Deps factory, @Nullable Object[] given) {
            super(producer, factory.owner, factory);
            this.given = given;
        }

        @Override
        public @Nullable Object evaluate(Source source) {
            return source instanceof Source.Given argument ? given[argument.index()] : super.evaluate(source);
        }

        @Override
        void endLoans() {
            Arrays.fill(given, null);
        }
    }

    private static final class OfExecutor extends Deps {
        private final long mark = PoolThreads.mark();

        OfExecutor(Producer producer, Maker owner, @Nullable Deps asker) {
            super(producer, owner, asker);
        }

        @Override
        long threadsBefore() {
            return mark;
        }
    }

    /**
     * For a factory with a {@code closeWith} or a lifecycle, which could close even a string or a plain unshared object. No store has
     * a record of those, so it notes what it is handed until it returns.
     */
    private static final class Borrowing extends Deps {
        private volatile @Nullable Queue<Object> handed = new ConcurrentLinkedQueue<>();

        Borrowing(Producer producer, Maker owner, @Nullable Deps asker) {
            super(producer, owner, asker);
        }

        @Override
        Object fetchDeclared(Producer dependency) {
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
            return !known.isEmpty() && known.stream().anyMatch(object -> object == result);
        }

        @Override
        void endLoans() {
            handed = null;
        }
    }

    /** A factory asks for the same few handles each time. */
    @Override
    @SuppressWarnings("unchecked") // the handle has the object's type
    public final <T> T get(Ref<T> ref) {
        Producer known = producer.fetchedBefore(ref);
        return known != null ? (T) fetchDeclared(known) : Resolving.super.get(ref);
    }

    @Override
    public final Object fetch(Node node) {
        Producer dependency = owner.producerOf(node);
        producer.noteFetched(dependency);
        return fetchDeclared(dependency);
    }

    Object fetchDeclared(Producer dependency) {
        return owner.fetch(dependency, this);
    }

    @Override
    public final @Nullable Object argument(int index) {
        Source source = node().arguments()[index];
        return source instanceof Node dependency ? fetchDeclared(owner.producerOf(dependency)) : evaluate(source);
    }

    @Override
    public final void takesProviderOf(Source source) {
        if (source instanceof Node node) {
            Producer target = owner.producerOf(node);
            producer.noteFetched(target);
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

    @Override
    final boolean sharesContainerWith(Instance other) {
        return other instanceof Deps deps && deps.owner == owner;
    }

    @Override
    public final Entries entries() {
        return owner.tier.family.entries;
    }

    @Override
    public final Producer producerOf(Node node) {
        return owner.producerOf(node);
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
